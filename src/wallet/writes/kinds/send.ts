import * as v from 'valibot';
import { supported } from '../../../did/registry.ts';
import { accountIndexSchema, amountSchema, defineWrite, idSchema } from '../plan.ts';

export const send = defineWrite({
  schema: v.object({
    kind: v.literal('send'),
    networkId: idSchema,
    account: accountIndexSchema,
    to: idSchema,
    amount: amountSchema,
  }),
  activity: 'payment',
  canSponsor: false,

  async plan({ networkId, account, to: typed, amount }, { networks, accounts }) {
    const ledger = await networks.ledger(networkId);
    const funds = supported(ledger.funds, 'payments');
    const to = funds.parseAddress(typed);
    const currency = await funds.currency();
    return {
      ledger,
      account: await accounts.get(ledger, account),
      effect: { kind: 'payment', to, amount, currency },
      summary: { kind: 'send', to, amount, currency },
      payment: { to, amount },
      prepare: (actor) => funds.send(to, amount, actor),
    };
  },
});
