/** What is stored of a write, to tell of it later. A member may be added, and none may change. */
import type { Amount, Currency } from '../../base/display/amounts.ts';
import type { Change } from '../../did/changes.ts';
import type { ProposalAct } from '../../did/control.ts';
import type { Stamped } from '../timestamps/receipt.ts';

export interface ChangedPart extends Pick<Change, 'part' | 'name'> {
  how: 'added' | 'changed' | 'removed';
}

/** A credential in the issuer's register. */
export interface IssuedName {
  title: string;
  subject: string;
}

/** `name` is the identity's when the write was signed. */
export type IdentityWriteSummary = { name: string; changes: ChangedPart[] } & (
  | { kind: 'publish'; creates: boolean }
  | { kind: 'update' | 'deactivate' | 'reactivate' | 'delete' | 'changeControl' }
  | { kind: 'revocation'; revoked: IssuedName[]; restored: IssuedName[] }
  | { kind: 'proposal'; act: ProposalAct }
);

export type WriteSummary =
  | IdentityWriteSummary
  /** Version 1 of the vault did not keep the amount. */
  | { kind: 'send'; to: string; amount?: Amount; currency?: Currency }
  | { kind: 'timestamp'; stamped: Stamped }
  /** A cancellation. A faster twin has the summary of the write that it replaces. */
  | { kind: 'replace'; cancels?: NamedWrite };

/** Enough to name a write, at a time when its identity may have been renamed or removed. */
export interface NamedWrite {
  summary: WriteSummary;
  identity?: { name: string; isPublished: boolean };
}

/** What the person agreed to. Release 0.1.0 stored its title and details as words. */
export type WriteDescription =
  | { summary: WriteSummary; network: string; proposes: boolean }
  | { title: string; details: string[] };

export function changedParts(changes: Change[]): ChangedPart[] {
  return changes.map(({ part, name, before, after }) => ({
    part,
    name,
    how: before === undefined ? 'added' : after === undefined ? 'removed' : 'changed',
  }));
}
