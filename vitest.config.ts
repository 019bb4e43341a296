import { readdirSync, readFileSync } from 'node:fs';
import { defineConfig } from 'vitest/config';

const TEST_FILES = ['src', 'extension', 'tools', 'test'].flatMap((folder) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.test.ts'))
    .map((name) => `${folder}/${name.replaceAll('\\', '/')}`),
);

/**
 * The other official wasm libraries leave clients running, whose panic would end the process. A
 * mocked module outlasts its file, and the Tangle's support files start a node as they are imported.
 */
const NEEDS_OWN_PROCESS =
  /\/oracles\/iota-(?!identity\.ts)|-wasm'|\bvi\.mock\(|\/support\/[\w-]*tangle/;
const NEEDS_OTHER_SOFTWARE = /\/oracles\/|\/sandbox\/(ethr\/|index)/;

/** Quick are the tests beside the source, except in `methods` or with an oracle or anvil. */
function projectOf(file: string): string {
  const source = readFileSync(file, 'utf8');
  if (NEEDS_OWN_PROCESS.test(source)) return 'isolated';
  if (NEEDS_OTHER_SOFTWARE.test(source)) return 'shared';
  return /^(src\/(?!methods\/)|extension\/)/.test(file) ? 'quick' : 'shared';
}

export default defineConfig({
  test: {
    // The default leaves one core idle, which on a machine with two is half.
    maxWorkers: '100%',
    projects: ['isolated', 'shared', 'quick'].map((name) => ({
      test: {
        name,
        include: TEST_FILES.filter((file) => projectOf(file) === name),
        // Most files take longer to import the product than to test it.
        isolate: name === 'isolated',
        setupFiles: 'test/support/quick-brotli.ts',
        restoreMocks: true,
        testTimeout: 60_000,
        hookTimeout: 60_000,
      },
    })),
    // Only with `--coverage`. What the browser specs reach is not counted.
    coverage: {
      provider: 'v8',
      include: ['{src,extension}/**/*.{ts,tsx}'],
      reporter: ['text-summary', 'html'],
      reportsDirectory: '.tessera/coverage',
    },
  },
});
