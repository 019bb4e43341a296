import { contexts } from '@digitalbazaar/credentials-context';
import { expect, test } from 'vitest';
import { bundledContext } from './contexts.ts';

test.each([...contexts])('%s is bundled as it is published', (url, published) => {
  expect(bundledContext(url)).toEqual(published);
});
