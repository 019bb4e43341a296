import type { CredentialFormat } from '../../credentials/core/format.ts';
import type { FormatRegistry } from '../../credentials/core/registry.ts';
import { displayOf } from './display.ts';
import type { Configuration, IssuerMetadata } from './schemas.ts';
import type { OfferedCredential } from './types.ts';

type Terms = Pick<OfferedCredential, 'binding' | 'unsupported'>;

export function describeOffered(
  issuer: IssuerMetadata,
  configurationId: string,
  configuration: Configuration,
  formats: FormatRegistry,
): OfferedCredential {
  const { vct, doctype, credential_definition: definition } = configuration;
  const terms = termsOf(issuer, configuration, formats);
  const batchSize = Math.floor(issuer.batch_credential_issuance?.batch_size ?? 1);
  return {
    configurationId,
    types: definition?.type ?? [vct ?? doctype ?? configurationId],
    display: displayOf(issuer, configuration),
    ...terms,
    batchSize: terms.binding ? Math.max(batchSize, 1) : 1,
  };
}

function termsOf(
  issuer: IssuerMetadata,
  configuration: Configuration,
  formats: FormatRegistry,
): Terms {
  const format = formats.find(configuration.format);
  if (!format) {
    const name = formats.missing.get(configuration.format);
    const what = name ? `${name}, which` : 'in a format that';
    return { unsupported: `The credential is ${what} Tessera cannot hold.` };
  }
  if (
    issuer.credential_request_encryption?.encryption_required ||
    issuer.credential_response_encryption?.encryption_required
  ) {
    return {
      unsupported: 'The issuer requires encrypted messages, which Tessera cannot exchange.',
    };
  }
  return bindingOf(configuration, format);
}

function bindingOf(configuration: Configuration, { bindings }: CredentialFormat): Terms {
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

  const accepted: readonly string[] = methods?.length ? methods : bindings;
  const method = bindings.find(
    (it) => accepted.includes(it) || (it.startsWith('did:') && accepted.includes('did')),
  );
  if (!method) {
    return {
      unsupported:
        'The issuer binds the credential to a kind of identifier that Tessera cannot offer.',
    };
  }
  // However the credential writes a bare key, the proof of that key has it as a JWK.
  const by = method === 'did:key' || method === 'did:jwk' ? method : 'jwk';
  return { binding: { curve: algorithms.includes('EdDSA') ? 'Ed25519' : 'P-256', by } };
}
