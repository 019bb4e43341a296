import { createHash } from 'node:crypto';
import { deflateSync, gzipSync } from 'node:zlib';
import { DAY, toSeconds, toTimestamp } from '../../src/base/time.ts';
import { CONTEXT_V1, CONTEXT_V2 } from '../../src/credentials/core/data-model.ts';
import { jsonToBase64url } from '../../src/crypto/encoding.ts';
import { JCS_PROOF_TYPE, signJcs } from '../../src/crypto/jcs-signature.ts';
import { signJwt } from '../../src/crypto/jwt.ts';
import { addProof } from '../support/formats.ts';
import { holder, issuer, NOW, party, SITE } from './samples.ts';

// Pairs of signed things that differ in one flaw, for each flaw in each place that can carry it.

export const digest = (text) => createHash('sha256').update(text).digest('base64url');

/** Both parties' lists, in which index 0 is clear and index 1 is revoked. */
export const PAGES = {};
const listUrl = (signer, kind) => `${SITE}/${kind}/${signer.did}`;
for (const signer of [issuer, holder]) {
  const [sub, id] = [listUrl(signer, 'token'), listUrl(signer, 'bitstring')];
  const status_list = { bits: 1, lst: deflateSync(Buffer.of(0b10)).toString('base64url') };
  const encodedList = `u${gzipSync(Buffer.of(0x40)).toString('base64url')}`;
  PAGES[sub] = await signJwt(signer, { typ: 'statuslist+jwt' }, { sub, status_list });
  PAGES[id] = await signJwt(
    signer,
    {},
    {
      '@context': [CONTEXT_V2],
      type: ['VerifiableCredential', 'BitstringStatusListCredential'],
      issuer: signer.did,
      credentialSubject: { statusPurpose: 'revocation', encodedList },
    },
  );
}

const end = (isFlawed) => NOW + (isFlawed ? -DAY : DAY);
const start = (isFlawed) => end(!isFlawed);

/** The value of each member, sound or flawed. */
const MEMBERS = {
  exp: (isFlawed) => toSeconds(end(isFlawed)),
  nbf: (isFlawed) => toSeconds(start(isFlawed)),
  status: (isFlawed, signer) => ({
    status_list: { idx: Number(isFlawed), uri: listUrl(signer, 'token') },
  }),
  credentialStatus: (isFlawed, signer) => ({
    type: 'BitstringStatusListEntry',
    statusPurpose: 'revocation',
    statusListIndex: String(Number(isFlawed)),
    statusListCredential: listUrl(signer, 'bitstring'),
  }),
  expirationDate: (isFlawed) => toTimestamp(end(isFlawed)),
  validUntil: (isFlawed) => toTimestamp(end(isFlawed)),
  issuanceDate: (isFlawed) => toTimestamp(start(isFlawed)),
  validFrom: (isFlawed) => toTimestamp(start(isFlawed)),
};
const ALL = Object.keys(MEMBERS);
const OF_TOKENS = ALL.slice(0, 4);
const OF_W3C = ALL.slice(3);

const vc = (context, more) => ({
  '@context': [context],
  type: ['VerifiableCredential'],
  issuer: issuer.did,
  credentialSubject: { id: holder.did },
  ...more,
});

export const vp = (context, more) => ({
  '@context': [context],
  type: ['VerifiablePresentation'],
  holder: holder.did,
  ...more,
});

const NAME = jsonToBase64url(['salt', 'name', 'A']);
const cnf = { jwk: holder.publicJwk };
const jwt = (signer, typ, payload) =>
  signJwt(signer, { typ, kid: signer.kid }, { iss: signer.did, ...payload });
const sdJwt = async (signer, typ, payload) =>
  `${await jwt(signer, typ, { _sd: [digest(NAME)], ...payload })}~${NAME}~`;

/** `payloadWith` puts the digest where the member would stand. */
async function disclosed(signer, typ, member, payloadWith) {
  const disclosures = Object.entries(member).map((it) => jsonToBase64url(['pepper', ...it]));
  const token = await jwt(signer, typ, payloadWith({ _sd: disclosures.map(digest) }));
  return [token, ...disclosures, ''].join('~');
}

export const keyBound = async (token, signer = holder, more = {}) =>
  token +
  (await signJwt(
    signer,
    { typ: 'kb+jwt' },
    { iat: toSeconds(NOW), sd_hash: digest(token), ...more },
  ));

export const proved = (signer, document, proofPurpose, suite = 'eddsa-jcs-2022') =>
  addProof(document, suite, signer, { proofPurpose });

const provedAsOnTangle = (signer, document) =>
  signJcs(document, { type: JCS_PROOF_TYPE, verificationMethod: signer.kid }, signer);

/** Name, the members that count there, and how a signer puts one there. */
const ISSUED = [
  ['a 1.1 JWT', ALL, (by, it) => jwt(by, 'JWT', { cnf, vc: vc(CONTEXT_V1), ...it })],
  ['its vc claim', ALL, (by, it) => jwt(by, 'JWT', { cnf, vc: vc(CONTEXT_V1, it) })],
  ['a 2.0 JWT', ALL, (by, it) => jwt(by, undefined, vc(CONTEXT_V2, it))],
  ['an SD-JWT VC', OF_TOKENS, (by, it) => sdJwt(by, 'dc+sd-jwt', { vct: 'T', cnf, ...it })],
  [
    'the vc claim of an SD-JWT VC',
    ALL,
    (by, it) => sdJwt(by, 'vc+sd-jwt', { vct: 'T', cnf, vc: vc(CONTEXT_V1, it) }),
  ],
  ['a 1.1 SD-JWT', ALL, (by, it) => sdJwt(by, 'JWT', { cnf, vc: vc(CONTEXT_V1, it) })],
  ['a 2.0 SD-JWT', ALL, (by, it) => sdJwt(by, 'vc+sd-jwt', { cnf, ...vc(CONTEXT_V2, it) })],
  [
    'a 1.1 disclosure',
    ALL,
    (by, it) => disclosed(by, 'JWT', it, (sd) => ({ vc: vc(CONTEXT_V1, sd) })),
  ],
  [
    'a 2.0 disclosure',
    OF_W3C,
    (by, it) => disclosed(by, 'vc+sd-jwt', it, (sd) => vc(CONTEXT_V2, sd)),
  ],
  ['a JCS credential', ALL, (by, it) => proved(by, vc(CONTEXT_V2, it), 'assertionMethod')],
  [
    'an RDF credential',
    ['credentialStatus', 'validUntil', 'exp', 'nbf'],
    (by, it) => proved(by, vc(CONTEXT_V2, it), 'assertionMethod', 'eddsa-rdfc-2022'),
  ],
  ['a Tangle credential', ALL, (by, it) => provedAsOnTangle(by, vc(CONTEXT_V1, it))],
];

const HELD = [
  ['a sign-in', OF_TOKENS, (by, it) => jwt(by, 'JWT', { sub: by.did, aud: SITE, exp: 4e9, ...it })],
  ['a 1.1 presentation', ALL, (by, it) => jwt(by, 'JWT', { vp: vp(CONTEXT_V1), ...it })],
  ['its vp claim', ALL, (by, it) => jwt(by, 'JWT', { vp: vp(CONTEXT_V1, it) })],
  ['a 2.0 presentation', ALL, (by, it) => jwt(by, 'vp+jwt', vp(CONTEXT_V2, it))],
  ['a vp+sd-jwt', ALL, (by, it) => sdJwt(by, 'vp+sd-jwt', vp(CONTEXT_V2, it))],
  [
    'a key binding',
    OF_TOKENS,
    async (by, it) =>
      keyBound(await sdJwt(issuer, 'dc+sd-jwt', { vct: 'T', cnf: { kid: by.kid } }), by, it),
  ],
  ['a JCS presentation', ALL, (by, it) => proved(by, vp(CONTEXT_V2, it), 'authentication')],
  [
    'a Tangle presentation',
    ALL,
    (by, it) => provedAsOnTangle(by, vp(CONTEXT_V1, { verifiableCredential: [], ...it })),
  ],
];

/**
 * Without its key binding, an SD-JWT is a sound bare credential. And no verifier can notice a
 * disclosure that is kept back, which is why RFC 9901 (9.7) tells issuers not to put these there.
 */
const isOptional = (place) => place === 'a key binding' || place.endsWith('disclosure');

async function pairsBy(signer, [place, members, make]) {
  const forger = { ...signer, sign: party(3).sign };
  const pairs = [
    {
      name: `the signature of ${place}`,
      failing: 'signature',
      isOptional: place === 'a key binding',
      sound: await make(signer, {}),
      flawed: await make(forger, {}),
    },
  ];
  for (const member of members) {
    const made = (isFlawed) => make(signer, { [member]: MEMBERS[member](isFlawed, signer) });
    pairs.push({
      name: `${member} in ${place}`,
      failing: /status/i.test(member) ? 'status' : 'validity',
      isOptional: isOptional(place),
      sound: await made(false),
      flawed: await made(true),
    });
  }
  return pairs;
}

export const PAIRS = (
  await Promise.all([
    ...ISSUED.map((it) => pairsBy(issuer, it)),
    ...HELD.map((it) => pairsBy(holder, it)),
  ])
).flat();
