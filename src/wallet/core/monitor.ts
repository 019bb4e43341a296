import type { Fetch } from '../../base/http.ts';
import { type Family, Metrics, type Sample } from '../../base/metrics.ts';
import { Mutex } from '../../base/mutex.ts';
import type { Clock } from '../../base/time.ts';
import type { Network } from '../../methods/networks.ts';
import { type SessionStore, SessionValue } from '../../vault/store.ts';

/** Labels take only words from the source code and numbers, never anything of the person's. */
export const FAMILIES = {
  tessera_task_seconds: { type: 'summary', help: 'Requests and background tasks of the worker.' },
  tessera_node_request_seconds: { type: 'summary', help: 'Requests to ledger nodes.' },
  tessera_cache_lookups_total: { type: 'counter', help: 'Look-ups in the caches.' },
  tessera_worker_starts_total: {
    type: 'counter',
    help: 'Starts of the worker that loaded the wallet.',
  },
  tessera_outbox_depth: { type: 'gauge', help: 'Signed writes that are not final yet.' },
  tessera_node_up: { type: 'gauge', help: 'Whether a node answered its latest request.' },
} satisfies Record<string, Family>;

export type MetricName = keyof typeof FAMILIES;

/** How a node did the last time that it was asked. */
export interface Contact {
  at: number;
  milliseconds: number;
  /** Absent when there was no reply. */
  status?: number;
}

export interface Observed {
  samples: Sample<MetricName>[];
  /** By the node's URL. */
  contacts: Record<string, Contact>;
}

export function isUp({ status }: Contact): boolean {
  return status !== undefined && status !== 429 && status < 500;
}

/** Counts in memory, and adds that to the browser session's totals when told to save. */
export class Monitor {
  readonly #metrics = new Metrics(FAMILIES);
  readonly #saved: SessionValue<Observed>;
  readonly #saving = new Mutex();
  #contacts: Observed['contacts'] = {};

  constructor(
    sessionStore: SessionStore,
    private readonly clock: Clock,
  ) {
    this.#saved = new SessionValue(sessionStore, 'diagnostics');
    this.#metrics.count('tessera_worker_starts_total');
  }

  timeTask<T>(task: string, work: () => T | Promise<T>): Promise<T> {
    return this.#metrics.time('tessera_task_seconds', { task }, work);
  }

  noteLookUp(cache: 'chain-state' | 'status-list', isHit: boolean): void {
    this.#metrics.count('tessera_cache_lookups_total', { cache, result: isHit ? 'hit' : 'miss' });
  }

  /** A `fetch` that notes the requests to these networks' nodes. */
  watching(networks: Network[], fetch: Fetch): Fetch {
    const nodes = networks
      .flatMap(({ ledger, urls }) => urls.map((url) => ({ ledger, url })))
      .sort((a, b) => b.url.length - a.url.length);

    return async (target, init) => {
      const node = nodes.find(({ url }) => `${target}/`.startsWith(url.replace(/\/?$/, '/')));
      const start = performance.now();
      let status: number | undefined;
      try {
        const response = await fetch(target, init);
        ({ status } = response);
        return response;
      } finally {
        const contact = { at: this.clock(), milliseconds: performance.now() - start, status };
        if (node) this.#noteContact(node, contact);
      }
    };
  }

  /** Gives the totals. What was counted after the last save is lost when the worker stops. */
  save(): Promise<Observed> {
    return this.#saving.run(async () => {
      const { samples = [], contacts } = (await this.#saved.get()) ?? {};
      for (const sample of samples) this.#metrics.add(sample);
      const totals = {
        samples: this.#metrics.drain(),
        contacts: { ...contacts, ...this.#contacts },
      };
      this.#contacts = {};
      await this.#saved.set(totals);
      return totals;
    });
  }

  #noteContact({ ledger, url }: { ledger: string; url: string }, contact: Contact): void {
    this.#contacts[url] = contact;
    const labels = { ledger, outcome: isUp(contact) ? 'ok' : 'failed' };
    this.#metrics.observe('tessera_node_request_seconds', labels, contact.milliseconds / 1000);
  }
}
