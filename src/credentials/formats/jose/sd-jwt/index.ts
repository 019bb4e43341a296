import { TesseraError } from '../../../../base/errors.ts';
import type { CredentialFormat } from '../../../core/format.ts';
import { readJwtPresentation } from '../jwt/presentation.ts';
import { readSdJwtCredential } from './credential.ts';
import { presentSdJwt, readKeyBinding } from './key-binding.ts';
import { parseSdJwt } from './token.ts';

export const sdJwtFormat: CredentialFormat = {
  id: 'dc+sd-jwt',

  parse(encoded) {
    if (typeof encoded !== 'string' || !encoded.includes('~')) return undefined;

    const token = parseSdJwt(encoded);
    const { jwt, kind, content, keyBindingToken } = token;
    if (kind.is === 'presentation') {
      if (!keyBindingToken) return readJwtPresentation({ ...jwt, payload: content }, kind.model);
      throw new TesseraError('unsupported', 'A key binding on a presentation is not supported.');
    }
    return keyBindingToken
      ? readKeyBinding(token, keyBindingToken)
      : readSdJwtCredential(encoded, token);
  },

  present: presentSdJwt,
};

/** Some issuers leave out the closing tilde. The signature does not cover it, so it can be added. */
export function withClosingTilde<Input>(input: Input): Input | string {
  return typeof input === 'string' && /~[\w-]+$/.test(input) ? `${input}~` : input;
}
