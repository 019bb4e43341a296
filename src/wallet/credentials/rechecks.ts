import { hasCode } from '../../base/errors.ts';
import { inParallel } from '../../base/in-parallel.ts';
import { Mutex } from '../../base/mutex.ts';
import { HOUR, MINUTE, SECOND } from '../../base/time.ts';
import { verdictOf } from '../../credentials/core/checks.ts';
import type { VerifyContext } from '../../credentials/core/format.ts';
import { checkCredential } from '../../credentials/verification/verify.ts';
import type { Context } from '../core/context.ts';
import { type Judgement, noteJudgement } from './catalogue-pages.ts';
import { readCatalogue } from './catalogue.ts';
import { isOutdated, readStored, RULES_VERSION } from './judging-rules.ts';
import { credentialById, type CredentialRecord, CREDENTIALS } from './records.ts';
import type { Trust } from './trust.ts';

const STALE_AFTER = 6 * HOUR;
const AT_A_TIME = 20;
const CHECKED_AT_ONCE = 4;
/** A large wallet is judged in several goes. */
const LONGEST_GO = 20 * SECOND;
/** How long a person who is asked for a credential waits for that. */
const LONGEST_WAIT = 5 * SECOND;

/** Keeps the stored verdicts up to date: with issuers' news, and with Tessera's own rules. */
export class Rechecks {
  readonly #oneGoAtATime = new Mutex();

  constructor(
    private readonly context: Context,
    private readonly trust: Trust,
  ) {}

  async one(id: string): Promise<void> {
    const { vault, formats } = this.context;
    const judgement = await this.#judge(await credentialById(vault, id));
    if (judgement) await vault.transact((tx) => noteJudgement(tx, id, judgement, formats));
  }

  /** A few at a time, longest unchecked first, since each may tell an issuer's host of us. */
  async stale(): Promise<void> {
    const { clock } = this.context;
    await this.outdated(MINUTE);
    const stale = await readCatalogue(this.context, (catalogue) =>
      catalogue.checkedBefore(clock() - STALE_AFTER, AT_A_TIME),
    );
    await this.#all(stale.map(({ id }) => id));
  }

  /** Those that older rules judged. After an attempt that failed, one waits for `pause`. */
  outdated(pause = STALE_AFTER): Promise<void> {
    const { clock } = this.context;
    return this.#oneGoAtATime.run(async () => {
      const start = clock();
      while (clock() - start < LONGEST_GO) {
        const due = await readCatalogue(this.context, (it) =>
          it.outdated(start - pause, AT_A_TIME),
        );
        await this.#all(due.map(({ id }) => id));
        if (due.length < AT_A_TIME) return;
      }
    });
  }

  /** Whatever the query: were only its matches checked, a site that issued one would notice. */
  async beforeOffering(): Promise<void> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const timeUp = new Promise((resolve) => (timer = setTimeout(resolve, LONGEST_WAIT)));
    try {
      await Promise.race([this.outdated(MINUTE), timeUp]);
    } catch (error) {
      // On a full disk, the credentials that need no new verdict can still be offered.
      if (!hasCode(error, 'storage')) throw error;
    } finally {
      clearTimeout(timer);
    }
  }

  async #all(ids: string[]): Promise<void> {
    if (ids.length === 0) return;
    const { vault, formats } = this.context;
    const judge = async (id: string): Promise<[string, Judgement | undefined]> => {
      const record = await vault.get(CREDENTIALS, id);
      return [id, record ? await this.#judge(record) : {}];
    };
    const judgements = await inParallel(ids, judge, CHECKED_AT_ONCE);
    await vault.transact(async (tx) => {
      for (const [id, judgement] of judgements)
        if (judgement) await noteJudgement(tx, id, judgement, formats);
    });
  }

  /** Undefined when what is stored says more than this attempt could. */
  async #judge(record: CredentialRecord): Promise<Judgement | undefined> {
    const { encoded, source, site = source, checks: before } = record;
    const now = this.context.clock();
    const judged = { checkedAt: now, rulesVersion: RULES_VERSION, triedAt: undefined };
    const read = readStored(encoded, this.context.formats);
    if (read.kind === 'unreadable') return { ...judged, checks: [read.check] };

    const { context, wasCutOff } = watchingReach(await this.trust.verifyContext(site));
    const checks = await checkCredential(read, context);
    if (verdictOf(checks) === 'unknown') {
      // Being offline must not turn a revoked credential into one that is merely unchecked.
      const isWithdrawn = before.some(({ status }) => status !== undefined);
      if (!isOutdated(record) && isWithdrawn) return undefined;
      // Nor is it a judgement, though it takes nothing from one that could never be checked.
      const isUnjudged = isOutdated(record) && wasCutOff() && verdictOf(before) !== 'unknown';
      if (isWithdrawn || isUnjudged) return { triedAt: now };
    }
    return { ...judged, checks, summary: read.summary };
  }
}

/** Tells a check that could not reach someone from one that met something it does not know. */
function watchingReach(inner: VerifyContext): { context: VerifyContext; wasCutOff: () => boolean } {
  let isCutOff = false;
  const context: VerifyContext = {
    ...inner,
    fetchOutside: (url, request) =>
      inner.fetchOutside(url, request).catch((error: unknown) => {
        isCutOff = true;
        throw error;
      }),
    resolver: {
      async resolve(did) {
        const result = await inner.resolver.resolve(did);
        isCutOff ||= result.didResolutionMetadata.error === 'unreachable';
        return result;
      },
    },
  };
  return { context, wasCutOff: () => isCutOff };
}
