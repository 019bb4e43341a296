/** Certificate authorities and leaves for tests, made at run time. */
import {
  createHash,
  generateKeyPairSync,
  type KeyObject,
  randomBytes,
  sign,
  X509Certificate,
} from 'node:crypto';
import { AsnConvert, OctetString } from '@peculiar/asn1-schema';
import * as asn from '@peculiar/asn1-x509';
import { DAY } from '../../src/base/time.ts';
import { jsonToBase64url } from '../../src/crypto/encoding.ts';
import type { Jwk } from '../../src/crypto/jwk.ts';

const KEY_TYPES = {
  'P-256': {
    alg: 'ES256',
    hash: 'sha256',
    oid: '1.2.840.10045.4.3.2',
    generate: () => generateKeyPairSync('ec', { namedCurve: 'P-256' }),
  },
  'P-384': {
    alg: 'ES384',
    hash: 'sha384',
    oid: '1.2.840.10045.4.3.3',
    generate: () => generateKeyPairSync('ec', { namedCurve: 'P-384' }),
  },
  RSA: {
    alg: 'RS256',
    hash: 'sha256',
    oid: '1.2.840.113549.1.1.11',
    generate: (modulusLength = 2048) => generateKeyPairSync('rsa', { modulusLength }),
  },
  Ed25519: {
    alg: 'EdDSA',
    hash: null,
    oid: '1.3.101.112',
    generate: () => generateKeyPairSync('ed25519'),
  },
};

export interface CertificateOptions {
  /** The common name. */
  name?: string;
  /** Without one, the certificate is self-signed. */
  issuer?: TestCertificate;
  keyType?: keyof typeof KEY_TYPES;
  rsaBits?: number;
  dnsNames?: string[];
  uris?: string[];
  notBefore?: number;
  notAfter?: number;
  isAuthority?: boolean;
  maxPathLength?: number;
  keyUsage?: asn.KeyUsageFlags;
  extensions?: asn.Extension[];
}

/** Also a `Signer`. */
export interface TestCertificate {
  name: string;
  keyType: keyof typeof KEY_TYPES;
  keyId: Uint8Array;
  der: Uint8Array;
  pem: string;
  /** This certificate and those above it, without the root. */
  x5c: string[];
  isSelfSigned: boolean;
  privateKey: KeyObject;
  publicJwk: Jwk;
  /** A signature as JWS wants it. */
  sign(message: Uint8Array): Promise<Uint8Array>;
  /** A JWT with `alg` and `x5c` in its header. */
  signJwt(header: object, payload: object): Promise<string>;
}

export function newAuthority(options: CertificateOptions = {}): TestCertificate {
  const keyUsage = asn.KeyUsageFlags.keyCertSign;
  return newCertificate({ name: 'Test CA', isAuthority: true, keyUsage, ...options });
}

export function newCertificate(options: CertificateOptions = {}): TestCertificate {
  const { name = 'Test leaf', keyType = 'P-256', issuer } = options;
  const { notBefore = Date.now() - DAY, notAfter = Date.now() + 365 * DAY } = options;
  const { alg, hash, generate } = KEY_TYPES[keyType];
  const { publicKey, privateKey } = generate(options.rsaBits);
  const keyInfo = publicKey.export({ type: 'spki', format: 'der' });
  const keyId = createHash('sha256').update(keyInfo).digest().subarray(0, 20);
  const signer = issuer ?? { name, keyType, keyId, privateKey };

  const algorithm = new asn.AlgorithmIdentifier({
    algorithm: KEY_TYPES[signer.keyType].oid,
    ...(signer.keyType === 'RSA' && { parameters: null }),
  });
  const tbsCertificate = new asn.TBSCertificate({
    version: asn.Version.v3,
    serialNumber: Uint8Array.of(1, ...randomBytes(8)).buffer,
    signature: algorithm,
    issuer: commonName(signer.name),
    subject: commonName(name),
    validity: new asn.Validity({
      notBefore: wholeSecond(notBefore),
      notAfter: wholeSecond(notAfter),
    }),
    subjectPublicKeyInfo: AsnConvert.parse(keyInfo, asn.SubjectPublicKeyInfo),
    extensions: extensionsFor(options, keyId, signer.keyId),
  });
  const signed = Buffer.from(AsnConvert.serialize(tbsCertificate));
  const signature = sign(KEY_TYPES[signer.keyType].hash, signed, signer.privateKey);
  const certificate = new asn.Certificate({
    tbsCertificate,
    signatureAlgorithm: algorithm,
    signatureValue: Uint8Array.from(signature).buffer,
  });

  const der = new Uint8Array(AsnConvert.serialize(certificate));
  const x5c = [
    Buffer.from(der).toString('base64'),
    ...(issuer && !issuer.isSelfSigned ? issuer.x5c : []),
  ];
  const signAsJws = async (message: Uint8Array) =>
    sign(hash, message, { key: privateKey, dsaEncoding: 'ieee-p1363' });
  return {
    name,
    keyType,
    keyId,
    der,
    pem: new X509Certificate(der).toString(),
    x5c,
    isSelfSigned: !issuer,
    privateKey,
    publicJwk: publicKey.export({ format: 'jwk' }) as Jwk,
    sign: signAsJws,
    async signJwt(header, payload) {
      const text = `${jsonToBase64url({ alg, x5c, ...header })}.${jsonToBase64url(payload)}`;
      return `${text}.${(await signAsJws(Buffer.from(text))).toString('base64url')}`;
    },
  };
}

export function extension(extnID: string, value: object, critical = false): asn.Extension {
  const extnValue = new OctetString(AsnConvert.serialize(value));
  return new asn.Extension({ extnID, critical, extnValue });
}

function extensionsFor(options: CertificateOptions, keyId: Uint8Array, issuerKeyId: Uint8Array) {
  const { dnsNames = [], uris = [], isAuthority = false, maxPathLength } = options;
  const { keyUsage = asn.KeyUsageFlags.digitalSignature, extensions = [] } = options;
  const names = [
    ...dnsNames.map((dNSName) => new asn.GeneralName({ dNSName })),
    ...uris.map((uri) => new asn.GeneralName({ uniformResourceIdentifier: uri })),
  ];
  const limits = new asn.BasicConstraints({ cA: isAuthority, pathLenConstraint: maxPathLength });
  const keyIdentifier = new asn.KeyIdentifier(Uint8Array.from(issuerKeyId));
  return new asn.Extensions([
    extension(asn.id_ce_basicConstraints, limits, true),
    extension(asn.id_ce_keyUsage, new asn.KeyUsage(keyUsage), true),
    extension(asn.id_ce_subjectKeyIdentifier, new asn.SubjectKeyIdentifier(Uint8Array.from(keyId))),
    extension(asn.id_ce_authorityKeyIdentifier, new asn.AuthorityKeyIdentifier({ keyIdentifier })),
    ...(names.length > 0
      ? [extension(asn.id_ce_subjectAltName, new asn.SubjectAlternativeName(names))]
      : []),
    ...extensions,
  ]);
}

function commonName(name: string): asn.Name {
  const value = new asn.AttributeValue({ utf8String: name });
  const attribute = new asn.AttributeTypeAndValue({ type: '2.5.4.3', value });
  return new asn.Name([new asn.RelativeDistinguishedName([attribute])]);
}

function wholeSecond(time: number): Date {
  return new Date(time - (time % 1000));
}
