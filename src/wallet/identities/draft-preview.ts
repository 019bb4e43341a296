import { hasCode } from '../../base/errors.ts';
import { sameJson } from '../../base/json.ts';
import { applyUpdates } from '../../did/apply-updates.ts';
import { changesBetween } from '../../did/changes.ts';
import type { DidDocument } from '../../did/document.ts';
import { carryOver } from '../../did/carry-over.ts';
import type { Records } from '../../vault/records.ts';
import { type Draft, DRAFTS, type DraftStep } from './records.ts';

export interface PreviewedStep extends DraftStep {
  /** Why the step no longer fits the document. It is left out of the result until it is undone. */
  problem?: string;
}

export interface DraftPreview {
  base: DidDocument;
  result: DidDocument;
  steps: PreviewedStep[];
  /** Whether the published document has changed since the steps were written. */
  isCarriedOver: boolean;
}

/** Applies a draft to the current document, whichever document it was written for. */
export function previewDraft(base: DidDocument, draft: Draft | undefined): DraftPreview {
  if (!draft) return { base, result: base, steps: [], isCarriedOver: false };

  let result = base;
  const steps = draft.steps.map((step): PreviewedStep => {
    const updates = step.updates.map((update) => carryOver(update, draft.base, base));
    try {
      result = applyUpdates(result, updates);
      return { id: step.id, updates };
    } catch (error) {
      if (!hasCode(error, 'invalid-update')) throw error;
      return { id: step.id, updates, problem: error.message };
    }
  });
  return { base, result, steps, isCarriedOver: !sameJson(draft.base, base) };
}

export async function draftedDocuments(records: Records): Promise<DidDocument[]> {
  return (await records.list(DRAFTS)).map((draft) => previewDraft(draft.base, draft).result);
}

/** How many of a draft's first steps it takes to give this document. Zero if no number does. */
export function stepsIn(draft: Draft, document: DidDocument): number {
  const gives = (_: DraftStep, index: number): boolean => {
    const steps = draft.steps.slice(0, index + 1);
    const { result } = previewDraft(draft.base, { ...draft, steps });
    return changesBetween(result, document).length === 0;
  };
  return draft.steps.findLastIndex(gives) + 1;
}
