import { randomUUID } from 'node:crypto';
import { W3cCredential } from '@credo-ts/core';

export const BADGE_TYPE = 'https://credo.example/badge';
export const TICKET_TYPE = 'TicketCredential';

const BATCH_SIZE = 3;
const DEFERRAL_SECONDS = 1;

/** By format, which also serves as the configuration's id. */
const CONFIGURATIONS = {
  'dc+sd-jwt': {
    format: 'dc+sd-jwt',
    vct: BADGE_TYPE,
    cryptographic_binding_methods_supported: ['jwk'],
    credential_signing_alg_values_supported: ['EdDSA'],
    proof_types_supported: { jwt: { proof_signing_alg_values_supported: ['ES256'] } },
    credential_metadata: {
      display: [{ name: 'Conference badge', background_color: '#12355b', text_color: '#ffffff' }],
      claims: [
        { path: ['given_name'], display: [{ name: 'First name' }] },
        { path: ['family_name'], display: [{ name: 'Family name' }] },
      ],
    },
  },
  jwt_vc_json: {
    format: 'jwt_vc_json',
    credential_definition: { type: ['VerifiableCredential', TICKET_TYPE] },
    cryptographic_binding_methods_supported: ['did:key'],
    credential_signing_alg_values_supported: ['EdDSA'],
    proof_types_supported: { jwt: { proof_signing_alg_values_supported: ['EdDSA'] } },
    credential_metadata: { display: [{ name: 'Train ticket' }] },
  },
};

/** What Credo's issuer is configured with, and a way to make offers from it. */
export function createIssuing() {
  const withheld = new Set();

  function deliver({ id, issuanceMetadata: { format, signer } }, { keys }, transactionId) {
    if (withheld.has(id)) return { type: 'deferral', transactionId, interval: DEFERRAL_SECONDS };
    return format === 'dc+sd-jwt' ? badges(signer, keys) : tickets(signer, keys);
  }

  const mappers = {
    credentialRequestToCredentialMapper({ issuanceSession, holderBinding }) {
      return deliver(issuanceSession, holderBinding, randomUUID());
    },
    deferredCredentialRequestToCredentialMapper({ issuanceSession, transaction }) {
      return deliver(issuanceSession, transaction.holderBinding, transaction.transactionId);
    },
  };

  async function offer(api, signer, options = {}) {
    const { format = 'dc+sd-jwt', transactionCode, dpop = false, batch, deferred } = options;
    // DPoP and batches are announced in an issuer's metadata, so each offer has its own issuer.
    const { issuerId } = await api.createIssuer({
      display: [{ name: 'Credo Issuer' }],
      credentialConfigurationsSupported: CONFIGURATIONS,
      dpopSigningAlgValuesSupported: dpop ? ['ES256'] : undefined,
      batchCredentialIssuance: batch ? { batchSize: BATCH_SIZE } : undefined,
    });
    const { credentialOffer, issuanceSession } = await api.createCredentialOffer({
      issuerId,
      version: 'v1',
      credentialConfigurationIds: [format],
      preAuthorizedCodeFlowConfig: {
        txCode: transactionCode ? { input_mode: 'numeric', length: 6 } : undefined,
      },
      authorization: { requireDpop: dpop, requireWalletAttestation: false },
      issuanceMetadata: { format, signer },
    });
    if (deferred) withheld.add(issuanceSession.id);

    return {
      link: credentialOffer,
      transactionCode: issuanceSession.userPin,
      /** Lets a deferred credential go, the next time that the wallet asks. */
      release: () => void withheld.delete(issuanceSession.id),
    };
  }

  return { mappers, offer };
}

function badges(signer, holders) {
  const credentials = holders.map((holder) => ({
    holder,
    issuer: { method: 'did', didUrl: signer.didUrl },
    payload: { vct: BADGE_TYPE, given_name: 'Ada', family_name: 'Lovelace' },
    disclosureFrame: { _sd: ['given_name', 'family_name'] },
  }));
  return { type: 'credentials', format: 'dc+sd-jwt', credentials };
}

function tickets(signer, holders) {
  const credentials = holders.map(({ didUrl }) => ({
    verificationMethod: signer.didUrl,
    credential: new W3cCredential({
      type: ['VerifiableCredential', TICKET_TYPE],
      issuer: signer.did,
      issuanceDate: new Date().toISOString().replace(/\.\d+/, ''),
      credentialSubject: { id: didUrl.split('#')[0], claims: { seat: '12A' } },
    }),
  }));
  return { type: 'credentials', format: 'jwt_vc', credentials };
}
