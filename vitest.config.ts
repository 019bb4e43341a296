import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{src,extension,tools,test}/**/*.test.ts'],
    // A panic in an official wasm library ends its process, so each file gets its own.
    pool: 'forks',
    // The default leaves one core idle, which on a machine with two is half.
    maxWorkers: '100%',
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
