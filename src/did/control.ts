import type { DidDocument } from './document.ts';

/** Whom the ledger obeys. This is not the document's `controller` property, which binds no one. */
export interface Control {
  /** The total weight that must agree to a change. */
  threshold: number;
  controllers: Controller[];
  proposals: Proposal[];
}

/** On Stardust, one changes the document, and the other changes control and deletes. */
export const ROLES = ['stateController', 'governor'] as const;

export type Role = (typeof ROLES)[number];

export interface Controller {
  id: string;
  /** Absent when the right is held by a contract and not by an address. */
  address?: string;
  weight: number;
  /** Absent where every controller may do everything. */
  role?: Role;
}

export interface ControlChange {
  threshold?: number;
  add: { address: string; weight: number; role?: Role }[];
  remove: string[];
  reweigh: { id: string; weight: number }[];
}

export type ProposedAction =
  | { kind: 'update'; document: DidDocument }
  | { kind: 'deactivate' }
  | { kind: 'delete' }
  | { kind: 'changeControl'; change: ControlChange }
  /** Something that Tessera cannot show, and therefore never approves. */
  | { kind: 'unknown' };

/** A change that waits for enough controllers to agree. */
export interface Proposal {
  id: string;
  action: ProposedAction;
  votes: number;
  /** Controller ids. */
  voters: string[];
  /** An estimate: ledgers count expiry in their own periods. */
  expiresAt?: number;
  expired: boolean;
}

export const PROPOSAL_ACTS = ['approve', 'execute', 'remove'] as const;

export type ProposalAct = (typeof PROPOSAL_ACTS)[number];

export function actsAs(role: Role, controller: Controller): boolean {
  return (controller.role ?? role) === role;
}

export function totalWeight(controllers: { weight: number }[]): number {
  return controllers.reduce((sum, { weight }) => sum + weight, 0);
}

/** A controller that is being added has no id yet, so its address stands in. */
export function controlAfter(control: Control, change: ControlChange): Control {
  const kept = control.controllers
    .filter(({ id }) => !change.remove.includes(id))
    .map((controller) => ({
      ...controller,
      ...change.reweigh.find(({ id }) => id === controller.id),
    }));
  return {
    threshold: change.threshold ?? control.threshold,
    controllers: [
      ...kept,
      ...change.add.map((added) => ({
        id: added.role ? `${added.role} ${added.address}` : added.address,
        ...added,
      })),
    ],
    proposals: [],
  };
}
