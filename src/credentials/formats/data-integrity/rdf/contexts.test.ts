import { contexts } from '@digitalbazaar/credentials-context';
import { expect, test } from 'vitest';
import { bundledContext } from './contexts.ts';

test.each([...contexts])('our copy of %s is exact', (url, published) => {
  expect(bundledContext(url)).toEqual(published);
});
