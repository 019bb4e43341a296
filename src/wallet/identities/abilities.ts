import type { Role } from '../../did/control.ts';
import { accountControlOf, type DidMethod, isEditable, lifecycleOf } from '../../did/method.ts';

export type IdentityState = 'unpublished' | 'active' | 'deactivated' | 'gone';

/** What the UI may offer for an identity. */
export interface Abilities {
  edit: boolean;
  revoke: boolean;
  deactivate: boolean;
  reactivate: boolean;
  delete: boolean;
  changeControl: boolean;
  history: boolean;
}

export function abilities(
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
