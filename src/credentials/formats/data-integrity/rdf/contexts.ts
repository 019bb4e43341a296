import { contexts as credentials } from '@digitalbazaar/credentials-context';
import { contexts as dataIntegrity } from '@digitalbazaar/data-integrity-context';
import { contexts as multikey } from '@digitalbazaar/multikey-context';
import { contexts as statusList2021 } from '@digitalbazaar/vc-status-list-context';
import { contexts as ed25519Signature2020 } from 'ed25519-signature-2020-context';
import { TesseraError } from '../../../../base/errors.ts';

const EXAMPLES = { '@context': { '@vocab': 'https://www.w3.org/ns/credentials/examples#' } };

const DID_CONFIGURATION_TERMS =
  'https://identity.foundation/.well-known/resources/did-configuration/#';
const DID_CONFIGURATION = {
  '@context': [
    {
      '@version': 1.1,
      '@protected': true,
      LinkedDomains: `${DID_CONFIGURATION_TERMS}LinkedDomains`,
      DomainLinkageCredential: `${DID_CONFIGURATION_TERMS}DomainLinkageCredential`,
      origin: `${DID_CONFIGURATION_TERMS}origin`,
      linked_dids: `${DID_CONFIGURATION_TERMS}linked_dids`,
    },
  ],
};

const CONTEXTS = new Map<string, object>([
  ...credentials,
  ...dataIntegrity,
  ...multikey,
  ...statusList2021,
  ...ed25519Signature2020,
  ['https://www.w3.org/ns/credentials/examples/v2', EXAMPLES],
  ['https://identity.foundation/.well-known/did-configuration/v1', DID_CONFIGURATION],
]);

/** How the full names of the types that these contexts define begin. */
export const BUNDLED_NAMESPACES = [
  'https://www.w3.org/2018/credentials#',
  'https://www.w3.org/ns/credentials/',
  'https://w3id.org/security#',
  'https://w3id.org/vc/status-list#',
  DID_CONFIGURATION_TERMS,
  'cred:',
  'sec:',
];

const MAX_SHOWN_URL = 300;

/** Never fetched: its host could change what a signed document means, and see who verifies it. */
export function bundledContext(url: string): object {
  const context = CONTEXTS.get(url);
  if (context) return context;

  const feature = url.slice(0, MAX_SHOWN_URL);
  const reason = `The document uses a context that Tessera does not know: ${feature}`;
  throw new TesseraError('unsupported', reason, { feature });
}
