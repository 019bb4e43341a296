import * as v from 'valibot';
import { supported } from '../../../did/registry.ts';
import { accountIndexSchema, amountSchema, defineWrite, idSchema } from '../plan.ts';
import { paysSameAddress } from '../repeats.ts';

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
    const payment = { to, amount };
    return {
      ledger,
      account: await accounts.get(ledger, account),
      effect: { kind: 'payment', to, amount, currency },
      summary: { kind: 'send', to, amount, currency },
      payment,
      wouldRepeat: (other) => paysSameAddress({ payment }, other),
      prepare: (actor) => funds.send(to, amount, actor),
    };
  },
});
