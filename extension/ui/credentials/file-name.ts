import type { Encoded } from '../../../src/credentials/format.ts';

export function fileNameFor(title: string, encoded: Encoded): string {
  const words = title.toLowerCase().match(/[\p{L}\d]+/gu) ?? ['credential'];
  return `${words.slice(0, 6).join('-')}.${typeof encoded === 'string' ? 'jwt' : 'json'}`;
}
