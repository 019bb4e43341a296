import { createRequire } from 'node:module';
import { brotliCompressSync, constants } from 'node:zlib';
import { beforeEach, expect, vi } from 'vitest';

// Runs before each test file. The search for the shortest Brotli stream is slow for even a short
// message, so tests that only pass through the Tangle get Node's quick one. The Tangle's own keep it.

if (/\/(src\/wallet|test\/faults)\//.test(expect.getState().testPath)) {
  const brotli = createRequire(import.meta.url)('brotli-wasm');
  const options = { params: { [constants.BROTLI_PARAM_QUALITY]: 2 } };
  const compress = (bytes) => new Uint8Array(brotliCompressSync(bytes, options));
  beforeEach(() => void vi.spyOn(brotli, 'compress').mockImplementation(compress));
}
