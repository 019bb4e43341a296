import { hasCode } from '../../base/errors.ts';
import { unique } from '../../base/lists.ts';
import { Mutex } from '../../base/mutex.ts';
import { createSignInToken } from '../../credentials/signers/sign-in.ts';
import type { Did } from '../../did/did.ts';
import { collection, type Transaction } from '../../vault/records.ts';
import { SessionValue } from '../../vault/store.ts';
import type { VaultOptions } from '../../vault/vault.ts';
import type { Activity } from '../journal/activity.ts';
import { noteAdded, noteRemoved } from '../core/decisions.ts';
import type { Context } from '../core/context.ts';
import type { Holders } from '../identities/holders.ts';
import { identityById, publishedDid } from '../identities/records.ts';
import { usePrivateDid } from './site-keys.ts';

export interface Connection {
  origin: string;
  did: Did;
  /** Absent when the site sees its own private DID. */
  identityId?: string;
  connectedAt: number;
}

export type IdentityListener = (origin: string, did: Did | null) => void;

/** What must be known about sites while the vault is locked. It is in memory only. */
interface WhileLocked {
  connected: string[];
  toDisconnect: string[];
}

export const CONNECTIONS = collection<Connection>('connections');

/** The DID that each connected site sees, by its origin. */
export type ConnectionSnapshot = Partial<Record<string, Did>>;

export const CONNECTION_SNAPSHOT: VaultOptions['snapshot'] = {
  collection: CONNECTIONS.name,
  async of(records): Promise<ConnectionSnapshot> {
    const connections = await records.list(CONNECTIONS);
    return Object.fromEntries(connections.map(({ origin, did }) => [origin, did]));
  },
};
const MAX_DEFERRED_DISCONNECTS = 200;

/** Which identity each site sees. */
export class Sites {
  readonly #whileLocked: SessionValue<WhileLocked>;
  readonly #mutex = new Mutex();

  constructor(
    private readonly context: Context,
    private readonly holders: Holders,
    private readonly activity: Activity,
    private readonly onIdentityChanged: IdentityListener,
  ) {
    this.#whileLocked = new SessionValue(context.sessionStore, 'sites');
  }

  async list(): Promise<Connection[]> {
    const connections = await this.context.vault.list(CONNECTIONS);
    return connections.sort((a, b) => b.connectedAt - a.connectedAt);
  }

  /** Undefined for a locked wallet too: a site cannot tell that from not being connected. */
  async connectionOf(origin: string): Promise<Connection | undefined> {
    try {
      return await this.context.vault.get(CONNECTIONS, origin);
    } catch (error) {
      if (hasCode(error, 'locked')) return undefined;
      throw error;
    }
  }

  /** Also while locked, for a site that was connected at the last unlock since the browser began. */
  async isConnected(origin: string): Promise<boolean> {
    if ((await this.context.vault.status()) === 'unlocked') {
      return (await this.connectionOf(origin)) !== undefined;
    }
    return (await this.#whileLocked.get())?.connected.includes(origin) ?? false;
  }

  /** Also switches the identity of a site that is connected. */
  async connect(origin: string, identityId?: string): Promise<Did> {
    const { vault, clock } = this.context;
    const previous = await this.connectionOf(origin);

    const did = await vault.transact(async (tx) => {
      const identity = identityId === undefined ? undefined : await identityById(tx, identityId);
      const chosen = identity ? publishedDid(identity) : await usePrivateDid(tx, origin);
      if (chosen === previous?.did) return chosen;

      tx.put(CONNECTIONS, origin, { origin, did: chosen, identityId, connectedAt: clock() });
      await noteAdded(tx, 'connection', origin, clock());
      const connection = { origin, did: chosen, identityName: identity?.name };
      this.activity.record(tx, 'connection', { kind: 'connected', ...connection });
      return chosen;
    });

    await this.#rememberConnected();
    if (did !== previous?.did) this.onIdentityChanged(origin, did);
    return did;
  }

  async signIn(
    origin: string,
    nonce: string,
    identityId?: string,
  ): Promise<{ did: Did; token: string }> {
    const { vault, clock } = this.context;
    // The signer first: an identity that cannot sign in must not be revealed to the site.
    const signer = await this.holders.signerFor(
      identityId === undefined
        ? await usePrivateDid(vault, origin)
        : publishedDid(await identityById(vault, identityId)),
    );
    const token = await createSignInToken(signer, { audience: origin, nonce, now: clock() });
    const did = await this.connect(origin, identityId);
    await vault.transact((tx) => {
      this.activity.record(tx, 'connection', { kind: 'signed-in', origin, did });
    });
    return { did, token };
  }

  /** While the vault is locked, the wish is kept until it opens. */
  async disconnect(origin: string): Promise<void> {
    const { vault } = this.context;
    if ((await vault.status()) !== 'unlocked') {
      return this.#change(async ({ connected, toDisconnect }) => ({
        connected: connected.filter((other) => other !== origin),
        toDisconnect: unique([...toDisconnect, origin]).slice(0, MAX_DEFERRED_DISCONNECTS),
      }));
    }
    if (!(await this.connectionOf(origin))) return;

    await vault.transact(async (tx) => {
      await this.#remove(tx, origin);
      this.activity.record(tx, 'connection', { kind: 'disconnected', origin });
    });
    await this.#rememberConnected();
    this.onIdentityChanged(origin, null);
  }

  /** Ends the connections that show an identity, together with another change to the vault. */
  async disconnectIdentity(
    identityId: string,
    alongside: (tx: Transaction) => Promise<void>,
  ): Promise<void> {
    const affected = (await this.list()).filter((site) => site.identityId === identityId);
    await this.context.vault.transact(async (tx) => {
      await alongside(tx);
      for (const { origin } of affected) await this.#remove(tx, origin);
    });
    await this.#rememberConnected();
    for (const { origin } of affected) this.onIdentityChanged(origin, null);
  }

  /** Tells the sites whose connection a task changes, as a merge can. */
  async announcingChanges<Result>(task: () => Promise<Result>): Promise<Result> {
    const isOpen = (await this.context.vault.status()) === 'unlocked';
    const before = isOpen ? await this.list() : [];
    const result = await task();
    for (const { origin, did } of before) {
      const now = await this.connectionOf(origin);
      if (now?.did !== did) this.onIdentityChanged(origin, now?.did ?? null);
    }
    return result;
  }

  async afterUnlock(): Promise<void> {
    const { toDisconnect = [] } = (await this.#whileLocked.get()) ?? {};
    for (const origin of toDisconnect) await this.disconnect(origin);
    await this.#change(async () => ({ connected: await this.#origins(), toDisconnect: [] }));
  }

  async #remove(tx: Transaction, origin: string): Promise<void> {
    const { connectedAt = 0 } = (await tx.get(CONNECTIONS, origin)) ?? {};
    tx.delete(CONNECTIONS, origin);
    await noteRemoved(tx, 'connection', origin, Math.max(this.context.clock(), connectedAt));
  }

  #rememberConnected(): Promise<void> {
    return this.#change(async (state) => ({ ...state, connected: await this.#origins() }));
  }

  async #origins(): Promise<string[]> {
    return (await this.list()).map(({ origin }) => origin);
  }

  #change(edit: (state: WhileLocked) => Promise<WhileLocked>): Promise<void> {
    return this.#mutex.run(async () => {
      const state = (await this.#whileLocked.get()) ?? { connected: [], toDisconnect: [] };
      await this.#whileLocked.set(await edit(state));
    });
  }
}
