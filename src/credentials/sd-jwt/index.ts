import type { CredentialFormat } from '../format.ts';
import { readSdJwtCredential } from './credential.ts';
import { presentSdJwt, readKeyBinding } from './key-binding.ts';
import { parseSdJwt } from './token.ts';

export const sdJwtFormat: CredentialFormat = {
  id: 'dc+sd-jwt',

  parse(encoded) {
    if (typeof encoded !== 'string' || !encoded.includes('~')) return undefined;

    const token = parseSdJwt(encoded);
    return token.keyBindingToken === undefined
      ? readSdJwtCredential(encoded, token)
      : readKeyBinding(token, token.keyBindingToken);
  },

  present: presentSdJwt,
};

/** Some issuers leave out the closing tilde. The signature does not cover it, so it can be added. */
export function withClosingTilde<Input>(input: Input): Input | string {
  return typeof input === 'string' && /~[\w-]+$/.test(input) ? `${input}~` : input;
}
