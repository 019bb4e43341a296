import type { ReactNode } from 'react';

/** Tiles of 10 by 10: a quarter circle, a triangle, a half circle and a leaf. */
const TILES = [
  'M0 10A10 10 0 0 1 10 0v10z',
  'M0 10 10 0v10z',
  'M0 10a5 5 0 0 1 10 0z',
  'M0 10A10 10 0 0 1 10 0 10 10 0 0 1 0 10z',
];

/** FNV-1a. An emblem helps people tell identities apart, and proves nothing. */
function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (const character of text) hash = Math.imul(hash ^ character.charCodeAt(0), 0x01000193);
  return (hash ^ (hash >>> 15)) >>> 0;
}

export function hueOf(seed: string): number {
  return hashOf(seed) % 360;
}

/** A small mosaic that is always the same for the same DID. */
export function Emblem({ seed, size = 36 }: { seed: string; size?: number }): ReactNode {
  const hue = hueOf(seed);
  const colours = [
    `oklch(0.46 0.14 ${hue})`,
    `oklch(0.88 0.08 ${hue})`,
    `oklch(0.74 0.14 ${hue + 50})`,
  ];

  return (
    <svg className="emblem" viewBox="0 0 20 20" style={{ width: size, height: size }} aria-hidden>
      {[0, 1, 2, 3].map((cell) => {
        const bits = hashOf(`${cell}${seed}`);
        const ground = (cell + (cell >> 1) + (bits & 1)) % 3;
        const place = `translate(${(cell % 2) * 10} ${(cell >> 1) * 10})`;
        return (
          <g key={cell} transform={`${place} rotate(${((bits >>> 4) % 4) * 90} 5 5)`}>
            <rect width="10" height="10" fill={colours[ground]} />
            <path d={TILES[(bits >>> 8) % TILES.length]} fill={colours[ground === 0 ? 1 : 0]} />
          </g>
        );
      })}
    </svg>
  );
}
