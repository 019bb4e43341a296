import { hasCode, TesseraError } from '../../base/errors.ts';
import { guardedFetch, type GuardPolicy, type OutsideFetch } from '../../base/guarded-fetch.ts';
import { isLoopback, parseUrl } from '../../base/http.ts';
import { DAY } from '../../base/time.ts';
import type { ListCache, VerifyContext } from '../../credentials/core/format.ts';
import type { TrustAnchor } from '../../credentials/x509/index.ts';
import { collection } from '../../vault/records.ts';
import { noteAdded, noteListChange, noteRemoved } from '../core/decisions.ts';
import type { Context } from '../core/context.ts';
import { changeSettings, readSettings } from '../core/settings.ts';

export type { TrustAnchor };

interface CachedList {
  url: string;
  body: string;
  fetchedAt: number;
}

export const ANCHORS = collection<TrustAnchor>('trust-anchors');
export const STATUS_LISTS = collection<CachedList>('status-lists');

/** What the person trusts, and with it the context in which everything is verified. */
export class Trust {
  constructor(private readonly context: Context) {}

  /** `origin` is the site that the thing to verify came from, if it came from one. */
  async verifyContext(origin?: string): Promise<VerifyContext> {
    const fetchOutside = guardedFetch(this.context.fetch, await this.policy(origin));
    return {
      formats: this.context.formats,
      resolver: await this.context.networks.resolver(fetchOutside),
      fetchOutside,
      at: this.context.clock(),
      trustAnchors: (await this.anchors()).map(({ pem }) => pem),
      listCache: this.#listCache(),
    };
  }

  /** For a locked wallet too, which then knows of no networks, hosts or anchors. */
  async contextEvenIfLocked(origin: string): Promise<VerifyContext> {
    try {
      return await this.verifyContext(origin);
    } catch (error) {
      if (!hasCode(error, 'locked')) throw error;
      const fetchOutside = guardedFetch(this.context.fetch, { allowLoopback: isLocal(origin) });
      return this.#withoutVault(fetchOutside);
    }
  }

  /** Reaches nothing and reads nothing, so its verdicts reveal nothing about the wallet. */
  offlineContext(): VerifyContext {
    return this.#withoutVault(() =>
      Promise.reject(new TesseraError('unreachable', 'Nothing is fetched yet.')),
    );
  }

  async policy(origin?: string): Promise<GuardPolicy> {
    const { allowedHosts } = await readSettings(this.context.vault);
    return { allowedHosts, allowLoopback: isLocal(origin) };
  }

  async allowHosts(typed: string[]): Promise<void> {
    const allowedHosts = typed.map((text) => {
      const url = parseUrl(text.includes('://') ? text : `https://${text}`);
      if (!url || url.hostname.includes('*')) {
        throw new TesseraError('invalid-input', `"${text}" is not a host name.`, { host: text });
      }
      return url.host;
    });
    await this.context.vault.transact(async (tx) => {
      const { allowedHosts: before } = await readSettings(tx);
      await changeSettings(tx, { allowedHosts });
      await noteListChange(tx, 'host', { before, after: allowedHosts }, this.context.clock());
    });
  }

  anchors(): Promise<TrustAnchor[]> {
    return this.context.vault.list(ANCHORS);
  }

  async addAnchors(text: string): Promise<void> {
    const { readCertificates } = await import('../../credentials/x509/index.ts');
    const anchors = await readCertificates(text);
    await this.context.vault.transact(async (tx) => {
      for (const anchor of anchors) {
        tx.put(ANCHORS, anchor.fingerprint, anchor);
        await noteAdded(tx, 'anchor', anchor.fingerprint, this.context.clock());
      }
    });
  }

  removeAnchor(fingerprint: string): Promise<void> {
    return this.context.vault.transact(async (tx) => {
      tx.delete(ANCHORS, fingerprint);
      await noteRemoved(tx, 'anchor', fingerprint, this.context.clock());
    });
  }

  #withoutVault(fetchOutside: OutsideFetch): VerifyContext {
    const { formats, networks, clock } = this.context;
    const resolver = networks.resolverWithoutLedgers(fetchOutside);
    return { formats, resolver, fetchOutside, at: clock() };
  }

  #listCache(): ListCache {
    const { vault, clock, monitor } = this.context;
    return {
      now: clock,
      async get(url) {
        const cached = await vault.get(STATUS_LISTS, url);
        monitor.noteLookUp('status-list', cached !== undefined);
        return cached;
      },
      set: (url, body) =>
        vault.transact(async (tx) => {
          for (const old of await tx.list(STATUS_LISTS)) {
            if (clock() - old.fetchedAt > DAY) tx.delete(STATUS_LISTS, old.url);
          }
          tx.put(STATUS_LISTS, url, { url, body, fetchedAt: clock() });
        }),
    };
  }
}

function isLocal(origin: string | undefined): boolean {
  return isLoopback(parseUrl(origin ?? '')?.hostname ?? '');
}
