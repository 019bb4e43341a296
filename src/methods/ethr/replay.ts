import type { JsonObject } from '../../base/json.ts';
import { ZERO_ADDRESS } from './accounts.ts';
import { type Form, formOf } from './entry-forms.ts';
import type { EthrDid } from './ethr-did.ts';
import { type Change, type Entry, slotOf } from './events.ts';

export interface Listed {
  entry: Entry;
  role: Form['role'];
  /** The key or service as the document has it. */
  shown: JsonObject & { id: string };
}

export interface State {
  /** Of a deactivated DID: the last one that it had. */
  owner: string;
  deactivated: boolean;
  listed: Listed[];
  /** ethr-did-resolver keeps these ids after their keys are revoked, so they may lead nowhere. */
  keyAgreement: string[];
}

export function ownerAfter({ address }: EthrDid, changes: Change[]): string {
  const owners = changes.flatMap((change) => (change.kind === 'owner' ? [change.owner] : []));
  return owners.findLast((owner) => owner !== ZERO_ADDRESS) ?? address;
}

/** Entries are named by counting events, and a revocation counts too. `now` is in seconds. */
export function replay(subject: EthrDid, chainId: number, changes: Change[], now: number): State {
  const { did } = subject;
  const listed = new Map<string, Listed>();
  const keyAgreement = new Map<string, string>();
  let keys = 0;
  let services = 0;

  for (const entry of changes) {
    if (entry.kind === 'owner' || entry.kind === 'other') continue;
    const slot = slotOf(entry);

    if (entry.validTo === 0n || entry.validTo < now) {
      if (entry.kind === 'delegate' || entry.name.startsWith('did/pub/')) keys++;
      else if (entry.name.startsWith('did/svc/')) services++;
      listed.delete(slot);
      continue;
    }

    const form = formOf(entry, chainId);
    if (!form) continue;
    const { role, fields } = form;
    const head =
      role === 'service'
        ? { id: `${did}#service-${++services}` }
        : { id: `${did}#delegate-${++keys}`, controller: did };
    if (!fields) continue;
    listed.set(slot, { entry, role, shown: { ...head, ...fields } });
    if (role === 'enc') keyAgreement.set(slot, head.id);
  }

  return {
    owner: ownerAfter(subject, changes),
    deactivated: changes.some((change) => change.kind === 'owner' && change.owner === ZERO_ADDRESS),
    listed: [...listed.values()],
    keyAgreement: [...keyAgreement.values()],
  };
}
