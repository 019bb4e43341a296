import { type BinaryDecoder, readTextFile } from './files.tsx';

/** The decoder misses a code that fills a large picture or a corner of one, so several sizes are tried. */
const SCALES = [1, 0.5, 2, 0.25];
const MAX_PIXELS = 16_000_000;
/** A code needs a light border, which a tight crop lacks. */
const BORDER = 16;

/** By default the decoder gives up early, as suits the frames of a camera. */
const THOROUGH = { effort: Infinity, timeLimit: 500 };

export async function readQrCode(image: Blob): Promise<string | undefined> {
  const { default: decodeQR } = await import('qr/decode.js');
  const bitmap = await createImageBitmap(image).catch(() => undefined);
  if (!bitmap) return undefined;

  for (const scale of SCALES) {
    const width = Math.ceil(bitmap.width * scale);
    const height = Math.ceil(bitmap.height * scale);
    if (width * height > MAX_PIXELS) continue;

    const canvas = new OffscreenCanvas(width + 2 * BORDER, height + 2 * BORDER);
    const pen = canvas.getContext('2d');
    if (!pen) return undefined;
    pen.fillStyle = 'white';
    pen.fillRect(0, 0, canvas.width, canvas.height);
    pen.drawImage(bitmap, BORDER, BORDER, width, height);
    try {
      return decodeQR(pen.getImageData(0, 0, canvas.width, canvas.height), THOROUGH);
    } catch {
      // Not at this size.
    }
  }
  return undefined;
}

/** The text of a file, or of the QR code in a picture. */
export async function textInFile(file: File, decodeBinary?: BinaryDecoder): Promise<string> {
  if (!file.type.startsWith('image/')) return readTextFile(file, decodeBinary);
  const text = await readQrCode(file);
  if (text === undefined) throw new Error(`No QR code was found in ${file.name}.`);
  return text;
}
