// Only `require` reaches the build of brotli-wasm that reads its wasm from disk.
// eslint-disable-next-line @typescript-eslint/no-require-imports
module.exports = require('brotli-wasm');
