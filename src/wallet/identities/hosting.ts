import type { Did } from '../../did/did.ts';
import type { DidDocument } from '../../did/document.ts';
import type { DidMethod } from '../../did/method.ts';
import type { Transaction } from '../../vault/records.ts';
import { stepsIn } from './draft-preview.ts';
import { storeDraft } from './draft-store.ts';
import { type ChainState, DRAFTS } from './records.ts';

export interface HostingView {
  /** Where the document belongs. */
  url: string;
  status: 'published' | 'out-of-date' | 'unchecked';
}

export function hostingOf(
  { did, watched, unpublishedSteps }: { did?: Did; watched: boolean; unpublishedSteps: number },
  method?: DidMethod,
  state?: ChainState,
): HostingView | undefined {
  if (!did || watched || !method?.hosting) return undefined;
  return { url: method.hosting.urlOf(did), status: statusOf(state, unpublishedSteps) };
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
  const done = draft ? stepsIn(draft, served) : 0;
  if (!draft || done === 0) return;

  await storeDraft(tx, identityId, { base: served, steps: draft.steps.slice(done) });
}
