import * as v from 'valibot';
import { TesseraError } from '../../../base/errors.ts';
import { supported } from '../../../did/registry.ts';
import { descriptionOf, OUTBOX, purposeOf } from '../../outbox/records.ts';
import { nameOfWrite } from '../../outbox/words.ts';
import { defineWrite, idSchema, type Plan } from '../plan.ts';
import { paysSameAddress } from '../repeats.ts';
import { namedWrite } from '../undecided.ts';

/** Takes the place of a stuck write, to do the same or nothing for a higher fee. */
export const replace = defineWrite({
  schema: v.object({
    kind: v.literal('replace'),
    networkId: idSchema,
    writeId: idSchema,
    how: v.picklist(['speed-up', 'cancel']),
  }),
  activity: 'payment',
  canSponsor: true,

  async plan({ networkId, writeId, how }, { vault, networks, accounts }) {
    const ledger = await networks.ledger(networkId);
    const stuck = await vault.get(OUTBOX, writeId);
    if (stuck?.methodId !== networkId || stuck.outcome) {
      const hasArrived = stuck?.outcome?.status === 'confirmed';
      const news = hasArrived ? 'has taken effect' : 'no longer waits';
      throw new TesseraError('conflict', `It is too late: the write ${news}.`);
    }

    const named = await namedWrite(vault, stuck);
    const cancellation: Plan<'replace'> = {
      ledger,
      account: await accounts.get(ledger, stuck.account ?? 0),
      effect: { kind: 'replacement', how, description: nameOfWrite(named) },
      summary: { kind: 'replace', cancels: named },
      wouldRepeat: () => false,
      prepare: (actor) => supported(ledger.replace?.(stuck.write, how, actor), 'replacing a write'),
    };
    if (how === 'cancel') return cancellation;
    return {
      ...cancellation,
      ...purposeOf(stuck),
      standsFor: descriptionOf(stuck),
      wouldRepeat: (other) => paysSameAddress(stuck, other),
    };
  },
});
