import type { Control, ControlChange, Proposal } from '../../../did/control.ts';
import type { Did } from '../../../did/did.ts';
import type { DidDocument, DocumentMetadata } from '../../../did/document.ts';
import type { Actor, Funds, Ledger, PreparedWrite } from '../../../did/ledger.ts';
import type {
  DidMethod,
  History,
  ProposalAct,
  Resolved,
  VersionQuery,
} from '../../../did/method.ts';
import type { Environment } from '../../environment.ts';
import { networkIdOf, type RebasedNetwork } from '../../networks.ts';
import { parseIotaDid } from '../iota-did.ts';
import { metadataAfter, packDocument } from '../packed-document.ts';
import { Chain } from './chain.ts';
import { controlOf, didsControlledBy } from './control.ts';
import { RebasedFunds } from './funds.ts';
import { historyOf, resolveVersion } from './history.ts';
import { RebasedLedger, SETTLING_TIME } from './ledger.ts';
import { fieldsOf, identityFields, timeOnClock } from './move-objects.ts';
import { CLOCK_ID } from './node-client.ts';
import { findObject, IDENTITY_TYPE, isDeleted, readObject } from './resolution.ts';

/** An argument must be shorter than 16,384 bytes, and an option tag and a length take three. */
const MAX_PACKED_BYTES = 16_383 - 3;

const writes = (): Promise<typeof import('./writes.ts')> => import('./writes.ts');

/** did:iota on a Rebased network, where a DID is a shared Move object. */
export class RebasedMethod implements DidMethod {
  readonly name = 'iota';
  readonly ledgerKind = 'rebased';
  readonly canReactivate = true;
  readonly id: string;
  readonly network: string;
  readonly ledger: Ledger;
  readonly funds: Funds;
  readonly #chain: Chain;

  constructor(network: RebasedNetwork, environment: Environment) {
    this.id = networkIdOf(network);
    this.network = network.name;
    this.#chain = new Chain(network, environment);
    this.ledger = new RebasedLedger(this.#chain);
    this.funds = new RebasedFunds(this.#chain);
  }

  handles(did: Did): boolean {
    return this.#chain.owns(did);
  }

  async resolve(did: Did, version: VersionQuery = {}): Promise<Resolved> {
    if (version.versionId !== undefined || version.versionTime !== undefined) {
      return resolveVersion(this.#chain, did, version);
    }
    return readObject(this.#chain, did, await findObject(this.#chain, did));
  }

  history(did: Did): Promise<History> {
    return historyOf(this.#chain, did);
  }

  isOlder(versionId: string, than: string): boolean {
    return BigInt(versionId) < BigInt(than);
  }

  async mayBeBehind(did: Did, time: number): Promise<boolean> {
    const [clock, object] = await this.#chain.node.objects([CLOCK_ID, parseIotaDid(did).objectId]);
    // A deletion that the object itself records is for good, however late the node is.
    const isIdentity = object !== undefined && this.#chain.hasType(object, IDENTITY_TYPE);
    if (isIdentity && isDeleted(fieldsOf(object, identityFields))) return false;
    return timeOnClock(clock) < time + SETTLING_TIME;
  }

  checkDocument(document: DidDocument): void {
    this.#pack(document);
  }

  async create(document: DidDocument, actor: Actor): Promise<PreparedWrite> {
    return (await writes()).prepareCreate(this.#chain, this.#pack(document), actor);
  }

  async publish(current: Resolved, document: DidDocument, actor: Actor): Promise<PreparedWrite> {
    const packed = this.#pack(document, current.metadata);
    return (await writes()).prepareValueChange(this.#chain, document.id, packed, actor);
  }

  async deactivate(did: Did, actor: Actor): Promise<PreparedWrite> {
    return (await writes()).prepareValueChange(this.#chain, did, new Uint8Array(), actor);
  }

  async delete(did: Did, actor: Actor): Promise<PreparedWrite> {
    return (await writes()).prepareValueChange(this.#chain, did, null, actor);
  }

  controlOf(did: Did): Promise<Control> {
    return controlOf(this.#chain, did);
  }

  async changeControl(did: Did, change: ControlChange, actor: Actor): Promise<PreparedWrite> {
    return (await writes()).prepareControlChange(this.#chain, did, change, actor);
  }

  async actOnProposal(
    did: Did,
    proposal: Proposal,
    act: ProposalAct,
    actor: Actor,
  ): Promise<PreparedWrite> {
    return (await writes()).prepareProposalAct(this.#chain, did, proposal, act, actor);
  }

  controlledBy(address: string): Promise<Did[]> {
    return didsControlledBy(this.#chain, address);
  }

  async versionsOf(dids: Did[]): Promise<Map<Did, string>> {
    const ids = dids.map((did) => parseIotaDid(did).objectId);
    const objects = await this.#chain.node.objects(ids, false);
    return new Map(
      dids.flatMap((did, index) => (objects[index] ? [[did, objects[index].version]] : [])),
    );
  }

  #pack(document: DidDocument, previous: DocumentMetadata = {}): Uint8Array {
    const metadata = metadataAfter(previous, this.#chain.clock());
    return packDocument({ document, metadata }, MAX_PACKED_BYTES);
  }
}
