import type { LedgerKind } from '../../../src/did/ledger.ts';
import type { MethodInfo } from '../../../src/wallet/identities/method-info.ts';

interface LedgerNames {
  name: string;
  /** Put after a network's name, which networks of different generations may share. */
  generation?: string;
}

export const LEDGERS: Record<LedgerKind, LedgerNames> = {
  rebased: { name: 'IOTA' },
  stardust: { name: 'IOTA Stardust', generation: 'Stardust' },
  nova: { name: 'IOTA 2.0', generation: 'IOTA 2.0' },
  chrysalis: { name: 'IOTA Tangle', generation: 'Tangle' },
  ethr: { name: 'Ethereum' },
};

export function methodInWords(method: MethodInfo | undefined): string {
  if (!method) return 'Network not configured';
  if (!method.network) return `did:${method.name}`;

  const generation = method.ledgerKind && LEDGERS[method.ledgerKind].generation;
  const network = generation ? `${method.network} (${generation})` : method.network;
  return method.canCreate ? `did:${method.name} on ${network}` : network;
}
