import type { Clock } from '../../../base/time.ts';
import type { Did } from '../../../did/did.ts';
import type { Environment } from '../../environment.ts';
import { formatIotaDid, MAINNET, matchIotaDid } from '../iota-did.ts';
import type { RebasedNetwork } from './driver.ts';
import { NodeClient } from './node-client.ts';
import type { LedgerObject } from './replies.ts';

const ALIASES = new Map([
  ['6364aad5', MAINNET],
  ['2304aa97', 'testnet'],
  ['daf90477', 'devnet'],
]);

/** One Rebased network: its node, its Identity package, and how its DIDs are written. */
export class Chain {
  readonly node: NodeClient;
  readonly clock: Clock;
  /** Calls go to the newest version of the package. */
  readonly newestPackage: string;
  /** Objects and events keep the type of the version that introduced it. */
  readonly oldestPackage: string;
  readonly #didSegment: string;

  constructor(
    readonly network: RebasedNetwork,
    readonly environment: Environment,
  ) {
    this.node = new NodeClient(network, environment);
    this.clock = environment.clock;
    this.newestPackage = network.packages.at(-1) ?? '';
    this.oldestPackage = network.packages[0] ?? '';
    this.#didSegment = ALIASES.get(network.chainId) ?? network.chainId;
  }

  owns(did: Did): boolean {
    const segment = matchIotaDid(did)?.network;
    return segment === this.#didSegment || segment === this.network.chainId;
  }

  didOf(objectId: string): Did {
    return formatIotaDid({ network: this.#didSegment, objectId });
  }

  /** Anyone can publish a look-alike module, so a type counts only when it is from our package. */
  hasType(object: LedgerObject, name: string): boolean {
    return this.network.packages.some((id) => object.content?.type === `${id}::${name}`);
  }
}
