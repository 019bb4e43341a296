// The package's own entry finds its wasm through `import.meta`, which a classic script lacks.
// vite.config.ts maps "#brotli" to this file, and these two paths past the package's `exports`.
import init, { compress, DecompressStream } from 'brotli-wasm/pkg.web/brotli_wasm.js';
import wasmUrl from 'brotli-wasm/pkg.web/brotli_wasm_bg.wasm?url';

export default init(wasmUrl).then(() => ({ compress, DecompressStream }));
