import { formatAmount } from '../../base/display/amounts.ts';
import { shorten } from '../../base/display/text.ts';
import { hex } from '../../crypto/encoding.ts';
import type { DidMethod } from '../../did/method.ts';
import { supported } from '../../did/registry.ts';
import { hashOf, SALT_BYTES } from '../timestamps/receipt.ts';
import type { IntentOf } from './intent.ts';
import type { Details } from './plan.ts';

export async function planPayment(method: DidMethod, intent: IntentOf<'send'>): Promise<Details> {
  const funds = supported(method.funds, 'payments');
  const to = funds.parseAddress(intent.to);
  const { amount } = intent;
  const currency = await funds.currency();
  return {
    title: `Sent ${formatAmount(amount, currency)} to ${shorten(to)}`,
    effect: { changes: [], payment: { to, amount, currency } },
    payment: { to, amount },
    prepare: (actor) => funds.send(to, amount, actor),
  };
}

export function planTimestamp(method: DidMethod, intent: IntentOf<'timestamp'>): Details {
  const timestamps = supported(method.timestamps, 'timestamps');
  const { title, content } = intent;
  const salt = hex.encode(crypto.getRandomValues(new Uint8Array(SALT_BYTES)));
  return {
    title: `Timestamped ${title}`,
    effect: { changes: [], timestamp: { title } },
    stamps: { title, content, salt },
    prepare: (actor) => timestamps.prepare(hashOf({ salt, content }), actor),
  };
}
