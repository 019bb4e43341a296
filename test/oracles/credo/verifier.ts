import { X509Certificate } from '@credo-ts/core';
import { newAuthority, newCertificate } from '../../support/certificates.ts';
import { BADGE_TYPE, TICKET_TYPE } from './issuer.ts';

const QUERIES = {
  'dc+sd-jwt': { meta: { vct_values: [BADGE_TYPE] }, claims: [{ path: ['given_name'] }] },
  jwt_vc_json: { meta: { type_values: [[TICKET_TYPE]] } },
};

export async function createVerifying(api, { signer, keys, host }) {
  const { verifierId } = await api.createVerifier();

  // Ed25519, since Credo's ASN.1 packages, when npm installs them in several copies, cannot read EC.
  const keyType = 'Ed25519';
  const authority = newAuthority({ name: 'Credo Test CA', keyType });
  const leaf = newCertificate({
    name: 'Credo Verifier',
    issuer: authority,
    dnsNames: [host],
    keyType,
  });
  const certificate = X509Certificate.fromRawCertificate(leaf.der);
  certificate.keyId = keys.adopt(leaf.privateKey);

  const requestSigners = {
    redirect_uri: { method: 'none' },
    decentralized_identifier: { method: 'did', didUrl: signer.didUrl },
    x509_san_dns: { method: 'x5c', x5c: [certificate], clientIdPrefix: 'x509_san_dns' },
    x509_hash: { method: 'x5c', x5c: [certificate], clientIdPrefix: 'x509_hash' },
  };

  async function request(options = {}) {
    const { format = 'dc+sd-jwt', clientId = 'redirect_uri' } = options;
    const { responseMode = 'direct_post', origin } = options;
    const isDigital = responseMode.startsWith('dc_api');
    const isSigned = clientId !== 'redirect_uri';

    const created = await api.createAuthorizationRequest({
      verifierId,
      version: 'v1',
      responseMode,
      requestSigner: requestSigners[clientId],
      expectedOrigins: isDigital && isSigned ? [origin] : undefined,
      dcql: { query: { credentials: [{ id: 'wanted', format, ...QUERIES[format] }] } },
    });
    const verificationSessionId = created.verificationSession.id;

    /** Rejects unless Credo has verified an answer. Over the DC API, `data` is that answer. */
    async function claims(data) {
      const { dcql } = isDigital
        ? await api.verifyAuthorizationResponse({
            verificationSessionId,
            authorizationResponse: data,
            origin,
          })
        : await api.getVerifiedAuthorizationResponse(verificationSessionId);
      return claimsOf(dcql.presentations.wanted[0]);
    }

    if (!isDigital) return { link: created.authorizationRequest, claims };
    const digital = {
      protocol: isSigned ? 'openid4vp-v1-signed' : 'openid4vp-v1-unsigned',
      // As a page would get it from its server, without the members that are undefined.
      data: JSON.parse(JSON.stringify(created.authorizationRequestObject)),
    };
    return { digital, claims };
  }

  return { request, trustAnchor: authority.pem };
}

function claimsOf(presentation) {
  if (presentation.prettyClaims) return presentation.prettyClaims;
  const [credential] = [presentation.verifiableCredential].flat();
  const { id, claims } = credential.credentialSubject;
  return { id, ...claims };
}
