import * as v from 'valibot';
import { hostOf } from '../../base/display/text.ts';
import { textSchema } from '../../base/schema.ts';
import { applyUpdates } from '../../did/apply-updates.ts';
import { actsAs, type Control } from '../../did/control.ts';
import type { Did } from '../../did/did.ts';
import { absoluteId, type DidDocument } from '../../did/document.ts';
import { type DidMethod, ledgerOf, lifecycleOf } from '../../did/method.ts';
import { updateSchema } from '../../did/update.ts';
import type { Context } from '../core/context.ts';
import type { Credentials } from '../credentials/credentials.ts';
import { activeDocumentOf, type ChainCache } from '../identities/chain-cache.ts';
import type { Drafts } from '../identities/drafts.ts';
import { type ChainState, identityById, type IdentityRecord } from '../identities/records.ts';
import type { Issuer } from '../issuing/issuer.ts';
import { CONNECTIONS } from '../sites/sites.ts';
import type { Intent } from '../writes/kinds/index.ts';
import type { Effect } from '../writes/plan.ts';
import type { Outlook } from './consequence.ts';
import { factsOf, heldAmong, signedBy } from './facts.ts';
import {
  consequencesOf,
  consequencesOfRemoval,
  type Dependents,
  type DocumentFacts,
} from './rules.ts';

/** What a person can be about to do to an identity, short of a ledger write. */
export const actionSchema = v.variant('kind', [
  /** These two are steps on top of the draft. */
  v.object({ kind: v.literal('rotate'), fragment: textSchema(256) }),
  v.object({ kind: v.literal('edit'), updates: v.array(updateSchema) }),
  v.object({ kind: v.literal('publish-draft') }),
  v.object({ kind: v.literal('remove') }),
]);

export type Action = v.InferOutput<typeof actionSchema>;

interface Subject {
  identity: IdentityRecord;
  did: Did;
  method?: DidMethod;
  state?: ChainState;
}

const NOTHING: Outlook = { consequences: [] };

/** Works out what an action would end, so that the person is told before they agree to it. */
export class Consequences {
  constructor(
    private readonly context: Context,
    private readonly cache: ChainCache,
    private readonly drafts: Drafts,
    private readonly credentials: Credentials,
    private readonly issuer: Issuer,
  ) {}

  async ofAction(identityId: string, action: Action): Promise<Outlook> {
    const subject = await this.#subject(identityId);
    if (!subject) return NOTHING;
    if (action.kind === 'remove') {
      const now = await this.#facts(subject, activeDocumentOf(subject.state));
      return { consequences: consequencesOfRemoval(now, await this.#dependents(subject)) };
    }

    const draft = await this.drafts.preview(subject.identity);
    if (!draft) return NOTHING;
    const { base, result } = draft;
    const before = await this.#facts(subject, action.kind === 'publish-draft' ? base : result);
    const edited = action.kind === 'edit' ? applyUpdates(result, action.updates) : result;
    const after =
      action.kind === 'rotate'
        ? withSuccessorOf(absoluteId(result, `#${action.fragment}`), before)
        : await this.#facts(subject, edited);
    return { consequences: consequencesOf({ before, after }, await this.#dependents(subject)) };
  }

  /** For a write that has just been planned, so that the stored state is the ledger's. */
  async ofWrite(intent: Intent, effect: Effect): Promise<Outlook> {
    const subject = 'identityId' in intent ? await this.#subject(intent.identityId) : undefined;
    if (!subject) return NOTHING;
    const { state, method } = subject;
    const { kind } = effect;
    // Deleting a deactivated identity ends what reactivating it would have brought back.
    const dormant = kind === 'deletion' ? state?.lastActive : undefined;
    const document = activeDocumentOf(state) ?? dormant;
    if (!document || kind === 'proposal-removal') return NOTHING;

    const losesControl = effect.irreversible === 'gives-up-control';
    const endsIdentity = kind === 'deletion' || kind === 'deactivation';
    const changed = 'document' in effect ? effect.document : undefined;
    const transition = {
      before: await this.#facts(subject, document),
      after: endsIdentity ? undefined : await this.#facts(subject, changed ?? document),
      losesControl,
      losesWriting:
        kind === 'control'
          ? (await this.#mayWrite(subject, effect.before)) &&
            !(await this.#mayWrite(subject, effect.after))
          : losesControl,
    };
    return {
      consequences: consequencesOf(transition, await this.#dependents(subject)),
      isProposed: intent.kind === 'proposal' && intent.act === 'approve',
      isReversible:
        kind === 'deactivation' && lifecycleOf(method, 'ledger')?.canReactivate === true,
    };
  }

  /** Undefined before it has a DID, when nothing can depend on it. */
  async #subject(identityId: string): Promise<Subject | undefined> {
    const identity = await identityById(this.context.vault, identityId);
    const { did, methodId } = identity;
    if (!did) return undefined;
    const method = await this.context.networks.findMethod(methodId);
    return { identity, did, method, state: await this.cache.get(did) };
  }

  #facts({ did, method }: Subject, document: DidDocument = { id: did }): Promise<DocumentFacts> {
    return factsOf(document, method, this.context.vault);
  }

  async #dependents({ identity, did }: Subject): Promise<Dependents> {
    const [connections, cards, register] = await Promise.all([
      this.context.vault.list(CONNECTIONS),
      this.credentials.list(),
      this.issuer.lenientRegister(did),
    ]);
    return {
      did,
      sites: connections
        .filter(({ identityId }) => identityId === identity.id)
        .map(({ origin }) => hostOf(origin))
        .sort(),
      held: heldAmong(cards),
      signed: signedBy(did, register, cards, this.context.clock()),
    };
  }

  async #mayWrite({ method }: Subject, { controllers }: Control): Promise<boolean> {
    const own = await this.context.accounts.on(ledgerOf(method));
    return controllers.some(
      (it) => actsAs('stateController', it) && own.some(({ address }) => address === it.address),
    );
  }
}

/** The new key is made only once the person agrees. It will have another name and the same uses. */
function withSuccessorOf(keyId: string, document: DocumentFacts): DocumentFacts {
  const successor = { id: 'successor', material: 'successor', isHeld: true, keyDids: [] };
  const keys = document.keys.map((key) => (key.id === keyId ? { ...key, ...successor } : key));
  return { ...document, keys };
}
