import { hostOf } from '../../base/display/text.ts';
import { type Failure, hasCode, TesseraError, toFailure } from '../../base/errors.ts';
import { KeyedMutex } from '../../base/mutex.ts';
import { HOUR } from '../../base/time.ts';
import type { Signer } from '../../crypto/private-key.ts';
import type { Delivery, Offer, OfferedCredential } from '../../openid/issuance/types.ts';
import { FOR_GOOD, noteRemoved } from '../core/decisions.ts';
import type { Context } from '../core/context.ts';
import type { Credentials } from '../credentials/credentials.ts';
import type { Notices } from '../journal/notices.ts';
import { withNewHolders } from './holder-keys.ts';
import {
  type Issuance,
  ISSUANCES,
  isUnderWay,
  type Progress,
  titleOfOffered,
  wanted,
} from './issuances.ts';
import type { OpenIdContextFor } from './site-context.ts';

export interface AwaitedCredential {
  id: string;
  title: string;
  host: string;
}

/** An issuance that waits for nothing is of no use once its window is long gone. */
const ABANDONED_AFTER = HOUR;

const protocol = (): Promise<typeof import('../../openid/issuance/index.ts')> =>
  import('../../openid/issuance/index.ts');

/** Takes up credential offers over OpenID4VCI. */
export class CredentialOffers {
  readonly #perIssuance = new KeyedMutex();

  constructor(
    private readonly context: Context,
    private readonly openIdFor: OpenIdContextFor,
    private readonly credentials: Credentials,
    private readonly notices: Notices,
  ) {}

  async resolve(link: string, site?: string): Promise<Offer> {
    return (await protocol()).resolveOffer(link, await this.openIdFor(site));
  }

  /** The address at which the person signs in to the issuer. */
  beginSignIn(id: string, offer: Offer, redirectUri: string, site?: string): Promise<string> {
    return this.#perIssuance.run(id, async () => {
      const issuance = await this.#begin(id, offer, site);
      const options = { redirectUri, dpop: this.#dpop(issuance) };
      const { beginSignIn } = await protocol();
      const { url, pending } = await beginSignIn(offer, options, await this.openIdFor(site));
      await this.#save({ ...issuance, signIn: pending });
      return url;
    });
  }

  /** Safe to repeat: it goes on from the step that failed. */
  accept(
    id: string,
    offer: Offer,
    proof: { transactionCode?: string; redirectUrl?: string },
    site?: string,
  ): Promise<void> {
    return this.#perIssuance.run(id, async () => {
      const issuance = await this.#begin(id, offer, site);
      if (!issuance.access) {
        const options = { ...proof, pending: issuance.signIn, dpop: this.#dpop(issuance) };
        const { obtainAccess } = await protocol();
        issuance.access = await obtainAccess(offer, options, await this.openIdFor(site));
        await this.#save(issuance);
      }
      for (const offered of wanted(offer)) await this.#advance(issuance, offered);
    });
  }

  async awaited(): Promise<AwaitedCredential[]> {
    return (await this.context.vault.list(ISSUANCES)).flatMap(({ id, offer, progress }) =>
      wanted(offer)
        .filter(({ configurationId }) => progress[configurationId]?.state === 'deferred')
        .map((offered) => ({
          id,
          title: titleOfOffered(offered),
          host: hostOf(offer.issuer),
        })),
    );
  }

  /** Asks again for what issuers have deferred, no more often than they allow. */
  async catchUp(): Promise<void> {
    const { vault, clock } = this.context;
    for (const { id } of await vault.list(ISSUANCES)) {
      await this.#perIssuance.run(id, async () => {
        const issuance = await vault.get(ISSUANCES, id);
        if (!issuance) return;
        const underWay = wanted(issuance.offer).filter((it) => isUnderWay(issuance, it));
        for (const offered of underWay) await this.#collectLater(issuance, offered);
        if (underWay.length === 0 && clock() - issuance.startedAt > ABANDONED_AFTER)
          await this.#forget(id);
      });
    }
  }

  cancel(id: string): Promise<void> {
    return this.#perIssuance.run(id, () => this.#forget(id));
  }

  async #collectLater(issuance: Issuance, offered: OfferedCredential): Promise<void> {
    let failure: Failure | undefined;
    try {
      await this.#advance(issuance, offered);
      if (isUnderWay(issuance, offered)) return;
    } catch (error) {
      if (hasCode(error, 'unreachable')) return;
      if (hasCode(error, 'locked', 'storage')) throw error;
      failure = toFailure(error);
      await this.#note(issuance, offered, { state: 'done' });
    }

    const facts = { title: titleOfOffered(offered), issuer: issuance.offer.issuer, failure };
    await this.context.vault.transact((tx) =>
      this.notices.post(tx, {
        id: `issuance ${issuance.id} ${offered.configurationId}`,
        tone: failure ? 'warning' : 'info',
        news: { kind: 'issuance-ended', ...facts },
      }),
    );
  }

  async #advance(issuance: Issuance, offered: OfferedCredential): Promise<void> {
    const before = issuance.progress[offered.configurationId];
    if (!before || (before.state === 'deferred' && this.context.clock() >= before.nextAt)) {
      const delivery = await this.#request(issuance, offered, before?.transactionId);
      await this.#note(issuance, offered, this.#progressAfter(delivery));
    }

    const progress = issuance.progress[offered.configurationId];
    if (progress?.state !== 'delivered') return;
    const { offer, site } = issuance;
    const origin = { source: new URL(offer.issuer).origin, site, display: offered.display };
    await this.credentials.storeCopies(progress.credentials, origin);
    await this.#note(issuance, offered, { state: 'done' });
  }

  async #request(
    issuance: Issuance,
    offered: OfferedCredential,
    transactionId?: string,
  ): Promise<Delivery> {
    const { offer, access, site } = issuance;
    if (!access) throw new TesseraError('expired', 'The offer was never accepted.');
    const { requestCredentials, requestDeferred } = await protocol();
    const context = await this.openIdFor(site);
    const common = { access, dpop: this.#dpop(issuance), configurationId: offered.configurationId };

    const reply =
      transactionId === undefined
        ? await withNewHolders(this.context.keys, offered, (holders) =>
            requestCredentials(offer, { ...common, holders }, context),
          )
        : await requestDeferred(offer, { ...common, transactionId }, context);
    issuance.access = reply.access;
    return reply.delivery;
  }

  #progressAfter(delivery: Delivery): Progress {
    if ('credentials' in delivery) return { state: 'delivered', ...delivery };
    const { transactionId, interval } = delivery;
    return { state: 'deferred', transactionId, nextAt: this.context.clock() + interval };
  }

  async #begin(id: string, offer: Offer, site?: string): Promise<Issuance> {
    const { vault, keys, clock } = this.context;
    const begun = await vault.get(ISSUANCES, id);
    if (begun) return begun;

    const dpopKey = await keys.generateUnlinked('P-256');
    const issuance = { id, offer, site, startedAt: clock(), dpopKey, progress: {} };
    await this.#save(issuance);
    return issuance;
  }

  #note(
    issuance: Issuance,
    { configurationId }: OfferedCredential,
    progress: Progress,
  ): Promise<void> {
    issuance.progress = { ...issuance.progress, [configurationId]: progress };
    return this.#save(issuance);
  }

  #save(issuance: Issuance): Promise<void> {
    return this.context.vault.transact((tx) => tx.put(ISSUANCES, issuance.id, issuance));
  }

  async #forget(id: string): Promise<void> {
    const issuance = await this.context.vault.get(ISSUANCES, id);
    await this.context.vault.transact(async (tx) => {
      tx.delete(ISSUANCES, id);
      await noteRemoved(tx, 'issuance', id, FOR_GOOD);
    });
    if (issuance) await this.context.keys.delete(issuance.dpopKey.keyId);
  }

  #dpop({ dpopKey }: Issuance): Signer {
    return this.context.keys.signer(dpopKey);
  }
}
