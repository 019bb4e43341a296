import { asList } from '../../base/json.ts';
import {
  type BitmapForm,
  decodeBitmap,
  encodeBitmap,
  REVOCATION_SERVICE_TYPE,
} from '../../credentials/status/revocation-bitmap.ts';
import { fragmentOf } from '../../did/did.ts';
import type { DidDocument, Service } from '../../did/document.ts';
import type { Update } from '../../did/update.ts';

const DEFAULT_FRAGMENT = 'revocation';

export function isRevocationList({ type }: Pick<Service, 'type'>): boolean {
  return asList(type).includes(REVOCATION_SERVICE_TYPE);
}

export function revocationListOf(document: DidDocument | undefined): Service | undefined {
  return document?.service?.find(isRevocationList);
}

export async function revokedIn(document: DidDocument | undefined): Promise<Set<number>> {
  const list = revocationListOf(document);
  return new Set(list ? await decodeBitmap(list.serviceEndpoint) : []);
}

/** Worked out from the document as it is now, so that others' revocations stay. */
export async function revocationUpdates(
  document: DidDocument,
  { revoke, restore }: { revoke: number[]; restore: number[] },
  form?: BitmapForm,
): Promise<Update[]> {
  const revoked = await revokedIn(document);
  for (const index of revoke) revoked.add(index);
  for (const index of restore) revoked.delete(index);

  const list = revocationListOf(document);
  const fragment = list ? fragmentOf(list.id) : DEFAULT_FRAGMENT;
  const serviceEndpoint = await encodeBitmap(revoked, form);
  return [
    ...(list ? [{ kind: 'deleteService', fragment } as const] : []),
    { kind: 'createService', fragment, type: REVOCATION_SERVICE_TYPE, serviceEndpoint },
  ];
}
