import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

// By the package's own name, which works from the source, from `dist` and from `node_modules`.
const ROOT = dirname(createRequire(import.meta.url).resolve('tessera-wallet/package.json'));

export function inPackage(...segments: string[]): string {
  return join(ROOT, ...segments);
}

export const CHROME_EXTENSION = inPackage('dist', 'chrome');
