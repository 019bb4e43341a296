import type { CurveName } from '../../crypto/curves.ts';
import { addressInAccountId } from '../../crypto/ethereum-address.ts';
import type { Control, ControlChange } from '../../did/control.ts';
import type { Did } from '../../did/did.ts';
import type { DidDocument, Relationship } from '../../did/document.ts';
import type { Actor, Funds, Ledger, PreparedWrite } from '../../did/ledger.ts';
import type { DidMethod, History, Resolved, VersionQuery } from '../../did/method.ts';
import type { Environment } from '../environment.ts';
import { type EthrNetwork, networkIdOf } from '../networks.ts';
import { withOwner } from './document.ts';
import { ethrDidOf, isOn } from './ethr-did.ts';
import { EthrFunds } from './funds.ts';
import { heirIn } from './handover.ts';
import { EthrLedger } from './ledger.ts';
import { EthereumNode } from './node-client.ts';
import { checkPublishable } from './publishable.ts';

const reads = (): Promise<typeof import('./resolution.ts')> => import('./resolution.ts');
const writes = (): Promise<typeof import('./writes.ts')> => import('./writes.ts');

/** did:ethr on one EVM chain, where a document follows from the events of an ERC-1056 registry. */
export class EthrMethod implements DidMethod {
  readonly name = 'ethr';
  readonly ledgerKind = 'ethr';
  readonly namesEntries = true;
  readonly hasOneController = true;
  readonly keyTypes: CurveName[] = ['Ed25519', 'secp256k1', 'X25519'];
  readonly onlyUses: Relationship[] = ['authentication', 'assertionMethod', 'keyAgreement'];
  readonly caveat =
    'Free to create. Each later change to a key or service costs ETH and stays public for good.';
  readonly keySaltsOf: DidMethod['keySaltsOf'] = async (did) =>
    (await import('./key-salts.ts')).keySaltsOf(this.#node, did);
  readonly id: string;
  readonly network: string;
  readonly fromKey: NonNullable<DidMethod['fromKey']>;
  readonly ledger: Ledger;
  readonly funds: Funds;
  readonly #node: EthereumNode;

  constructor(network: EthrNetwork, environment: Environment) {
    this.id = networkIdOf(network);
    this.network = network.name;
    this.fromKey = { curves: ['secp256k1'], didOf: (jwk) => ethrDidOf(network.chainId, jwk) };
    this.#node = new EthereumNode(network, environment);
    this.ledger = new EthrLedger(this.#node);
    this.funds = new EthrFunds(this.#node);
  }

  handles(did: Did): boolean {
    return isOn(this.#node.network, did);
  }

  async resolve(did: Did, version: VersionQuery = {}): Promise<Resolved> {
    return (await reads()).resolve(this.#node, did, version);
  }

  async history(did: Did): Promise<History> {
    return (await reads()).historyOf(this.#node, did);
  }

  async versionsOf(dids: Did[]): Promise<Map<Did, string>> {
    return (await reads()).versionsOf(this.#node, dids);
  }

  isOlder(versionId: string, than: string): boolean {
    return BigInt(versionId) < BigInt(than);
  }

  async wasDropped(did: Did, versionId: string): Promise<boolean> {
    return (await reads()).wasDropped(this.#node, did, versionId);
  }

  checkDocument(document: DidDocument): void {
    checkPublishable(document, this.#node.network.chainId);
  }

  async normalize(document: DidDocument, current?: Resolved): Promise<DidDocument> {
    return (await writes()).normalize(this.#node, document, current);
  }

  async publish(current: Resolved, document: DidDocument, actor: Actor): Promise<PreparedWrite> {
    return (await writes()).preparePublish(this.#node, current, document, actor);
  }

  async deactivate(did: Did, actor: Actor): Promise<PreparedWrite> {
    return (await writes()).prepareDeactivation(this.#node, did, actor);
  }

  async controlOf(did: Did): Promise<Control> {
    return (await reads()).controlOf(this.#node, did);
  }

  documentAfter({ document }: Resolved, change: ControlChange): DidDocument {
    const owner = addressInAccountId(document.verificationMethod?.[0]?.blockchainAccountId);
    // A deactivated document lists no owner.
    if (!owner) return document;
    return withOwner(document, this.#node.network.chainId, heirIn(change, owner));
  }

  async changeControl(did: Did, change: ControlChange, actor: Actor): Promise<PreparedWrite> {
    return (await writes()).prepareHandover(this.#node, did, change, actor);
  }
}
