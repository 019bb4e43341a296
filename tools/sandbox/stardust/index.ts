/** A local stand-in for a Stardust node, with its coordinator, indexer and faucet. */
import { type HostControls, NodeHost, type NodeOptions } from '../utxo/host.ts';
import { JOURNAL_FORMAT, type Mark } from './changes.ts';
import type { Settings } from './context.ts';
import { type RouteName, ROUTES } from './routes.ts';
import { fund } from './submit.ts';
import { Tangle } from './tangle.ts';

/** The node's entry for a networks file. */
export interface StardustNetwork {
  ledger: 'stardust';
  name: 'tst';
  urls: [string];
  faucet: string;
}

export interface StardustNode extends Settings, HostControls<RouteName> {
  network: StardustNetwork;
  /**
   * Issues a milestone and returns its index. It references the blocks named, in that order, or
   * else all that are pending, solid and not marked `shouldReattach`; each after its ancestors.
   */
  milestone(blockIds?: string[]): number;
  /** The blocks that no milestone references, oldest first. */
  pending(): string[];
  /** Sets what the block's metadata says for as long as it is pending. */
  mark(blockId: string, mark: Mark): void;
  /** Forgets a block. The outputs of its transaction stay. */
  prune(blockId: string): void;
  /** Books a plain Basic Output at once, whatever `autoConfirm` says. */
  fund(bech32: string, amount: bigint): void;
}

export async function startStardustNode(options: NodeOptions = {}): Promise<StardustNode> {
  const host = new NodeHost(options);
  const tangle = new Tangle(host.journal(JOURNAL_FORMAT));
  const settings: Settings = { autoConfirm: true, remotePow: true };
  const context = { tangle, settings, faults: host.faults };
  const { url, ...hostControls } = await host.listen(ROUTES, context);

  const controls: Omit<StardustNode, keyof Settings> = {
    ...hostControls,
    network: { ledger: 'stardust', name: 'tst', urls: [url], faucet: url },
    milestone: (blockIds) => tangle.milestone(blockIds),
    pending: () => tangle.pending(),
    mark: (blockId, mark) => tangle.mark(blockId, mark),
    prune: (blockId) => tangle.prune(blockId),
    fund: (bech32, amount) => fund(context, bech32, amount),
  };
  // One object, so that the routes see a setting as soon as it is assigned.
  return Object.assign(settings, controls);
}
