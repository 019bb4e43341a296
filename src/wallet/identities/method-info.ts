/** What ledgers and methods declare, as plain data for the UI. */
import type { CurveName } from '../../crypto/curves.ts';
import type { Relationship } from '../../did/document.ts';
import type { Ledger } from '../../did/ledger.ts';
import type { Lifecycle } from '../../did/lifecycle.ts';
import {
  accountControlOf,
  controllingUseOf,
  type DidMethod,
  type DocumentProfile,
  lifecycleOf,
} from '../../did/method.ts';

export interface LedgerInfo extends Pick<Ledger, 'id' | 'kind' | 'name'> {
  hasFunds: boolean;
  hasTimestamps: boolean;
}

export interface MethodInfo
  extends
    Pick<DidMethod, 'id' | 'name' | 'caveat'>,
    Pick<DocumentProfile, 'keyTypes' | 'onlyUses' | 'namesEntries'> {
  lifecycle?: Lifecycle['kind'];
  ledger?: LedgerInfo;
  /** For a method whose DID is a key: the types of key to choose from. */
  curves?: CurveName[];
  /** Set when its DID has no room for a salt, so that the phrase cannot give a new one's key. */
  needsBackup: boolean;
  /** Set when each account has one DID, which exists without being published. */
  isAccountDid: boolean;
  hasOneController?: boolean;
  controlledThrough?: Relationship;
}

export function ledgerInfo({ id, kind, name, funds, timestamps }: Ledger): LedgerInfo {
  return { id, kind, name, hasFunds: funds !== undefined, hasTimestamps: timestamps !== undefined };
}

export function methodInfo(method: DidMethod): MethodInfo {
  const { id, name, caveat, lifecycle } = method;
  const { keyTypes, onlyUses, namesEntries } = method.profile;
  const [fromKey, onLedger] = [lifecycleOf(method, 'key'), lifecycleOf(method, 'ledger')];
  return {
    id,
    name,
    caveat,
    keyTypes,
    onlyUses,
    namesEntries,
    lifecycle: lifecycle?.kind,
    ledger: onLedger && ledgerInfo(onLedger.ledger),
    curves: fromKey?.curves,
    needsBackup: fromKey !== undefined && !fromKey.didOfSaltedKey,
    isAccountDid: onLedger?.creation.didFrom === 'account',
    hasOneController: accountControlOf(method)?.hasOneController,
    controlledThrough: controllingUseOf(method),
  };
}
