import { TesseraError } from '../../../base/errors.ts';
import { once } from '../../../base/once.ts';
import type { CurveName } from '../../../crypto/curves.ts';
import { type Jwk, jwkToRaw } from '../../../crypto/jwk.ts';
import type { Did } from '../../../did/did.ts';
import type { DidDocument } from '../../../did/document.ts';
import type { Actor, Ledger, PreparedWrite } from '../../../did/ledger.ts';
import type { DidMethod, History, Resolved, VersionQuery } from '../../../did/method.ts';
import type { Environment } from '../../environment.ts';
import { type Network, networkIdOf } from '../../networks.ts';
import { publishable } from './format/publishable.ts';
import { formatTangleDid, matchTangleDid, tagOfKey } from './tangle-did.ts';
import type { Tangle } from './tangle.ts';

const reads = (): Promise<typeof import('./reads.ts')> => import('./reads.ts');
const writes = (): Promise<typeof import('./writes.ts')> => import('./writes.ts');
const ledger = (): Promise<typeof import('./ledger.ts')> => import('./ledger.ts');

/** did:iota on a Chrysalis Tangle, where a DID is a chain of signed messages. */
export class ChrysalisMethod implements DidMethod {
  readonly name = 'iota';
  readonly ledgerKind = 'chrysalis';
  readonly caveat =
    'The public Tangle is retired. This kind of identity is for private Tangles and archives only.';
  readonly keyTypes: CurveName[] = ['Ed25519', 'X25519'];
  readonly controlledThrough = 'capabilityInvocation';
  readonly bitmapForm = 'tangle';
  readonly id: string;
  readonly network: string;
  readonly ledger: Ledger = {
    submit: async (write, attempt) => (await ledger()).submit(await this.#tangle(), write, attempt),
    outcomeOf: async (write) => (await ledger()).outcomeOf(await this.#tangle(), write),
  };
  readonly #tangle: () => Promise<Tangle>;

  constructor(network: Network, environment: Environment) {
    this.id = networkIdOf(network);
    this.network = network.name;
    this.#tangle = once(async () => {
      const { Tangle } = await import('./tangle.ts');
      return new Tangle(network, environment);
    });
  }

  handles(did: Did): boolean {
    return matchTangleDid(did)?.network === this.network;
  }

  async resolve(did: Did, version: VersionQuery = {}): Promise<Resolved> {
    const canonicalId = this.#canonical(did);
    const resolved = await (await reads()).resolve(await this.#tangle(), canonicalId, version);
    if (canonicalId === did) return resolved;
    return { ...resolved, position: { ...resolved.position, canonicalId } };
  }

  async history(did: Did): Promise<History> {
    return (await reads()).history(await this.#tangle(), this.#canonical(did));
  }

  didOfFirstKey(publicJwk: Jwk): Did {
    if (publicJwk.crv !== 'Ed25519') {
      throw new TesseraError('invalid-key', 'The first key of a Tangle DID must be Ed25519.');
    }
    return formatTangleDid({ network: this.network, tag: tagOfKey(jwkToRaw(publicJwk)) });
  }

  normalize(document: DidDocument): DidDocument {
    return publishable(document);
  }

  async checkDocument(document: DidDocument): Promise<void> {
    return (await writes()).checkDocument(await this.#tangle(), document);
  }

  async create(document: DidDocument, actor: Actor): Promise<PreparedWrite> {
    if (this.network.length > 6) {
      throw new TesseraError(
        'invalid-input',
        'The name of a Tangle can have at most six characters, because it is part of each DID.',
      );
    }
    return (await writes()).prepareCreate(await this.#tangle(), document, actor);
  }

  async publish(current: Resolved, document: DidDocument, actor: Actor): Promise<PreparedWrite> {
    return (await writes()).preparePublish(await this.#tangle(), current, document, actor);
  }

  async deactivate(did: Did, actor: Actor): Promise<PreparedWrite> {
    return (await writes()).prepareDeactivate(await this.#tangle(), this.#canonical(did), actor);
  }

  /** `did:iota:main:…` is another way to write `did:iota:…`. */
  #canonical(did: Did): Did {
    const parsed = matchTangleDid(did);
    if (parsed?.network === this.network) return formatTangleDid(parsed);
    throw new TesseraError('invalid-did', `This is not a DID of the Tangle "${this.network}".`);
  }
}
