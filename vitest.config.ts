import { readdirSync, readFileSync } from 'node:fs';
import { defineConfig } from 'vitest/config';

const TEST_FILES = ['src', 'extension', 'tools', 'test'].flatMap((folder) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.test.ts'))
    .map((name) => `${folder}/${name.replaceAll('\\', '/')}`),
);

/**
 * A panic in an official wasm library ends its process, a mocked module outlasts its file, and the
 * Tangle's support files start a node as they are imported.
 */
const NEEDS_OWN_PROCESS = /\/oracles\/|-wasm'|\bvi\.mock\(|\/support\/[\w-]*tangle/;
const STARTS_ANVIL = /\/sandbox\/(ethr\/|index)/;

/** A test is quick if it lies beside the product's source, shares its process and starts no other. */
function projectOf(file: string): string {
  const source = readFileSync(file, 'utf8');
  if (NEEDS_OWN_PROCESS.test(source)) return 'isolated';
  return /^(src|extension)\//.test(file) && !STARTS_ANVIL.test(source) ? 'quick' : 'shared';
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
