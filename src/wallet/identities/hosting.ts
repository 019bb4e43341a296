import { type DidDocument, methodsOf, withFragment } from '../../did/document.ts';
import { saltOf } from '../../did/method-key.ts';
import type { HostedFile } from '../../did/lifecycle.ts';
import { type DidMethod, lifecycleOf } from '../../did/method.ts';
import type { Transaction } from '../../vault/records.ts';
import { type DraftKey, isGenerated, mapDraftKeys } from './draft-keys.ts';
import { stepsIn } from './draft-preview.ts';
import { storeDraft } from './draft-store.ts';
import { Keyring } from './keyring.ts';
import { type ChainState, DRAFTS } from './records.ts';

export interface HostingView {
  /** What the person's server must serve for the draft to be published. */
  files: HostedFile[];
  status: 'published' | 'out-of-date' | 'unchecked';
  /** The site gave no document, so the file starts from one that may since have been replaced. */
  isFromMemory: boolean;
}

export async function hostingOf(
  { watched, unpublishedSteps }: { watched: boolean; unpublishedSteps: number },
  method?: DidMethod,
  state?: ChainState,
  document?: DidDocument,
): Promise<HostingView | undefined> {
  const hosted = lifecycleOf(method, 'hosted');
  if (!hosted || !document || watched) return undefined;
  const status = statusOf(state, unpublishedSteps);
  const isFromMemory =
    state?.lastActive !== undefined && (status === 'unchecked' || !state.resolved);
  return { files: await hosted.files(document), status, isFromMemory };
}

function statusOf(state: ChainState | undefined, steps: number): HostingView['status'] {
  if (!state || state.problem !== undefined) return 'unchecked';
  return state.resolved && steps === 0 ? 'published' : 'out-of-date';
}

/** The person may have gone on editing after saving the file, so later steps stay in the draft. */
export async function dropServedSteps(
  tx: Transaction,
  identityId: string,
  served: DidDocument,
): Promise<void> {
  const draft = await tx.get(DRAFTS, identityId);
  if (!draft) return;
  const done = stepsIn(await mapDraftKeys(draft, (key) => asServed(tx, key, served)), served);
  if (done > 0) await storeDraft(tx, identityId, { base: served, steps: draft.steps.slice(done) });
}

/** A restored draft has fresh keys. Its step is done if the site serves the key that it had before. */
async function asServed(tx: Transaction, key: DraftKey, served: DidDocument): Promise<DraftKey> {
  const method = withFragment(served, methodsOf(served), key.fragment);
  const publicKeyJwk = method?.publicKeyJwk;
  if (!method || !publicKeyJwk || publicKeyJwk.crv !== key.publicKeyJwk.crv) return key;
  const isOurs = (await isGenerated(tx, key)) && (await new Keyring(tx).originOf(method));
  return isOurs ? { ...key, publicKeyJwk, salt: saltOf(method) } : key;
}
