import { type ErrorCode, hasCode, orThrow, TesseraError } from '../../base/errors.ts';
import type { Jwk } from '../../crypto/jwk.ts';
import { invalidCredential } from '../core/checks.ts';
import { type Certificate, parseCertificate } from './certificate.ts';
import { publicJwkOf } from './keys.ts';
import { checkPath, pathsToAnchors } from './path.ts';
import { certificateBytesIn, toPem } from './pem.ts';

const MAX_CHAIN_LENGTH = 8;
const MAX_TEXT_LENGTH = 1024 * 1024;

export interface Leaf extends Pick<Certificate, 'der' | 'dnsNames' | 'uris' | 'subject'> {
  publicJwk: Jwk;
}

export interface TrustAnchor extends Pick<Certificate, 'subject' | 'notAfter' | 'fingerprint'> {
  pem: string;
}

/** What the first certificate says. Only `checkChain` gives a reason to believe it. */
export async function leafOf(x5c: unknown): Promise<Leaf> {
  const [leaf] = parseChain(x5c);
  const { der, dnsNames, uris, subject } = leaf;
  return { publicJwk: await publicJwkOf(leaf), der, dnsNames, uris, subject };
}

/** Throws unless the chain leads to an anchor. It does not ask whether a certificate is revoked. */
export async function checkChain(
  x5c: unknown,
  anchors: readonly string[],
  at: number,
): Promise<void> {
  const chain = parseChain(x5c);
  const trusted = anchors.flatMap((pem) => parseAll(pem, 'unsupported', 'A trust anchor'));

  const failures: TesseraError[] = [];
  for (const path of pathsToAnchors(chain, trusted)) {
    try {
      await checkPath(path, at);
      return;
    } catch (error) {
      if (!(error instanceof TesseraError)) throw error;
      failures.push(error);
    }
  }
  // While one path might be good, the faults of another prove nothing.
  const failure = failures.find((error) => hasCode(error, 'unsupported')) ?? failures[0];
  const unanchored = `The certificate "${chain[0].subject}" does not lead to a trust anchor.`;
  throw failure ?? new TesseraError('unsupported', unanchored);
}

/** The certificates in a text that a person pasted or picked, each once. */
export async function readCertificates(text: string): Promise<TrustAnchor[]> {
  const certificates = parseAll(text, 'invalid-input', 'The text');
  const distinct = new Map(certificates.map((each) => [each.fingerprint, each]));
  return [...distinct.values()].map(({ der, subject, notAfter, fingerprint }) => ({
    pem: toPem(der),
    subject,
    notAfter,
    fingerprint,
  }));
}

function parseChain(x5c: unknown): [Certificate, ...Certificate[]] {
  if (!Array.isArray(x5c) || !x5c.every((item) => typeof item === 'string')) {
    throw invalidCredential('The header "x5c" is not a list of certificates.');
  }
  // An item in PEM can hold several, so one more item than allowed is enough to tell.
  const [leaf, ...rest] = x5c
    .slice(0, MAX_CHAIN_LENGTH + 1)
    .flatMap((item) =>
      parseAll(item, 'invalid-credential', 'The header "x5c"', MAX_CHAIN_LENGTH + 1),
    );
  if (!leaf) throw invalidCredential('The header "x5c" is empty.');
  if (rest.length >= MAX_CHAIN_LENGTH) {
    throw invalidCredential(`The header "x5c" has more than ${MAX_CHAIN_LENGTH} certificates.`, {
      limit: MAX_CHAIN_LENGTH,
    });
  }
  return [leaf, ...rest];
}

function parseAll(text: string, code: ErrorCode, what: string, limit?: number): Certificate[] {
  if (text.length > MAX_TEXT_LENGTH) throw new TesseraError(code, `${what} is larger than 1 MB.`);
  return orThrow(
    () => certificateBytesIn(text).slice(0, limit).map(parseCertificate),
    code,
    `${what} is not a readable X.509 certificate in PEM or base64.`,
  );
}
