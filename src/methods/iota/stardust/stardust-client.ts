import type { Control, ControlChange } from '../../../did/control.ts';
import type { Did } from '../../../did/did.ts';
import type { DidDocument, DocumentMetadata } from '../../../did/document.ts';
import type { Actor, PreparedWrite, Stamp } from '../../../did/ledger.ts';
import type { History, Resolved, VersionQuery } from '../../../did/method.ts';
import type { Environment } from '../../environment.ts';
import { asksForVersion } from '../../versions.ts';
import { metadataAfter, packDocument } from '../packed-document.ts';
import { BlockLedger, prepareTaggedData } from '../utxo/block-ledger.ts';
import type { UtxoClient } from '../utxo/utxo-ledger.ts';
import {
  prepareControlChange,
  prepareCreate,
  prepareDestroy,
  prepareStateChange,
} from './alias-writes.ts';
import { StardustBlocks } from './blocks.ts';
import { TAGGED_DATA } from './codec.ts';
import type { StardustNetwork } from './driver.ts';
import { historyOf, resolveVersion } from './history.ts';
import { StardustNodes } from './nodes.ts';
import { controlIn, didsControlledBy, readAlias, roleAddressesOf } from './resolution.ts';
import { preparePayment } from './transactions.ts';

const MAX_PACKED_BYTES = 8192;

export class StardustClient implements UtxoClient {
  readonly nodes: StardustNodes;
  readonly ledger: BlockLedger;
  readonly #blocks: StardustBlocks;

  constructor(network: StardustNetwork, environment: Environment) {
    this.nodes = new StardustNodes(network, environment);
    this.#blocks = new StardustBlocks(this.nodes);
    this.ledger = new BlockLedger(this.#blocks);
  }

  async resolve(did: Did, version: VersionQuery = {}): Promise<Resolved> {
    if (asksForVersion(version)) return resolveVersion(this.nodes, did, version);
    return readAlias(did, (await this.nodes.aliasOf(did)).output);
  }

  history(did: Did): Promise<History> {
    return historyOf(this.nodes, did);
  }

  async controlOf(did: Did, current?: Resolved): Promise<Control> {
    if (current) return controlIn(current.metadata);
    // Not by resolving: a governor must be able to act on a DID whose document is garbled.
    const { output } = await this.nodes.aliasOf(did);
    return controlIn(roleAddressesOf(this.nodes.network.name, output));
  }

  didsControlledBy(address: string): Promise<Did[]> {
    return didsControlledBy(this.nodes, address);
  }

  pack(document: DidDocument, previous: DocumentMetadata = {}): Uint8Array {
    // Resolution adds these two from the output.
    const { stateControllerAddress, governorAddress, ...published } = previous;
    const metadata = metadataAfter(published, this.nodes.environment.clock());
    return packDocument({ document, metadata }, MAX_PACKED_BYTES);
  }

  create(document: DidDocument, actor: Actor): Promise<PreparedWrite> {
    return prepareCreate(this.nodes, this.pack(document), actor);
  }

  publish(current: Resolved, document: DidDocument, actor: Actor): Promise<PreparedWrite> {
    const { versionId } = current.position;
    const packed = this.pack(document, current.metadata);
    return prepareStateChange(this.nodes, { did: document.id, versionId, packed }, actor);
  }

  deactivate(did: Did, actor: Actor): Promise<PreparedWrite> {
    return prepareStateChange(this.nodes, { did }, actor);
  }

  delete(did: Did, actor: Actor): Promise<PreparedWrite> {
    return prepareDestroy(this.nodes, did, actor);
  }

  changeControl(did: Did, change: ControlChange, actor: Actor): Promise<PreparedWrite> {
    return prepareControlChange(this.nodes, did, change, actor);
  }

  preparePayment(to: string, amount: bigint, actor: Actor): Promise<PreparedWrite> {
    return preparePayment(this.nodes, to, amount, actor);
  }

  async prepareTimestamp(hash: Uint8Array): Promise<PreparedWrite> {
    return prepareTaggedData(TAGGED_DATA, hash);
  }

  readTimestamp(blockId: string): Promise<Stamp | undefined> {
    return this.#blocks.readTimestamp(blockId);
  }
}
