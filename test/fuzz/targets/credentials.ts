import { parseWith } from '../../../src/base/schema.ts';
import { createSignInToken } from '../../../src/credentials/signers/sign-in.ts';
import { verifySigned } from '../../../src/credentials/verification/verify.ts';
import { checkChain, leafOf, readCertificates } from '../../../src/credentials/x509/index.ts';
import { jwkSchema } from '../../../src/crypto/jwk.ts';
import { parseJwt, signJwt } from '../../../src/crypto/jwt.ts';
import { verifySignature } from '../../../src/crypto/verify.ts';
import { newAuthority, newCertificate } from '../../support/certificates.ts';
import { itemsIn, matchCredential, parseCredential, parseQuery } from '../../support/formats.ts';
import type { Target } from '../harness.ts';
import {
  bytesLike,
  jsonTextLike,
  signedLike,
  textLike,
  tokenLike,
  valueLike,
} from '../mutations.ts';
import {
  CERTIFICATE_DATES,
  CHALLENGE,
  contextWith,
  credentialIn,
  holder,
  ISSUE_FORMATS,
  issuer,
  NOW,
  party,
  presentationOf,
  QUERY,
  SITE,
} from '../samples.ts';

const isValid = ({ verdict }) => verdict === 'valid';
const verify = (input, pages = {}) => verifySigned(input, contextWith(pages));
const credentials = await Promise.all(ISSUE_FORMATS.map((format) => credentialIn(format)));
const presentations = await Promise.all(credentials.map((it) => presentationOf(it)));
const [jwt, , sdJwt] = credentials;

const authority = newAuthority(CERTIFICATE_DATES);
const leaf = newCertificate({
  ...CERTIFICATE_DATES,
  issuer: authority,
  dnsNames: ['site.example'],
});
const fromSite = `${await signJwt(issuer, {}, { iss: SITE, vct: 'Card' })}~`;

export const CREDENTIAL_TARGETS: Target[] = [
  { name: 'JWT', valid: [jwt.encoded], mutate: tokenLike, read: parseJwt },
  ...[
    ['RS256', { kty: 'RSA', n: Buffer.alloc(256, 255).toString('base64url'), e: 'AQAB' }],
    ['ES256', party(1, 'P-256').publicJwk],
    ['ES256K', party(1, 'secp256k1').publicJwk],
  ].map(([alg, jwk]) => ({
    name: `${alg} key`,
    valid: [jwk],
    mutate: valueLike,
    read: (json) =>
      verifySignature(
        alg,
        parseWith(jwkSchema, json, 'invalid-key', 'It'),
        Buffer.of(1),
        Buffer.alloc(64),
      ),
  })),
  ...ISSUE_FORMATS.map((format, index) => ({
    name: `${format} to verify`,
    valid: [credentials[index].encoded, presentations[index]],
    mutate: signedLike,
    read: verify,
    accepts: isValid,
  })),
  {
    name: 'sign-in token',
    valid: [await createSignInToken(holder, { ...CHALLENGE, now: NOW })],
    mutate: tokenLike,
    read: (token) => verifySigned(token, contextWith(), CHALLENGE),
    accepts: isValid,
  },
  {
    name: 'credential to show and match',
    valid: credentials.map(({ encoded }) => encoded),
    mutate: signedLike,
    read(input) {
      const credential = parseCredential(input);
      return [
        credential.revealedBy([['level']]),
        matchCredential(QUERY.credentials[0], credential),
      ];
    },
  },
  {
    name: 'issuer key metadata',
    valid: [JSON.stringify({ issuer: SITE, jwks: { keys: [issuer.publicJwk] } })],
    mutate: jsonTextLike,
    read: (text) => verify(fromSite, { [`${SITE}/.well-known/jwt-vc-issuer`]: text }),
    accepts: isValid,
  },
  {
    name: 'pasted tokens',
    valid: [`\`\`\`\n"${jwt.encoded}",\n${sdJwt.encoded}\n\`\`\``],
    mutate: textLike,
    read: itemsIn,
  },
  {
    name: 'pasted JSON',
    valid: [
      { credentials: [{ credential: jwt.encoded }] },
      { vp_token: { a: [sdJwt.encoded] } },
    ].map((it) => JSON.stringify(it)),
    mutate: jsonTextLike,
    read: itemsIn,
  },
  {
    name: 'DCQL query',
    valid: [QUERY],
    mutate: valueLike,
    read: (json) => parseQuery(json).credentials.map((query) => matchCredential(query, sdJwt)),
  },
  { name: 'PEM text', valid: [leaf.pem + authority.pem], mutate: textLike, read: readCertificates },
  {
    name: 'X.509 certificate',
    valid: [leaf.der],
    mutate: bytesLike,
    async read(der) {
      const x5c = [Buffer.from(der).toString('base64')];
      return [await leafOf(x5c), await checkChain(x5c, [authority.pem], NOW)];
    },
  },
];
