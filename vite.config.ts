import { resolve } from 'node:path';
import react from '@vitejs/plugin-react';
import { defineConfig, type EnvironmentOptions, type Plugin } from 'vite';
import manifest from './manifest.json' with { type: 'json' };
import packageJson from './package.json' with { type: 'json' };
import { licenceNotices } from './tools/release/licences.ts';
import { chunksForImportScripts, workerChunkName } from './tools/release/worker-chunks.ts';

const PAGES = ['popup', 'tab', 'approval'];

const fromRoot = (path: string): string => resolve(import.meta.dirname, path);

function manifestFor(browser: string): object {
  const common = { ...manifest, version: packageJson.version };
  if (browser === 'chrome') return common;

  // `key` fixes Chromium's extension id, and with it the vault, wherever the folder is moved.
  const { key, minimum_chrome_version, ...portable } = common;
  return {
    ...portable,
    background: { scripts: [manifest.background.service_worker], type: 'module' },
    browser_specific_settings: {
      gecko: {
        id: '{6f0c7a52-3b1e-4c8d-9a57-7e55e7a1d001}',
        strict_min_version: '142.0',
        // Mozilla counts what the person chooses to send to a site or a ledger. We get none of it.
        data_collection_permissions: {
          required: ['personallyIdentifyingInfo', 'authenticationInfo', 'financialAndPaymentInfo'],
        },
      },
    },
  };
}

function emitManifest(browser: string): Plugin {
  return {
    name: 'emit-manifest',
    applyToEnvironment: ({ name }) => name === 'client',
    generateBundle() {
      const source = JSON.stringify(manifestFor(browser), null, 2);
      this.emitFile({ type: 'asset', fileName: 'manifest.json', source });
    },
  };
}

/** The package finds its files by `import.meta.url`, which a classic worker lacks. None is read. */
const contextsWithoutFileUrls: Plugin = {
  name: 'contexts-without-file-urls',
  enforce: 'pre',
  transform: {
    filter: { id: /@digitalbazaar\/credentials-context\/lib\/index\.js$/ },
    handler: (code) => code.replace(/new URL\([^)]*import\.meta\.url\)/g, 'undefined'),
  },
};

export default defineConfig(({ mode }) => {
  const browser = mode === 'firefox' ? 'firefox' : 'chrome';
  const outDir = fromRoot(`dist/${browser}`);

  // Each script is a build of its own, since it can share no chunk with the pages.
  const script = (
    name: string,
    entry: string,
    format: 'iife' | 'cjs' | 'es',
  ): EnvironmentOptions => ({
    consumer: 'client',
    build: {
      outDir,
      emptyOutDir: false,
      copyPublicDir: false,
      modulePreload: false,
      rolldownOptions: {
        input: fromRoot(entry),
        output: {
          format,
          entryFileNames: `${name}.js`,
          chunkFileNames: workerChunkName,
          dynamicImportInCjs: false,
        },
        checks: { emptyImportMeta: false },
      },
    },
  });

  return {
    root: fromRoot('extension/ui'),
    publicDir: fromRoot('public'),
    logLevel: 'warn',
    plugins: [
      react(),
      emitManifest(browser),
      licenceNotices(),
      contextsWithoutFileUrls,
      browser === 'chrome' && chunksForImportScripts('background'),
    ],
    resolve: {
      alias: {
        '#brotli': fromRoot('src/methods/iota/chrysalis/brotli/in-worker.js'),
        'brotli-wasm/pkg.web': fromRoot('node_modules/brotli-wasm/pkg.web'),
      },
    },
    define: { TESSERA_VERSION: JSON.stringify(packageJson.version) },
    build: { chunkSizeWarningLimit: Infinity, reportCompressedSize: false },
    builder: {},
    environments: {
      // First, because it empties the folder.
      client: {
        build: {
          outDir,
          emptyOutDir: true,
          modulePreload: false,
          rolldownOptions: { input: PAGES.map((page) => fromRoot(`extension/ui/${page}.html`)) },
        },
      },
      background: script(
        'background',
        'extension/background/main.ts',
        browser === 'chrome' ? 'cjs' : 'es',
      ),
      relay: script('relay', 'extension/content/relay.ts', 'iife'),
      provider: script('provider', 'extension/content/provider.ts', 'iife'),
    },
  };
});
