import { DataIntegrityProof } from '@digitalbazaar/data-integrity';
import { contexts } from '@digitalbazaar/data-integrity-context';
import * as Ed25519Multikey from '@digitalbazaar/ed25519-multikey';
import { Ed25519Signature2020 } from '@digitalbazaar/ed25519-signature-2020';
import * as jcs from '@digitalbazaar/eddsa-jcs-2022-cryptosuite';
import { cryptosuite as rdfc } from '@digitalbazaar/eddsa-rdfc-2022-cryptosuite';
import { securityLoader } from '@digitalbazaar/security-document-loader';
import * as vc from '@digitalbazaar/vc';
import { describe, expect, test } from 'vitest';
import { CONTEXT_V1, CONTEXT_V2 } from '../../src/credentials/core/data-model.ts';
import { createResolver } from '../../src/index.ts';
import { issueEncoded, parseSigned, presentCredential } from '../support/formats.ts';
import { newIssuer } from '../support/issuer.ts';

const UNDEFINED_TERMS = 'https://www.w3.org/ns/credentials/undefined-terms/v2';
const [audience, nonce] = ['https://site.example', 'n-1'];
const claims = {
  level: 'gold',
  age: 30,
  score: 4.5,
  address: { city: 'Zürich' },
  tags: ['b', 'a'],
};

// It holds static contexts and derives did:key documents, the only kind of DID used here.
const loader = securityLoader();
for (const [url, context] of contexts) loader.addStatic(url, context);
const documentLoader = loader.build();

const context = () => ({
  resolver: createResolver({ networks: [] }),
  fetchOutside: () => Promise.reject(new Error('Nothing may be fetched.')),
  at: Date.now(),
});

const SUITES = {
  'eddsa-jcs-2022': (signer?) =>
    new DataIntegrityProof({
      signer,
      cryptosuite: signer ? jcs.createSignCryptosuite() : jcs.createVerifyCryptosuite(),
    }),
  'eddsa-rdfc-2022': (signer?) => new DataIntegrityProof({ signer, cryptosuite: rdfc }),
  Ed25519Signature2020: (signer?) => new Ed25519Signature2020({ signer }),
};

const keyOf = ({ did }) => `${did}#${did.slice('did:key:'.length)}`;

async function theirParty() {
  const key = await Ed25519Multikey.generate();
  const did = `did:key:${key.publicKeyMultibase}`;
  key.controller = did;
  key.id = `${did}#${key.publicKeyMultibase}`;
  return { did, signer: key.signer() };
}

describe.each(Object.entries(SUITES))('%s', (name, suiteFor) => {
  async function theirCredential(dataModel, subject) {
    const issuer = await theirParty();
    const credential = {
      '@context': [dataModel, UNDEFINED_TERMS],
      type: ['VerifiableCredential', 'MembershipCredential'],
      issuer: issuer.did,
      credentialSubject: { id: subject, ...claims },
    };
    return vc.issue({ credential, suite: suiteFor(issuer.signer), documentLoader });
  }

  test('they verify our credential, and notice a change to any part of it', async () => {
    const issuer = newIssuer();
    const credential = await issueEncoded(name, {
      issuer,
      issuerName: 'The Club',
      id: 'urn:uuid:0b0d6a3e-5d0c-4f3b-9a51-3c1f1f0f7a11',
      type: 'MembershipCredential',
      subject: newIssuer().did,
      claims,
      selective: [],
      now: Date.now(),
      validUntil: Date.now() + 60_000,
      status: {
        id: `${issuer.did}#list`,
        type: 'RevocationBitmap2022',
        revocationBitmapIndex: '5',
      },
    });
    const isVerified = async (text) => {
      const checkStatus = async () => ({ verified: true });
      const options = { suite: suiteFor(), documentLoader, checkStatus };
      return (await vc.verifyCredential({ credential: JSON.parse(text), ...options })).verified;
    };

    const text = JSON.stringify(credential);
    expect(await isVerified(text)).toBe(true);
    for (const part of ['gold', 'Zürich', 'Membership', 'The Club', 'Bitmap2022', 'BitmapIndex']) {
      expect(await isVerified(text.replace(part, `${part}x`)), part).toBe(false);
    }
  });

  describe.each([CONTEXT_V1, CONTEXT_V2])('in %s', (dataModel) => {
    test('we verify their presentation and its credential', async () => {
      const holder = await theirParty();
      const signed = await vc.signPresentation({
        presentation: vc.createPresentation({
          verifiableCredential: await theirCredential(dataModel, holder.did),
          version: dataModel === CONTEXT_V1 ? 1 : 2,
        }),
        suite: suiteFor(holder.signer),
        challenge: nonce,
        domain: audience,
        documentLoader,
      });

      const presentation = parseSigned(signed);
      expect(presentation).toMatchObject({ holder: holder.did, nonce, audiences: [audience] });
      await expect(presentation.checkSignature(context())).resolves.toEqual({
        keyId: keyOf(holder),
      });
      const credential = parseSigned(presentation.credentials[0]);
      await expect(credential.checkSignature(context())).resolves.toEqual({
        keyId: keyOf({ did: credential.summary.issuer }),
      });
    });

    test('they verify our presentation of their credential, for one challenge', async () => {
      const holder = newIssuer();
      const credential = parseSigned(await theirCredential(dataModel, holder.did));
      const request = { holder, audience, nonce, now: Date.now(), lifetime: 60_000, disclose: [] };
      const presentation = await presentCredential(credential, request);
      const verify = (challenge) =>
        vc.verify({ presentation, challenge, domain: audience, suite: suiteFor(), documentLoader });

      expect(presentation['@context'][0]).toBe(dataModel);
      expect(await verify(nonce)).toMatchObject({ verified: true });
      expect(await verify('another')).toMatchObject({ verified: false });
    });
  });
});
