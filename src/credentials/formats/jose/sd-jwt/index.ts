import { TesseraError } from '../../../../base/errors.ts';
import type { CredentialFormat } from '../../../core/format.ts';
import { readJwtPresentation } from '../jwt/presentation.ts';
import { readSdJwtCredential } from './credential.ts';
import { issueSdJwt } from './issue.ts';
import { presentSdJwt, readKeyBinding } from './key-binding.ts';
import { FORMAT_ID, KEY_BINDING_TYPE, parseSdJwt } from './token.ts';

export const sdJwtFormat: CredentialFormat<'dc+sd-jwt'> = {
  id: FORMAT_ID,
  aliases: ['vc+sd-jwt'],
  sinceDraft: 15,
  label: 'SD-JWT VC',
  fileExtension: 'jwt',
  bindings: ['jwk', 'did:key', 'did:jwk'],
  issuers: [
    {
      id: FORMAT_ID,
      label: 'SD-JWT VC (the holder picks what to show)',
      isSelective: true,
      bindsTo: 'jwk-or-kid',
      issue: issueSdJwt,
    },
  ],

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
  continuesToken: ({ typ }) => typ === KEY_BINDING_TYPE,
  // Some issuers leave out the closing tilde.
  repair: (token) => (/~[\w-]+$/.test(token) ? `${token}~` : token),

  typesSought: ({ vct_values: vcts }: { vct_values?: string[] }) => vcts?.map((vct) => [vct]),
  toDcql: ({ summary, content }) => ({ vct: summary.types[0] ?? '', claims: content }),
};
