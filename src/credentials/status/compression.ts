import { TesseraError } from '../../base/errors.ts';
import { readCapped } from '../../base/http.ts';
import { Mutex } from '../../base/mutex.ts';
import type { Bytes } from '../../crypto/encoding.ts';
import { invalidCredential } from '../core/checks.ts';

const MAX_INFLATED_SIZE = 16 * 1024 * 1024;

const WHAT = 'The unpacked status list';

// A presentation can name hundreds of lists. Taking turns keeps one of them in memory at a time.
const inflations = new Mutex();

/** `deflate` is the streams' name for zlib. */
export function inflate(packed: Uint8Array, format: 'gzip' | 'deflate'): Promise<Uint8Array> {
  const turn = inflations.run(() => through(new DecompressionStream(format), packed));
  return turn.catch((error: unknown) => {
    throw error instanceof TesseraError ? error : invalidCredential('The status list is damaged.');
  });
}

export function deflate(bytes: Uint8Array): Promise<Uint8Array> {
  return through(new CompressionStream('deflate'), bytes);
}

// A browser unpacks a whole chunk before anything can stop it. One of this size gives at most 4 MB.
const CHUNK_SIZE = 4096;

function through(
  transform: CompressionStream | DecompressionStream,
  bytes: Uint8Array,
): Promise<Uint8Array> {
  let position = 0;
  const source = new ReadableStream<Bytes>({
    pull(controller) {
      if (position >= bytes.length) controller.close();
      else controller.enqueue(bytes.slice(position, position + CHUNK_SIZE));
      position += CHUNK_SIZE;
    },
  });
  return readCapped(source.pipeThrough(transform), MAX_INFLATED_SIZE, WHAT);
}
