import { formatAmount } from '../../base/display/amounts.ts';
import { shorten } from '../../base/display/text.ts';
import type { Records } from '../../vault/records.ts';
import { IDENTITIES } from '../identities/records.ts';
import type { OutboxEntry } from '../outbox/records.ts';

/** Names a write at the start of a sentence. Unlike its title, this does not say that it happened. */
export async function describeWrite(records: Records, entry: OutboxEntry): Promise<string> {
  const { payment, currency, stamps, identityId } = entry;
  if (entry.isCancellation) return 'The cancellation of a stuck write';
  if (stamps) return `The timestamp of ${stamps.title}`;
  if (payment) {
    const sum = payment.amount && currency ? ` of ${formatAmount(payment.amount, currency)}` : '';
    return `The payment${sum} to ${shorten(payment.to)}`;
  }

  const identity = identityId === undefined ? undefined : await records.get(IDENTITIES, identityId);
  if (!identity) return 'The change to an identity that was removed';
  return identity.did ? `The change to “${identity.name}”` : `The creation of “${identity.name}”`;
}
