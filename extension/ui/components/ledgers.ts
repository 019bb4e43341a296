import type { LedgerKind } from '../../../src/did/ledger.ts';
import type { LedgerInfo, MethodInfo } from '../../../src/wallet/identities/method-info.ts';

interface LedgerNames {
  name: string;
  /** Put after a network's name, which networks of different generations may share. */
  generation?: string;
  /** Set when it can publish a change as a diff, which the person may turn off. */
  hasDiffs?: boolean;
}

export const LEDGERS: Record<LedgerKind, LedgerNames> = {
  rebased: { name: 'IOTA' },
  stardust: { name: 'IOTA Stardust', generation: 'Stardust' },
  nova: { name: 'IOTA 2.0', generation: 'IOTA 2.0' },
  chrysalis: { name: 'IOTA Tangle', generation: 'Tangle', hasDiffs: true },
  ethr: { name: 'Ethereum' },
};

export function networkInWords({ name, kind }: LedgerInfo): string {
  return `${name} (${LEDGERS[kind].generation ?? LEDGERS[kind].name})`;
}

export function methodInWords(method: MethodInfo | undefined): string {
  if (!method) return 'Network not configured';
  const { name, ledger } = method;
  if (!ledger) return `did:${name}`;
  return `did:${name} on ${LEDGERS[ledger.kind].generation ? networkInWords(ledger) : ledger.name}`;
}
