import encodeQR from 'qr';

/** In modules, as ISO/IEC 18004 asks. */
const QUIET_ZONE = 4;
const MIN_PIXELS = 240;

/** An SVG as a data URL. It brings its own white, since scanners need dark on light in any theme. */
export function qrCodeOf(text: string): string {
  const rows = encodeQR(text, 'raw', { ecc: 'low', border: QUIET_ZONE });
  const side = rows.length;
  // A whole number of pixels for each module keeps the edges sharp in a screenshot.
  const pixels = side * Math.max(4, Math.ceil(MIN_PIXELS / side));
  const squares = rows.flatMap((row, y) =>
    row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : '')),
  );
  const svg =
    `<svg xmlns="http://www.w3.org/2000/svg" width="${pixels}" height="${pixels}" ` +
    `viewBox="0 0 ${side} ${side}" shape-rendering="crispEdges">` +
    `<rect width="${side}" height="${side}" fill="#fff"/><path d="${squares.join('')}"/></svg>`;
  return `data:image/svg+xml;base64,${btoa(svg)}`;
}
