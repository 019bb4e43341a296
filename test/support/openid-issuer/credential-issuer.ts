import { decodeProtectedHeader, importJWK, type JWK, jwtVerify } from 'jose';
import { CONFIGURATION_ID } from './authorization-server.ts';
import { createCardSigner, keyOfDidUrl, VCT } from './card.ts';
import { demand, random, Refusal, type Routes, type Site } from './http.ts';

const LABELS = Object.entries({ given_name: 'First name', member_number: 'Member number' });

export async function createCredentialIssuer(site: Site, authorization) {
  const { url, isDraft, binding = 'jwk', alg = 'EdDSA', batchSize = 1 } = site;
  const format = isDraft ? 'vc+sd-jwt' : 'dc+sd-jwt';
  const signCard = await createCardSigner(format);
  const nonces = new Set();
  const transactions = new Map();
  const holderKeys: JWK[] = [];
  let isHeld = site.deferred;

  async function checkProof(jwt: string, grant) {
    const { jwk, kid } = decodeProtectedHeader(jwt);
    demand(binding === 'jwk' ? jwk && !kid : kid?.startsWith(binding) && !jwk, 'invalid_proof');
    const key = jwk ?? keyOfDidUrl(kid);
    const { payload } = await jwtVerify(jwt, await importJWK(key, alg), {
      typ: 'openid4vci-proof+jwt',
      algorithms: [alg],
      audience: url,
      maxTokenAge: 300,
      clockTolerance: 60,
    });
    demand(payload.iss === grant.clientId, 'invalid_proof');
    return { key, nonce: payload.nonce, cnf: jwk ? { jwk } : { kid } };
  }

  function checkNaming(request, grant) {
    if (grant.identifier) {
      const isAlone = !request.format && !request.credential_configuration_id;
      demand(
        isAlone && request.credential_identifier === grant.identifier,
        'unknown_credential_identifier',
      );
    } else if (isDraft) {
      demand(request.format === format && request.vct === VCT, 'unsupported_credential_type');
    } else {
      demand(
        request.credential_configuration_id === CONFIGURATION_ID,
        'unknown_credential_configuration',
      );
    }
  }

  function spendNonces(proofs, grant) {
    if (isDraft) {
      const isFresh = proofs.every(({ nonce }) => nonce === grant.nonce);
      grant.nonce = random();
      demand(isFresh, 'invalid_proof', { c_nonce: grant.nonce });
    } else {
      demand(
        proofs.every(({ nonce }) => nonces.has(nonce)),
        'invalid_nonce',
      );
      for (const { nonce } of proofs) nonces.delete(nonce);
    }
  }

  async function deliver(proofs) {
    holderKeys.push(...proofs.map(({ key }) => key));
    const cards = await Promise.all(proofs.map(({ cnf }) => signCard(cnf)));
    if (!isDraft) return { json: { credentials: cards.map((credential) => ({ credential })) } };
    return { json: cards.length > 1 ? { credentials: cards } : { credential: cards[0] } };
  }

  const routes: Routes = {
    'POST /nonce'() {
      const c_nonce = random();
      nonces.add(c_nonce);
      return { json: { c_nonce } };
    },

    async 'POST /credential'(call) {
      const grant = await authorization.grantOf(call);
      const request = JSON.parse(call.body);
      checkNaming(request, grant);
      // `proofs` came with the batches of draft 14, and 1.0 dropped `proof`.
      const single = isDraft && request.proof?.proof_type === 'jwt' ? [request.proof.jwt] : [];
      const jwts = (!isDraft || batchSize > 1 ? request.proofs?.jwt : undefined) ?? single;
      demand(jwts.length > 0 && jwts.length <= batchSize, 'invalid_proof');
      const proofs = await Promise.all(jwts.map((jwt) => checkProof(jwt, grant))).catch(() => {
        throw new Refusal('invalid_proof');
      });
      spendNonces(proofs, grant);
      if (!site.deferred) return deliver(proofs);

      const transaction_id = random();
      transactions.set(transaction_id, { grant, proofs });
      return { status: 202, json: { transaction_id, interval: 1 } };
    },

    async 'POST /deferred'(call) {
      const grant = await authorization.grantOf(call);
      const { transaction_id } = JSON.parse(call.body);
      const transaction = transactions.get(transaction_id);
      demand(transaction?.grant === grant, 'invalid_transaction_id');
      if (isHeld && isDraft) throw new Refusal('issuance_pending', { interval: 1 });
      if (isHeld) return { status: 202, json: { transaction_id, interval: 1 } };
      transactions.delete(transaction_id);
      return deliver(transaction.proofs);
    },
  };

  const metadata = metadataOf(site, { format, binding, alg, batchSize });
  return { routes, metadata, holderKeys, release: () => void (isHeld = false) };
}

function metadataOf({ url, base, isDraft }: Site, { format, binding, alg, batchSize }) {
  const named = (name, rest = {}) => [{ name, locale: 'en', ...rest }];
  const display = named('Library card', { background_color: '#0b5345', text_color: '#ffffff' });
  // The draft has a scope and 1.0 has none, so that both ways to ask for a credential are run.
  const described = isDraft
    ? {
        scope: 'card',
        display,
        claims: Object.fromEntries(
          LABELS.map(([name, label]) => [name, { display: named(label) }]),
        ),
      }
    : {
        credential_metadata: {
          display,
          claims: LABELS.map(([name, label]) => ({ path: [name], display: named(label) })),
        },
      };

  return {
    credential_issuer: url,
    credential_endpoint: `${base}/credential`,
    deferred_credential_endpoint: `${base}/deferred`,
    nonce_endpoint: isDraft ? undefined : `${base}/nonce`,
    batch_credential_issuance: batchSize > 1 ? { batch_size: batchSize } : undefined,
    display: named('Town Library'),
    credential_configurations_supported: {
      [CONFIGURATION_ID]: {
        format,
        vct: VCT,
        cryptographic_binding_methods_supported: [binding],
        credential_signing_alg_values_supported: ['EdDSA'],
        proof_types_supported: { jwt: { proof_signing_alg_values_supported: [alg] } },
        ...described,
      },
    },
  };
}
