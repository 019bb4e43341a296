/** A local stand-in for an IOTA 2.0 node, with its validators, indexer and faucet. */
import { type HostControls, NodeHost, type NodeOptions } from '../utxo/host.ts';
import { ISSUER_ID } from './account.ts';
import { JOURNAL_FORMAT, type Loss } from './changes.ts';
import type { Settings } from './context.ts';
import { DRAFT_REASON_FOR } from './outcomes.ts';
import { type RouteName, ROUTES } from './routes.ts';
import { fund } from './submit.ts';
import { Tangle } from './tangle.ts';

/** The node's entry for a networks file. */
export interface NovaNetwork {
  ledger: 'nova';
  name: 'nova';
  urls: [string];
  issuerId: string;
  faucet: string;
}

export interface NovaNode extends Settings, HostControls<RouteName> {
  network: NovaNetwork;
  /**
   * Moves the blocks named, in that order, or else all that are under way, one step along
   * pending, accepted, confirmed, finalized. Of two rival transactions the first accepted wins.
   */
  advance(blockIds?: string[]): void;
  /** The blocks that are neither finalized nor lost, oldest first. */
  pending(): string[];
  /** Loses a block that is not yet accepted. Its transaction may be attached again. */
  drop(blockId: string, state: Loss): void;
  /** Like `drop`, with the `blockFailureReason` that the draft forms show. */
  reject(blockId: string, draftBlockReason: number): void;
  /** Books a plain Basic Output at once, and lets the address's key issue blocks. */
  fund(bech32: string, amount: bigint): void;
  /** Sets the issuer's credit. Below zero, its blocks are refused. */
  setCredit(credit: bigint): void;
}

export async function startNovaNode(options: NodeOptions = {}): Promise<NovaNode> {
  const host = new NodeHost(options);
  const tangle = new Tangle(host.journal(JOURNAL_FORMAT));
  const settings: Settings = { autoConfirm: true, form: 'final' };
  const context = { tangle, settings, faults: host.faults };
  const { url, ...hostControls } = await host.listen(ROUTES, context);

  const controls: Omit<NovaNode, keyof Settings> = {
    ...hostControls,
    network: { ledger: 'nova', name: 'nova', urls: [url], issuerId: ISSUER_ID, faucet: url },
    advance: (blockIds) => tangle.advance(blockIds),
    pending: () => tangle.underWay(),
    drop: (blockId, state) => tangle.lose(blockId, state, DRAFT_REASON_FOR[state]),
    reject: (blockId, draftBlockReason) => tangle.lose(blockId, 'dropped', draftBlockReason),
    fund: (bech32, amount) => fund(context, bech32, amount),
    setCredit: (credit) => tangle.setCredit(credit),
  };
  // One object, so that the routes see a setting as soon as it is assigned.
  return Object.assign(settings, controls);
}
