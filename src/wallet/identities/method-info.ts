import type { CurveName } from '../../crypto/curves.ts';
import type { Relationship } from '../../did/document.ts';
import type { LedgerKind } from '../../did/ledger.ts';
import { type DidMethod, isOffline } from '../../did/method.ts';
import type { MethodRegistry } from '../../did/registry.ts';

/** What a method declares, as plain data for the UI. */
export interface MethodInfo {
  id: string;
  name: string;
  network?: string;
  ledgerKind?: LedgerKind;
  /** For a method whose DID is a key: the types of key to choose from. */
  curves?: CurveName[];
  /** Set when its DID has no room for a salt, so that the phrase cannot give a new one's key. */
  needsBackup: boolean;
  /** Set when each account has one DID, which exists without being published. */
  isAccountDid: boolean;
  isHosted: boolean;
  hasFunds: boolean;
  hasTimestamps: boolean;
  canCreate: boolean;
  hasOneController?: boolean;
  namesEntries?: boolean;
  onlyUses?: Relationship[];
  caveat?: string;
  keyTypes?: CurveName[];
  controlledThrough?: Relationship;
  canReactivate: boolean;
}

export function methodInfo(method: DidMethod): MethodInfo {
  const { id, name, network, ledgerKind, funds, caveat, keyTypes, controlledThrough } = method;
  return {
    id,
    name,
    network,
    ledgerKind,
    caveat,
    keyTypes,
    controlledThrough,
    hasOneController: method.hasOneController,
    namesEntries: method.namesEntries,
    onlyUses: method.onlyUses,
    curves: isOffline(method) ? method.fromKey?.curves : undefined,
    needsBackup: isOffline(method) && !method.didOfSaltedKey,
    isAccountDid: method.fromKey !== undefined && funds !== undefined,
    isHosted: method.hosting !== undefined,
    hasFunds: funds !== undefined,
    hasTimestamps: method.timestamps !== undefined,
    canCreate: 'create' in method || (method.fromKey ?? method.hosting) !== undefined,
    canReactivate: method.canReactivate ?? false,
  };
}

export function usableMethods({ all }: MethodRegistry): MethodInfo[] {
  return all.map(methodInfo).filter(({ canCreate, hasFunds }) => canCreate || hasFunds);
}
