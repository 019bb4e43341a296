import { create } from 'zustand';
import type { Intent, IntentOf } from '../../../src/wallet/writes/kinds/index.ts';

export interface Write {
  intent: Intent;
  /** The screen's title and the label of its button. */
  verb: string;
  lead?: string;
  /** By default, the identity that the write is for. */
  doneRoute?: string;
}

interface WriteFlow {
  write?: Write;
  end: () => void;
}

/** The ledger write under review. It covers the screen that began it. */
export const useWriteFlow = create<WriteFlow>((set) => ({ end: () => set({ write: undefined }) }));

export function beginWrite(write: Write): void {
  useWriteFlow.setState({ write });
}

export function beginControlChange(
  verb: string,
  fields: Omit<IntentOf<'changeControl'>, 'kind'>,
): void {
  beginWrite({
    intent: { kind: 'changeControl', ...fields },
    verb,
    doneRoute: `/identities/${fields.identityId}/control`,
  });
}
