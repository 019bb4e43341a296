import { type Asked, FinalError } from '../../../src/approvals/handler.ts';
import { fromFailure, TesseraError } from '../../../src/base/errors.ts';
import { sleep } from '../../../src/base/time.ts';
import { isRevocationList } from '../../../src/wallet/identities/revocation-list.ts';
import type { WriteStatus } from '../../../src/wallet/outbox/records.ts';
import type { Wallet } from '../../../src/wallet/wallet.ts';
import type { Intent, IntentOf } from '../../../src/wallet/writes/kinds/index.ts';
import type { Terms } from '../../../src/wallet/writes/plan.ts';
import type { SiteParams } from '../../messages/site-requests.ts';
import { requireConnection, type SiteHandlers } from './types.ts';

/** In milliseconds. An indexer shows a sponsored write a moment late, and a site is answered once. */
const PAUSES = [250, 500, 1000, 2000];

export function updateHandler(wallet: Wallet): SiteHandlers['requestUpdate'] {
  async function intentFor(asked: Asked<SiteParams<'requestUpdate'>>): Promise<IntentOf<'update'>> {
    const { identityId } = await requireConnection(wallet, asked.origin);
    if (identityId === undefined) {
      throw unsupported('The site sees a private did:key, whose document cannot change.');
    }
    return { kind: 'update', identityId, updates: asked.params.updates };
  }

  return {
    async review(asked) {
      const intent = await intentFor(asked);
      const { price, effect } = await wallet.writes.quote(intent);
      if (price?.proposes)
        throw unsupported('Several controllers must agree to change this identity.');

      const services = (effect.kind === 'document' ? effect.changes : []).flatMap((it) =>
        it.part === 'service' ? [it.before, it.after] : [],
      );
      if (services.some((service) => service && isRevocationList(service))) {
        throw unsupported('A site cannot change which credentials are revoked.');
      }
      const { name } = await wallet.views.detail(intent.identityId);
      return { kind: 'update', identityName: name, intent };
    },

    async carryOut(asked, { terms }) {
      if (!terms) throw new TesseraError('invalid-input', 'The cost has not been agreed to.');
      const { outcome } = await confirmAndWait(wallet, await intentFor(asked), terms);
      if (outcome?.status === 'failed') throw fromFailure(outcome.failure);
      if (!outcome?.did || !outcome.versionId || outcome.proposed) {
        const message = 'The update is signed but not confirmed yet. It may still take effect.';
        throw new FinalError('unreachable', message);
      }
      return { did: outcome.did, versionId: outcome.versionId };
    },
  };
}

/** Confirming the same terms again only follows the write. */
async function confirmAndWait(wallet: Wallet, intent: Intent, terms: Terms): Promise<WriteStatus> {
  let status = await wallet.writes.confirm(intent, terms);
  for (const pause of PAUSES) {
    if (status.outcome ?? status.hold ?? status.problem) break;
    await sleep(pause);
    status = await wallet.writes.confirm(intent, terms);
  }
  return status;
}

function unsupported(message: string): TesseraError {
  return new TesseraError('unsupported', message);
}
