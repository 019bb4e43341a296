import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: { include: ['test/live/*.live.ts'], testTimeout: 300_000, reporters: 'verbose', bail: 1 },
});
