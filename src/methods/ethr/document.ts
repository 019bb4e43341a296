import { checkNesting } from '../../base/json.ts';
import {
  type DidDocument,
  idOfEntry,
  parseDocument,
  type VerificationMethod,
} from '../../did/document.ts';
import { type Form, RECOVERY_METHOD, SECP256K1_KEY } from './entry-forms.ts';
import type { EthrDid } from './ethr-did.ts';
import type { Listed, State } from './replay.ts';

const CONTEXT = [
  'https://www.w3.org/ns/did/v1',
  'https://w3id.org/security/suites/secp256k1recovery-2020/v2',
  'https://w3id.org/security/v3-unstable',
];

/** The entries that follow from who owns the DID, and that no attribute can change. */
export function ownerMethods(
  { did, address, publicKey }: EthrDid,
  chainId: number,
  owner: string,
): VerificationMethod[] {
  const account = {
    id: `${did}#controller`,
    type: RECOVERY_METHOD,
    controller: did,
    blockchainAccountId: `eip155:${chainId}:${owner}`,
  };
  if (!publicKey || owner !== address) return [account];
  const id = `${did}#controllerKey`;
  return [account, { id, type: SECP256K1_KEY, controller: did, publicKeyHex: publicKey }];
}

export function isOwnerEntry(entry: string | { id: string }): boolean {
  return /#controller(Key)?$/.test(idOfEntry(entry));
}

export function documentOf(subject: EthrDid, chainId: number, state: State): DidDocument {
  const head = { '@context': [...CONTEXT], id: subject.did };
  if (state.deactivated) {
    return { ...head, verificationMethod: [], authentication: [], assertionMethod: [] };
  }

  const shownAs = (...roles: Form['role'][]): Listed['shown'][] =>
    state.listed.filter(({ role }) => roles.includes(role)).map(({ shown }) => shown);
  const own = ownerMethods(subject, chainId, state.owner);
  const service = shownAs('service');
  const document = {
    ...head,
    verificationMethod: [...own, ...shownAs('sigAuth', 'veriKey', 'enc')],
    authentication: [...own, ...shownAs('sigAuth')].map(idOfEntry),
    assertionMethod: [...own, ...shownAs('sigAuth', 'veriKey')].map(idOfEntry),
    ...(state.keyAgreement.length > 0 && { keyAgreement: state.keyAgreement }),
    ...(service.length > 0 && { service }),
  };
  checkNesting(document, 'The DID document');
  return parseDocument(document);
}
