import type { Did } from '../../../did/did.ts';
import type { DidDocument, DocumentMetadata } from '../../../did/document.ts';
import type { DidMethod } from '../../../did/method.ts';
import type { Connection } from '../../driver.ts';
import type { Environment } from '../../environment.ts';
import { asksForVersion } from '../../versions.ts';
import { parseIotaDid } from '../iota-did.ts';
import { metadataAfter, packDocument } from '../packed-document.ts';
import { Chain } from './chain.ts';
import { controlOf, didsControlledBy } from './control.ts';
import type { RebasedNetwork } from './driver.ts';
import { historyOf, resolveVersion } from './history.ts';
import { RebasedLedger, SETTLING_TIME } from './ledger.ts';
import { fieldsOf, identityFields, timeOnClock } from './move-objects.ts';
import { CLOCK_ID } from './node-client.ts';
import { findObject, IDENTITY_TYPE, isDeleted, readObject } from './resolution.ts';

/** An argument must be shorter than 16,384 bytes, and an option tag and a length take three. */
const MAX_PACKED_BYTES = 16_383 - 3;

const writes = (): Promise<typeof import('./writes.ts')> => import('./writes.ts');

/** did:iota on a Rebased network, where a DID is a shared Move object. */
export function connectRebased(
  network: RebasedNetwork,
  environment: Environment,
): Required<Connection> {
  const chain = new Chain(network, environment);
  const ledger = new RebasedLedger(chain);

  const method: DidMethod = {
    id: ledger.id,
    name: 'iota',
    handles: (did) => chain.owns(did),
    async resolve(did, version = {}) {
      if (asksForVersion(version)) return resolveVersion(chain, did, version);
      return readObject(chain, did, await findObject(chain, did));
    },
    history: (did) => historyOf(chain, did),
    versions: {
      isOlder: (versionId, than) => BigInt(versionId) < BigInt(than),
      latestOf: (dids) => latestVersionsOf(chain, dids),
      mayBeBehind: (did, time) => mayBeBehind(chain, did, time),
    },
    profile: { revocationBitmap: 'current', check: (document) => void pack(chain, document) },
    lifecycle: {
      kind: 'ledger',
      ledger,
      creation: {
        didFrom: 'ledger',
        create: async (document, actor) =>
          (await writes()).prepareCreate(chain, pack(chain, document), actor),
      },
      async publish(current, document, actor) {
        const packed = pack(chain, document, current.metadata);
        return (await writes()).prepareValueChange(chain, document.id, packed, actor);
      },
      deactivate: async (did, actor) =>
        (await writes()).prepareValueChange(chain, did, new Uint8Array(), actor),
      canReactivate: true,
      delete: async (did, actor) => (await writes()).prepareValueChange(chain, did, null, actor),
      control: {
        by: 'accounts',
        read: (did) => controlOf(chain, did),
        change: async (did, change, actor) =>
          (await writes()).prepareControlChange(chain, did, change, actor),
        actOnProposal: async (did, proposal, act, actor) =>
          (await writes()).prepareProposalAct(chain, did, proposal, act, actor),
        didsOf: (address) => didsControlledBy(chain, address),
      },
    },
  };
  return { ledger, method };
}

function pack(chain: Chain, document: DidDocument, previous: DocumentMetadata = {}): Uint8Array {
  const metadata = metadataAfter(previous, chain.clock());
  return packDocument({ document, metadata }, MAX_PACKED_BYTES);
}

async function latestVersionsOf(chain: Chain, dids: Did[]): Promise<Map<Did, string>> {
  const ids = dids.map((did) => parseIotaDid(did).objectId);
  const objects = await chain.node.objects(ids, false);
  return new Map(
    dids.flatMap((did, index) => (objects[index] ? [[did, objects[index].version]] : [])),
  );
}

async function mayBeBehind(chain: Chain, did: Did, time: number): Promise<boolean> {
  const [clock, object] = await chain.node.objects([CLOCK_ID, parseIotaDid(did).objectId]);
  // A deletion that the object itself records is for good, however late the node is.
  const isIdentity = object !== undefined && chain.hasType(object, IDENTITY_TYPE);
  if (isIdentity && isDeleted(fieldsOf(object, identityFields))) return false;
  return timeOnClock(clock) < time + SETTLING_TIME;
}
