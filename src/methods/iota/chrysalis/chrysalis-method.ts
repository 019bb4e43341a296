import { TesseraError } from '../../../base/errors.ts';
import { once } from '../../../base/once.ts';
import { type Jwk, jwkToRaw } from '../../../crypto/jwk.ts';
import type { Did } from '../../../did/did.ts';
import type { Ledger } from '../../../did/ledger.ts';
import type { DidMethod } from '../../../did/method.ts';
import { type Connection, networkIdOf } from '../../driver.ts';
import type { Environment } from '../../environment.ts';
import type { ChrysalisNetwork } from './driver.ts';
import { toPublishable } from './format/publishable.ts';
import { formatTangleDid, matchTangleDid, tagOfKey } from './tangle-did.ts';

const reads = (): Promise<typeof import('./reads.ts')> => import('./reads.ts');
const writes = (): Promise<typeof import('./writes.ts')> => import('./writes.ts');
const posts = (): Promise<typeof import('./ledger.ts')> => import('./ledger.ts');

/** did:iota on a Chrysalis Tangle, where a DID is a chain of signed messages. */
export function connectChrysalis(
  network: ChrysalisNetwork,
  environment: Environment,
): Required<Connection> {
  const { name } = network;
  const tangle = once(async () => new (await import('./tangle.ts')).Tangle(network, environment));

  const ledger: Ledger = {
    id: networkIdOf(network),
    kind: 'chrysalis',
    name,
    submit: async (write, attempt) => (await posts()).submit(await tangle(), write, attempt),
    outcomeOf: async (write) => (await posts()).outcomeOf(await tangle(), write),
  };

  const method: DidMethod = {
    id: ledger.id,
    name: 'iota',
    caveat:
      'The public Tangle is retired. This kind of identity is for private Tangles and archives only.',
    handles: (did) => matchTangleDid(did)?.network === name,
    async resolve(did, version = {}) {
      const canonicalId = canonicalDid(name, did);
      const resolved = await (await reads()).resolve(await tangle(), canonicalId, version);
      if (canonicalId === did) return resolved;
      return { ...resolved, position: { ...resolved.position, canonicalId } };
    },
    history: async (did) => (await reads()).historyOf(await tangle(), canonicalDid(name, did)),
    profile: {
      keyTypes: ['Ed25519', 'X25519'],
      revocationBitmap: 'legacy',
      normalize: (document) => toPublishable(document),
      check: async (document) => (await writes()).checkDocument(await tangle(), document),
    },
    lifecycle: {
      kind: 'ledger',
      ledger,
      creation: {
        didFrom: 'first-key',
        didOf: (publicJwk) => didOfFirstKey(name, publicJwk),
        async create(document, actor) {
          checkFitsInDid(name);
          return (await writes()).prepareCreate(await tangle(), document, actor);
        },
      },
      publish: async (current, document, actor) =>
        (await writes()).preparePublish(await tangle(), current, document, actor),
      deactivate: async (did, actor) =>
        (await writes()).prepareDeactivate(await tangle(), canonicalDid(name, did), actor),
      canReactivate: false,
      control: { by: 'keys', relationship: 'capabilityInvocation' },
    },
  };
  return { ledger, method };
}

function didOfFirstKey(network: string, publicJwk: Jwk): Did {
  if (publicJwk.crv !== 'Ed25519') {
    throw new TesseraError('invalid-key', 'The first key of a Tangle DID must be Ed25519.');
  }
  return formatTangleDid({ network, tag: tagOfKey(jwkToRaw(publicJwk)) });
}

function checkFitsInDid(network: string): void {
  if (network.length <= 6) return;
  throw new TesseraError(
    'invalid-input',
    'The name of a Tangle can have at most six characters, because it is part of each DID.',
    { network },
  );
}

/** `did:iota:main:…` is another way to write `did:iota:…`. */
function canonicalDid(network: string, did: Did): Did {
  const parsed = matchTangleDid(did);
  if (parsed?.network === network) return formatTangleDid(parsed);
  throw new TesseraError('invalid-did', `${did} is not a DID of the Tangle "${network}".`, {
    did,
    network,
  });
}
