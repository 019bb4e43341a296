import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { bundledContext } from './contexts.ts';

// A context decides what a signature covers. If an update changes one, raise RULES_VERSION.
test.each([
  ['https://www.w3.org/ns/credentials/undefined-terms/v2', '3b11e1df8c618447'],
  ['https://www.w3.org/2018/credentials/v1', '778eb3a2ffad5df9'],
  ['https://www.w3.org/ns/credentials/v2', 'bf6fd611e6773d58'],
])('%s is the one by which stored credentials were judged', (url, digest) => {
  const text = JSON.stringify(bundledContext(url));
  expect(createHash('sha256').update(text).digest('hex').slice(0, 16)).toBe(digest);
});
