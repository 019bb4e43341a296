import { MINUTE } from '../../base/time.ts';
import { linkedOrigins } from '../../credentials/verification/domain-linkage.ts';
import { type Change, changesBetween, keysOf, type KeySummary } from '../../did/changes.ts';
import { actsAs, type Role, ROLES } from '../../did/control.ts';
import type { Did } from '../../did/did.ts';
import type { DidDocument } from '../../did/document.ts';
import {
  accountControlOf,
  controllingUseOf,
  type DidMethod,
  isEditable,
  isOffline,
  ledgerOf,
  lifecycleOf,
} from '../../did/method.ts';
import type { Context } from '../core/context.ts';
import { revocationListOf } from './revocation-list.ts';
import { isUnderWay, statusOf, type WriteStatus, writesFor } from '../outbox/records.ts';
import type { ChainCache } from './chain-cache.ts';
import { type ControlView, controlView } from './control-view.ts';
import type { PreviewedStep } from './draft-preview.ts';
import type { Drafts } from './drafts.ts';
import type { Holders } from './holders.ts';
import { hostingOf, type HostingView } from './hosting.ts';
import { type KeyOrigin, Keyring } from './keyring.ts';
import { type MethodInfo, methodInfo } from './method-info.ts';
import {
  type ChainState,
  DRAFTS,
  IDENTITIES,
  identityById,
  type IdentityRecord,
} from './records.ts';

const STALE_AFTER = 10 * MINUTE;

type IdentityState = 'unpublished' | 'active' | 'deactivated' | 'gone';

/** What the UI may offer for an identity. */
interface Abilities {
  edit: boolean;
  revoke: boolean;
  deactivate: boolean;
  reactivate: boolean;
  delete: boolean;
  changeControl: boolean;
  history: boolean;
}

export interface IdentitySummary {
  id: string;
  name: string;
  did?: Did;
  /** Absent when its network has been removed from the settings. */
  method?: MethodInfo;
  state: IdentityState;
  watched: boolean;
  unpublishedSteps: number;
  canSignIn: boolean;
}

export interface KeyView extends KeySummary {
  /** Absent when the private key is not in this wallet. */
  origin?: KeyOrigin;
}

export interface IdentityDetail extends IdentitySummary {
  /** With the draft applied. */
  document?: DidDocument;
  published?: DidDocument;
  keys: KeyView[];
  steps: PreviewedStep[];
  changes: Change[];
  isCarriedOver: boolean;
  control?: ControlView;
  freshness?: { checkedAt: number; stale: boolean; problem?: string };
  hosting?: HostingView;
  /** Why there is no document. */
  absence?: string;
  pendingWrite?: WriteStatus;
  /** The origins that its published document claims. */
  websites: string[];
  hasRevocationList: boolean;
  can: Abilities & { issue: boolean };
}

/** Identities as the UI shows them, from what is stored and without the network. */
export class IdentityViews {
  constructor(
    private readonly context: Context,
    private readonly cache: ChainCache,
    private readonly drafts: Drafts,
    private readonly holders: Holders,
  ) {}

  async list(): Promise<IdentitySummary[]> {
    const identities = await this.context.vault.list(IDENTITIES);
    identities.sort((a, b) => a.createdAt - b.createdAt);
    return Promise.all(identities.map((identity) => this.#summary(identity)));
  }

  async detail(id: string): Promise<IdentityDetail> {
    const identity = await identityById(this.context.vault, id);
    const summary = await this.#summary(identity);
    const method = await this.context.networks.findMethod(identity.methodId);
    const state = identity.did && (await this.cache.get(identity.did));
    const preview = await this.drafts.preview(identity);
    const document = preview?.result ?? state?.resolved?.document;
    const accounts = await this.context.accounts.on(ledgerOf(method));
    const control = state?.control && controlView(state.control, accounts, preview?.base);
    const pending = (await writesFor(this.context.vault, id)).find(isUnderWay);
    const roles = await this.#rolesIn(identity, method, state, control);

    return {
      ...summary,
      document,
      published: state?.resolved?.document,
      keys: document ? await this.#keys(document) : [],
      steps: preview?.steps ?? [],
      changes: preview ? changesBetween(preview.base, preview.result) : [],
      isCarriedOver: preview?.isCarriedOver ?? false,
      control,
      freshness: state && !(method && isOffline(method)) ? this.#freshness(state) : undefined,
      hosting: await hostingOf(summary, method, state, document),
      absence: state?.absence?.message,
      pendingWrite: pending && statusOf(pending),
      websites: state?.resolved ? linkedOrigins(state.resolved.document) : [],
      hasRevocationList: revocationListOf(state?.resolved?.document) !== undefined,
      can: {
        ...abilitiesOf(summary.state, method, roles),
        issue: await this.holders.canSignFor(identity.did, 'assertionMethod'),
      },
    };
  }

  async #summary(identity: IdentityRecord): Promise<IdentitySummary> {
    const { id, name, did, watched } = identity;
    const method = await this.context.networks.findMethod(identity.methodId);
    return {
      id,
      name,
      did,
      watched,
      method: method && methodInfo(method),
      state: did ? stateOf(await this.cache.get(did), method) : 'unpublished',
      unpublishedSteps: (await this.context.vault.get(DRAFTS, id))?.steps.length ?? 0,
      canSignIn: await this.holders.canSignFor(did),
    };
  }

  async #rolesIn(
    { watched }: IdentityRecord,
    method?: DidMethod,
    state?: ChainState,
    control?: ControlView,
  ): Promise<readonly Role[]> {
    if (control) {
      const own = control.controllers.filter(({ accountName }) => accountName !== undefined);
      return ROLES.filter((role) => own.some((controller) => actsAs(role, controller)));
    }
    const use = controllingUseOf(method);
    if (!use || !state?.resolved) return watched ? [] : ROLES;
    const signer = await new Keyring(this.context.vault).signerFor(state.resolved.document, use);
    return signer ? ROLES : [];
  }

  #keys(document: DidDocument): Promise<KeyView[]> {
    const keyring = new Keyring(this.context.vault);
    return Promise.all(
      keysOf(document).map(async (key) => ({ ...key, origin: await keyring.originOf(key.method) })),
    );
  }

  #freshness({ checkedAt, problem }: ChainState): IdentityDetail['freshness'] {
    const stale = problem !== undefined || this.context.clock() - checkedAt > STALE_AFTER;
    return { checkedAt, problem, stale };
  }
}

function stateOf(state?: ChainState, method?: DidMethod): IdentityState {
  if (!state?.resolved) return lifecycleOf(method, 'hosted') ? 'unpublished' : 'gone';
  return state.resolved.metadata.deactivated ? 'deactivated' : 'active';
}

function abilitiesOf(
  state: IdentityState,
  method: DidMethod | undefined,
  roles: readonly Role[],
): Abilities {
  const [writes, governs] = [roles.includes('stateController'), roles.includes('governor')];
  const onLedger = lifecycleOf(method, 'ledger');
  const exists = state === 'active' || state === 'deactivated';
  const isOpen = writes && method !== undefined && (state === 'active' || state === 'unpublished');
  return {
    edit: isOpen && isEditable(method),
    revoke: isOpen && method.profile.revocationBitmap !== undefined,
    deactivate: writes && onLedger !== undefined && state === 'active',
    reactivate: writes && onLedger?.canReactivate === true && state === 'deactivated',
    delete: governs && onLedger?.delete !== undefined && exists,
    changeControl: governs && accountControlOf(method) !== undefined && exists,
    history: method?.history !== undefined && state !== 'unpublished',
  };
}
