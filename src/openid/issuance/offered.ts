import { displayOf } from './display.ts';
import type { Configuration, IssuerMetadata } from './schemas.ts';
import type { OfferedCredential } from './types.ts';

const FORMATS = ['dc+sd-jwt', 'vc+sd-jwt', 'jwt_vc_json', 'ldp_vc'];

type Terms = Pick<OfferedCredential, 'binding' | 'unsupported'>;

export function describeOffered(
  issuer: IssuerMetadata,
  configurationId: string,
  configuration: Configuration,
): OfferedCredential {
  const { vct, doctype, credential_definition: definition } = configuration;
  const terms = termsOf(issuer, configuration);
  const batchSize = Math.floor(issuer.batch_credential_issuance?.batch_size ?? 1);
  return {
    configurationId,
    types: definition?.type ?? [vct ?? doctype ?? configurationId],
    display: displayOf(issuer, configuration),
    ...terms,
    batchSize: terms.binding ? Math.max(batchSize, 1) : 1,
  };
}

function termsOf(issuer: IssuerMetadata, configuration: Configuration): Terms {
  if (configuration.format === 'mso_mdoc') {
    return { unsupported: 'It is a mobile document (mdoc), which Tessera cannot hold.' };
  }
  if (!FORMATS.includes(configuration.format)) {
    return { unsupported: 'It is in a format that Tessera cannot hold.' };
  }
  if (
    issuer.credential_request_encryption?.encryption_required ||
    issuer.credential_response_encryption?.encryption_required
  ) {
    return {
      unsupported: 'The issuer requires encrypted messages, which Tessera cannot exchange.',
    };
  }
  return bindingOf(configuration);
}

function bindingOf(configuration: Configuration): Terms {
  const { cryptographic_binding_methods_supported: methods, proof_types_supported: proofs } =
    configuration;
  if (!methods?.length && !proofs?.jwt) return {};
  if (proofs && !proofs.jwt) {
    return { unsupported: 'The issuer asks for a kind of key proof that Tessera cannot give.' };
  }
  if (proofs?.jwt?.key_attestations_required) {
    return { unsupported: 'The issuer requires a key attestation, which Tessera cannot give.' };
  }

  const algorithms = proofs?.jwt?.proof_signing_alg_values_supported ?? ['ES256'];
  if (!algorithms.includes('EdDSA') && !algorithms.includes('ES256')) {
    return { unsupported: 'The issuer accepts neither EdDSA nor ES256 keys.' };
  }

  // A W3C credential names its holder by a DID, and has no place for a bare key.
  const order = configuration.format.endsWith('sd-jwt')
    ? (['jwk', 'did:key', 'did:jwk'] as const)
    : (['did:key', 'did:jwk', 'jwk'] as const);
  const accepted = methods?.length ? methods : order;
  const by = order.find((method) =>
    accepted.some((it) => it === method || (it === 'did' && method !== 'jwk')),
  );
  if (!by)
    return {
      unsupported: 'The issuer binds it to a kind of identifier that Tessera cannot offer.',
    };
  return { binding: { curve: algorithms.includes('EdDSA') ? 'Ed25519' : 'P-256', by } };
}
