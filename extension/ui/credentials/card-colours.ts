import type { CSSProperties } from 'react';

export interface Colours {
  background?: string;
  text?: string;
}

/** WCAG's least ratio for ordinary text. */
const READABLE = 4.5;

/** The issuer's colours, but never so that the text cannot be read. */
export function styleFor({ background, text }: Colours = {}): CSSProperties {
  if (!isHex(background)) return {};
  const contrast = (colour: string): number => {
    const [light, dark] = [luminance(background), luminance(colour)].sort((a, b) => b - a);
    return ((light ?? 0) + 0.05) / ((dark ?? 0) + 0.05);
  };
  const candidates = [text, '#ffffff'].filter(isHex);
  return { background, color: candidates.find((it) => contrast(it) >= READABLE) ?? '#000000' };
}

function isHex(colour: string | undefined): colour is string {
  return /^#[\da-f]{6}$/i.test(colour ?? '');
}

function luminance(colour: string): number {
  const [red = 0, green = 0, blue = 0] = [1, 3, 5].map((start) => {
    const channel = parseInt(colour.slice(start, start + 2), 16) / 255;
    return channel <= 0.04045 ? channel / 12.92 : ((channel + 0.055) / 1.055) ** 2.4;
  });
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}
