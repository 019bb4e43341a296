import * as v from 'valibot';
import { hex } from '../../../crypto/encoding.ts';
import { supported } from '../../../did/registry.ts';
import { noteUnsaved } from '../../core/backup-reminder.ts';
import {
  contentSchema,
  hashOf,
  newReceipt,
  SALT_BYTES,
  stampedInWords,
  subjectSchema,
} from '../../timestamps/receipt.ts';
import { TIMESTAMPS } from '../../timestamps/timestamps.ts';
import { accountIndexSchema, defineWrite, idSchema } from '../plan.ts';

export const timestamp = defineWrite({
  schema: v.object({
    kind: v.literal('timestamp'),
    networkId: idSchema,
    account: accountIndexSchema,
    subject: subjectSchema,
    content: contentSchema,
  }),
  activity: 'published',
  canSponsor: true,

  async plan({ networkId, account, subject, content }, { networks, accounts }) {
    const ledger = await networks.ledger(networkId);
    const timestamps = supported(ledger.timestamps, 'timestamps');
    const salt = hex.encode(crypto.getRandomValues(new Uint8Array(SALT_BYTES)));
    return {
      ledger,
      account: await accounts.get(ledger, account),
      effect: { kind: 'timestamp', title: stampedInWords({ subject }) },
      summary: { kind: 'timestamp', stamped: { subject } },
      stamps: { subject, content, salt },
      wouldRepeat: () => false,
      prepare: (actor) => timestamps.prepare(hashOf({ salt, content }), actor),
    };
  },

  async onConfirmed(tx, { id, methodId: network, stamps, createdAt: madeAt }, { blockId }) {
    if (!stamps || !blockId) return;
    const { salt, content, ...stamped } = stamps;
    const receipt = newReceipt({ network, blockId, content, salt });
    tx.put(TIMESTAMPS, id, { id, ...stamped, madeAt, receipt });
    await noteUnsaved(tx);
  },
});
