import { TesseraError } from '../../base/errors.ts';
import { invalidCredential } from '../core/checks.ts';
import { checkValidity } from '../core/validity.ts';
import type { Certificate } from './certificate.ts';
import { isSignedBy } from './keys.ts';

/** From the leaf to an anchor, each certificate followed by its issuer's. */
export type Path = Certificate[];

/** Each way in which the chain claims to reach an anchor. A renewed root gives more than one. */
export function pathsToAnchors(chain: Certificate[], anchors: Certificate[]): Path[] {
  return chain.flatMap((certificate, position) => {
    const start = chain.slice(0, position + 1);
    if (anchors.some(({ fingerprint }) => fingerprint === certificate.fingerprint)) return [start];
    return anchors
      .filter((anchor) => namesAsIssuer(certificate, anchor))
      .map((anchor) => [...start, anchor]);
  });
}

function namesAsIssuer({ issuerName, issuerKeyId }: Certificate, anchor: Certificate): boolean {
  const namesAnotherKey = issuerKeyId && anchor.keyId && issuerKeyId !== anchor.keyId;
  return issuerName === anchor.subjectName && !namesAnotherKey;
}

/** RFC 5280, section 6.1, without policies. The anchor's own dates and limits count too. */
export async function checkPath(path: Path, at: number): Promise<void> {
  for (const [position, certificate] of path.entries()) {
    const { outcome, reason = '' } = checkValidity(
      { validFrom: certificate.notBefore, validUntil: certificate.notAfter },
      at,
      'The certificate',
    );
    if (outcome !== 'valid') throw refused(certificate, `is not in date. ${reason}`);

    if (position === 0) checkMaySign(certificate);
    else checkMayCertify(certificate, path.slice(1, position));

    const issuer = path[position + 1];
    if (issuer) await checkIssuedBy(certificate, issuer);
  }
  // Last, so that a path with a real fault is invalid and not merely unknown.
  path.forEach(checkUnderstood);
}

function checkMaySign(leaf: Certificate): void {
  const { keyUsages = ['digitalSignature'] } = leaf;
  if (keyUsages.includes('digitalSignature') || keyUsages.includes('nonRepudiation')) return;
  throw refused(leaf, 'does not allow its key to sign.');
}

function checkMayCertify(authority: Certificate, authoritiesBelow: Certificate[]): void {
  const { isAuthority, keyUsages = ['keyCertSign'], maxPathLength = Infinity } = authority;
  if (!isAuthority) throw refused(authority, 'is not that of a certificate authority.');
  if (!keyUsages.includes('keyCertSign')) {
    throw refused(authority, 'does not allow its key to sign certificates.');
  }
  // An authority that certifies its own next key does not lengthen the path.
  const below = authoritiesBelow.filter(
    ({ subjectName, issuerName }) => subjectName !== issuerName,
  );
  if (below.length > maxPathLength) throw refused(authority, 'does not allow a chain this long.');
}

async function checkIssuedBy(certificate: Certificate, issuer: Certificate): Promise<void> {
  if (certificate.issuerName !== issuer.subjectName) {
    throw refused(certificate, 'was not issued by the next one in the chain.');
  }
  if (await isSignedBy(certificate, issuer)) return;
  throw refused(certificate, 'has a signature that does not match: it is forged or was altered.');
}

function checkUnderstood({ subject, unenforced: [id] }: Certificate): void {
  if (id === undefined) return;
  const message = `The certificate "${subject}" has a restriction that Tessera cannot check (${id}).`;
  throw new TesseraError('unsupported', message, { feature: id });
}

function refused({ subject }: Certificate, problem: string): TesseraError {
  return invalidCredential(`The certificate "${subject}" ${problem}`);
}
