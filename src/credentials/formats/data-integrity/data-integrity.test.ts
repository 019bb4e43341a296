import { describe, expect, test } from 'vitest';
import {
  addProof,
  issueEncoded,
  parseSigned,
  presentCredential,
} from '../../../../test/support/formats.ts';
import { newIssuer } from '../../../../test/support/issuer.ts';
import { toTimestamp } from '../../../base/time.ts';
import { createResolver } from '../../../index.ts';
import { checkFromError } from '../../core/checks.ts';
import { CONTEXT_V2 } from '../../core/data-model.ts';
import { CLOCK_TOLERANCE } from '../../core/validity.ts';

const [JCS, RDFC] = ['eddsa-jcs-2022', 'eddsa-rdfc-2022'] as const;
const [issuer, holder, stranger] = [newIssuer(), newIssuer(), newIssuer()];
const now = Date.parse('2030-01-01T00:00:00Z');
const context = {
  resolver: createResolver({ networks: [] }),
  fetchOutside: () => Promise.reject(new Error('Nothing may be fetched.')),
  at: now,
};
const request = { holder, audience: 'https://site.example', nonce: 'n', now, lifetime: 60_000 };
const parse = (document) => parseSigned(document);

const issue = (suite, changes = {}) =>
  issueEncoded(suite, {
    issuer,
    id: 'urn:example:1',
    type: 'Membership',
    subject: holder.did,
    claims: { level: 'gold', debt: 0 },
    selective: [],
    now,
    validUntil: now + 60_000,
    status: { id: `${issuer.did}#list`, type: 'RevocationBitmap2022', revocationBitmapIndex: '5' },
    ...changes,
  });

async function outcomeOf(document, options = {}) {
  try {
    await parse(await document).checkSignature({ ...context, ...options });
    return 'valid';
  } catch (error) {
    const { outcome, reason } = checkFromError('signature', error);
    return `${outcome}: ${reason}`;
  }
}

const signAgain = ({ proof, ...document }, signer, options = {}, suite = JCS) =>
  addProof(document, suite, signer, { proofPurpose: 'assertionMethod', ...options });

const withProofs = (...documents) => ({ ...documents[0], proof: documents.map((it) => it.proof) });

describe.each([JCS, RDFC, 'Ed25519Signature2020'])('%s', (suite) => {
  test('a credential verifies until it is altered', async () => {
    const credential = await issue(suite);
    expect(await outcomeOf(credential)).toBe('valid');
    expect(parse(credential).summary).toMatchObject({ format: 'ldp_vc', keyId: issuer.kid });

    const { validUntil, ...unending } = credential;
    const { credentialStatus, ...irrevocable } = credential;
    const backdated = { ...credential.proof, created: '2020-01-01T00:00:00Z' };
    for (const altered of [unending, irrevocable, { ...credential, proof: backdated }]) {
      expect(await outcomeOf(altered)).toMatch(/^invalid: The issuer's signature does not match/);
    }
  });

  test('an issuer with a name can issue to itself', async () => {
    expect(await outcomeOf(issue(suite, { subject: issuer.did, issuerName: 'Me' }))).toBe('valid');
  });

  test('a presentation answers one request', async () => {
    const signed = await presentCredential(parse(await issue(suite)), request);
    expect(await outcomeOf(signed, { issuerKey: issuer.publicJwk })).toBe('valid');
    expect(parse(signed)).toMatchObject({ nonce: 'n', validUntil: now + 60_000 });

    const replayed = { ...signed, proof: { ...signed.proof, challenge: 'm' } };
    expect(await outcomeOf(replayed)).toMatch(/^invalid: The holder's signature/);
  });
});

describe('a proof', async () => {
  const credential = await issue(JCS);

  test.each([
    [{ cryptosuite: 'bbs-2023' }, 'unknown: Proofs of the kind bbs-2023'],
    [{ previousProof: 'urn:example:2' }, 'unknown: Chains of proofs'],
    [{ proofPurpose: 'authentication' }, "invalid: The proof's purpose"],
    [{ proofValue: 'z0' }, 'invalid: The proof\'s "proofValue"'],
    [{ verificationMethod: undefined }, 'invalid: The proof names no key'],
    [{ created: toTimestamp(now + 2 * CLOCK_TOLERANCE) }, 'invalid: The proof is dated in the'],
    [{ expires: 'soon' }, 'invalid: "expires" is not a date'],
    [
      { '@context': ['https://other.example'] },
      'invalid: The document\'s "@context" is not the one',
    ],
    [{ constructor: 'added' }, "invalid: The issuer's signature"],
  ])('with %j is not accepted', async (changes, expected) => {
    const proof = { ...credential.proof, ...changes };
    expect(await outcomeOf({ ...credential, proof })).toContain(expected);
  });

  test('must be there, in a bounded number', async () => {
    expect(await outcomeOf({ ...credential, proof: [] })).toContain(
      'invalid: The document has no proof',
    );
    expect(await outcomeOf(withProofs(...Array(9).fill(credential)))).toContain('more than 8');
  });

  test('may be dated ahead by the clock tolerance', async () => {
    expect(await outcomeOf(credential, { at: now - CLOCK_TOLERANCE })).toBe('valid');
  });

  test('ends the validity of the credential when it expires', async () => {
    const signed = await signAgain(credential, issuer, { expires: toTimestamp(now + 1000) });
    expect(parse(signed).summary.validUntil).toBe(now + 1000);
  });

  test('needs a key that the issuer allows to issue', async () => {
    const resolve = async (did) => {
      const result = await context.resolver.resolve(did);
      return { ...result, didDocument: { ...result.didDocument, assertionMethod: [] } };
    };
    expect(await outcomeOf(credential, { resolver: { resolve } })).toMatch(/^invalid/);
    expect(await outcomeOf(signAgain(credential, stranger))).toContain('not with a key of the');
  });

  test('for an issuer without a DID needs a pinned key', async () => {
    const signed = await signAgain({ ...credential, issuer: 'https://club.example' }, issuer);
    expect(await outcomeOf(signed)).toContain('unknown: The issuer is not named by a DID');
    expect(await outcomeOf(signed, { issuerKey: issuer.publicJwk })).toBe('valid');
    expect(await outcomeOf(signed, { issuerKey: stranger.publicJwk })).toMatch(/^invalid/);
  });

  test('in a set must hold, like every other', async () => {
    const second = await signAgain(credential, stranger, {}, RDFC);
    const forged = { proof: { ...second.proof, proofValue: credential.proof.proofValue } };
    const foreign = { proof: { type: 'OtherSignature' } };

    expect(await outcomeOf(withProofs(second, credential))).toBe('valid');
    expect(parse(withProofs(second, credential)).summary.keyId).toBe(issuer.kid);
    expect(await outcomeOf(withProofs(credential, foreign))).toMatch(/^unknown/);
    expect(await outcomeOf(withProofs(credential, foreign, forged))).toMatch(/^invalid/);
  });

  test("added by a stranger does not change a presentation's nonce", async () => {
    const signed = await presentCredential(parse(credential), request);
    const options = { proofPurpose: 'authentication', challenge: 'm', domain: 'https://b.example' };
    const replayed = withProofs(await signAgain(signed, stranger, options), signed);
    expect(parse(replayed)).toMatchObject({ nonce: 'n', audiences: [request.audience] });
  });

  test('cannot be made with a P-256 key', async () => {
    await expect(
      presentCredential(parse(credential), { ...request, holder: newIssuer('P-256') }),
    ).rejects.toMatchObject({ code: 'unsupported', message: expect.stringContaining('Ed25519') });
  });
});

describe('a signed graph in another shape', () => {
  const TERMS = 'https://www.w3.org/ns/credentials/undefined-term#';
  const CREDENTIALS = 'https://www.w3.org/2018/credentials#';
  const date = (text) => ({ '@value': text, '@type': 'http://www.w3.org/2001/XMLSchema#dateTime' });
  const take = (object, name) => {
    const value = object[name];
    delete object[name];
    return value;
  };

  const RESHAPINGS = {
    'terms swapped by an inline context': (it) => {
      it['@context'].push({ level: `${TERMS}debt`, debt: `${TERMS}level` });
      Object.assign(it.credentialSubject, { level: 0, debt: 'gold' });
    },
    'a claim renamed by a nested context': ({ credentialSubject: it }) =>
      Object.assign(it, { '@context': { rank: `${TERMS}level` }, rank: take(it, 'level') }),
    'an expiry under its full name': (it) =>
      (it[`${CREDENTIALS}validUntil`] = date(take(it, 'validUntil'))),
    "a proof's expiry under its full name": ({ proof }) =>
      (proof['https://w3id.org/security#expiration'] = date(take(proof, 'expires'))),
    'a status under @nest': (it) =>
      (it['@nest'] = { credentialStatus: take(it, 'credentialStatus') }),
    'a claim under @included': (it) =>
      (it['@included'] = { id: holder.did, debt: take(it.credentialSubject, 'debt') }),
    'an added @index': (it) => (it.credentialSubject['@index'] = 'admin'),
    'an added null': (it) => (it.credentialSubject.admin = null),
    'an added empty list': (it) => (it.credentialSubject.convictions = []),
    'a repeated value': (it) => (it.credentialSubject.level = ['gold', 'gold']),
    'a list within a list': (it) => (it.credentialSubject.level = [['gold']]),
    'a fraction in place of zero': (it) => (it.credentialSubject.debt = 1e-7),
    'a label on a blank node': (it) => (it.credentialSubject.address.id = '_:verified'),
    'a type under its full name': (it) => (it.type[1] = `${TERMS}Membership`),
    'a subject split in two': (it) =>
      (it.credentialSubject = [
        { id: holder.did, debt: take(it.credentialSubject, 'debt') },
        it.credentialSubject,
      ]),
    'an expiry moved to a link back to the credential': (it) =>
      Object.assign(it.credentialSubject.card, {
        type: 'VerifiableCredential',
        validUntil: take(it, 'validUntil'),
      }),
  };

  test.each(Object.entries(RESHAPINGS))('is refused: %s', async (_name, reshape) => {
    const claims = { level: 'gold', debt: 0, address: { zip: 1 }, card: { id: 'urn:example:1' } };
    const expires = toTimestamp(now + 1000);
    const credential = await signAgain(await issue(RDFC, { claims }), issuer, { expires }, RDFC);
    expect(await outcomeOf(credential)).toBe('valid');

    reshape(credential);
    expect(await outcomeOf(credential)).toMatch(/^unknown: An RDF signature cannot vouch for/);
  });

  test.each([
    ['exp', 1e9],
    ['nbf', 4e9],
  ])('is refused: the time in %s as a text or in a list', async (name, time) => {
    const credential = await signAgain({ ...(await issue(RDFC)), [name]: time }, issuer, {}, RDFC);
    expect(await outcomeOf(credential)).toBe('valid');

    for (const reshaped of [String(time), [time]]) {
      const outcome = await outcomeOf({ ...credential, [name]: reshaped });
      expect(outcome).toMatch(/^unknown: An RDF signature cannot vouch for/);
    }
  });

  test('is refused: the claims of a subject moved to the same party as issuer', async () => {
    const credential = await issue(RDFC, { subject: issuer.did });
    const moved = { issuer: credential.credentialSubject, credentialSubject: { id: issuer.did } };
    expect(await outcomeOf({ ...credential, ...moved })).toContain('also described elsewhere');
  });
});

describe('RDF canonicalisation', () => {
  test('names an unknown context, which JCS has no need of', async () => {
    const url = 'https://contexts.example/v1';
    const document = { ...(await issue(RDFC)), '@context': [CONTEXT_V2, url] };
    expect(await outcomeOf(document)).toBe(
      `unknown: The document uses a context that Tessera does not know: ${url}`,
    );
    expect(await outcomeOf(signAgain(document, issuer))).toBe('valid');
  });

  test('accepts text in several languages', async () => {
    const motto = [
      { '@value': 'Hello', '@language': 'en' },
      { '@value': 'مرحبا', '@language': 'ar', '@direction': 'rtl' },
    ];
    expect(await outcomeOf(issue(RDFC, { claims: { motto } }))).toBe('valid');
  });

  test.each([
    [{ nickname: null }, 'nickname'],
    [{ 'first name': 'Ada' }, 'first name'],
    [{ card: { id: 'A-123' } }, 'A-123'],
    [JSON.parse('{"__proto__": "x"}'), '__proto__'],
  ])('does not issue %j, which it would drop', async (claims, culprit) => {
    await expect(issue(RDFC, { claims })).rejects.toThrow(culprit);
    expect(await outcomeOf(issue(JCS, { claims }))).toBe('valid');
  });

  const lookAlikes = (depth) => (depth ? { parts: Array(5).fill(lookAlikes(depth - 1)) } : {});

  test.each([
    ['many values', { numbers: Array.from({ length: 2000 }, (_, index) => index) }],
    ['look-alike parts', lookAlikes(4)],
  ])('gives up on %s', async (_name, claims) => {
    await expect(issue(RDFC, { claims })).rejects.toMatchObject({ code: 'too-large' });
  });
});
