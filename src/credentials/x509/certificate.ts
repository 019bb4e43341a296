import { AsnConvert } from '@peculiar/asn1-schema';
import {
  AuthorityKeyIdentifier,
  BasicConstraints,
  Certificate as AsnCertificate,
  type Extension,
  type GeneralName,
  id_ce_authorityKeyIdentifier,
  id_ce_basicConstraints,
  id_ce_keyUsage,
  id_ce_nameConstraints,
  id_ce_policyConstraints,
  id_ce_subjectAltName,
  id_ce_subjectKeyIdentifier,
  KeyUsage,
  type KeyUsageType,
  type Name,
  SubjectAlternativeName,
  SubjectKeyIdentifier,
} from '@peculiar/asn1-x509';
import { plainText } from '../../base/display/text.ts';
import { type Bytes, hex } from '../../crypto/encoding.ts';
import { sha256 } from '../../crypto/hash.ts';

/** What path validation needs of a certificate. Nothing in it is proven yet. */
export interface Certificate extends Extensions {
  der: Uint8Array;
  /** SHA-256, in hex. */
  fingerprint: string;
  /** For people to read. */
  subject: string;
  /** Names in a form that can be compared. */
  subjectName: string;
  issuerName: string;
  notBefore: number;
  notAfter: number;
  keyInfo: Bytes;
  signatureAlgorithm: string;
  signedBytes: Bytes;
  signature: Bytes;
}

interface Extensions {
  keyId?: string;
  issuerKeyId?: string;
  dnsNames: string[];
  uris: string[];
  isAuthority: boolean;
  maxPathLength?: number;
  /** Absent when the use of the key is not restricted. */
  keyUsages?: KeyUsageType[];
  /** The OIDs of extensions that restrict it in ways that Tessera does not enforce. */
  unenforced: string[];
}

const MAX_CERTIFICATE_SIZE = 16 * 1024;
const MAX_SUBJECT_LENGTH = 200;

const ENFORCED = [id_ce_basicConstraints, id_ce_keyUsage, id_ce_subjectAltName];
/** An authority means these as limits, even where it did not mark them as critical. */
const CONSTRAINTS = [id_ce_nameConstraints, id_ce_policyConstraints];

const ATTRIBUTE_LABELS: Record<string, string> = {
  '2.5.4.3': 'CN',
  '2.5.4.6': 'C',
  '2.5.4.7': 'L',
  '2.5.4.8': 'ST',
  '2.5.4.10': 'O',
  '2.5.4.11': 'OU',
};

/** Throws untyped errors, since only the caller knows whose mistake a bad certificate is. */
export function parseCertificate(der: Uint8Array): Certificate {
  if (der.length > MAX_CERTIFICATE_SIZE) throw new Error('The certificate is too large.');
  const parsed = AsnConvert.parse(der, AsnCertificate);
  const { tbsCertificate: body, tbsCertificateRaw, signatureAlgorithm, signatureValue } = parsed;
  if (!tbsCertificateRaw || body.signature.algorithm !== signatureAlgorithm.algorithm) {
    throw new Error('The certificate names two signature algorithms.');
  }

  const notBefore = body.validity.notBefore.getTime().getTime();
  const notAfter = body.validity.notAfter.getTime().getTime();
  if (Number.isNaN(notBefore + notAfter)) throw new Error('The certificate has no valid dates.');

  return {
    der,
    fingerprint: hex.encode(sha256(der)),
    subject: readableName(body.subject),
    subjectName: comparableName(body.subject),
    issuerName: comparableName(body.issuer),
    notBefore,
    notAfter,
    ...readExtensions(body.extensions),
    keyInfo: new Uint8Array(AsnConvert.serialize(body.subjectPublicKeyInfo)),
    signatureAlgorithm: signatureAlgorithm.algorithm,
    signedBytes: new Uint8Array(tbsCertificateRaw),
    signature: new Uint8Array(signatureValue),
  };
}

function readExtensions(extensions: Extension[] = []): Extensions {
  const byId = new Map(extensions.map((extension) => [extension.extnID, extension]));
  if (byId.size < extensions.length) throw new Error('The certificate repeats an extension.');
  const read = <T>(id: string, type: new () => T): T | undefined => {
    const extension = byId.get(id);
    return extension && AsnConvert.parse(extension.extnValue.buffer, type);
  };

  const constraints = read(id_ce_basicConstraints, BasicConstraints);
  const names: GeneralName[] = read(id_ce_subjectAltName, SubjectAlternativeName) ?? [];
  const keyId = read(id_ce_subjectKeyIdentifier, SubjectKeyIdentifier);
  const issuerKeyId = read(id_ce_authorityKeyIdentifier, AuthorityKeyIdentifier)?.keyIdentifier;
  return {
    keyId: keyId && hex.encode(new Uint8Array(keyId.buffer)),
    issuerKeyId: issuerKeyId && hex.encode(new Uint8Array(issuerKeyId.buffer)),
    dnsNames: names.flatMap(({ dNSName }) => dNSName ?? []),
    uris: names.flatMap(({ uniformResourceIdentifier }) => uniformResourceIdentifier ?? []),
    isAuthority: constraints?.cA === true,
    maxPathLength: constraints?.pathLenConstraint,
    keyUsages: read(id_ce_keyUsage, KeyUsage)?.toJSON(),
    unenforced: extensions
      .filter(({ extnID, critical }) => critical || CONSTRAINTS.includes(extnID))
      .map(({ extnID }) => extnID)
      .filter((id) => !ENFORCED.includes(id)),
  };
}

function attributesOf(name: Name): [type: string, value: string][] {
  return [...name].flatMap((part) => [...part]).map(({ type, value }) => [type, value.toString()]);
}

function readableName(name: Name): string {
  const parts = attributesOf(name).map(
    ([type, value]) => `${ATTRIBUTE_LABELS[type] ?? type}=${value}`,
  );
  return plainText(parts.join(', ').slice(0, MAX_SUBJECT_LENGTH));
}

/** RFC 5280, section 7.1: case, spacing and the type of string make no difference. */
function comparableName(name: Name): string {
  const fold = (text: string): string => text.trim().replace(/\s+/g, ' ').toLowerCase();
  return JSON.stringify(attributesOf(name).map(([type, value]) => [type, fold(value)]));
}
