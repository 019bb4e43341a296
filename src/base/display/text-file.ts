/** Decodes a text file as editors and shells save them: UTF-8 or UTF-16, with or without a mark. */
export function decodeTextFile(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

export const NOT_TEXT = 'is not text in UTF-8 or UTF-16. Save it as UTF-8 and try again.';

// Every file that Tessera reads begins with ASCII, so a zero byte there means UTF-16.
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return 'utf-8';
}
