import * as v from 'valibot';
import { TesseraError } from '../../../base/errors.ts';
import { unique } from '../../../base/lists.ts';
import { toTimestamp } from '../../../base/time.ts';
import type { Did } from '../../../did/did.ts';
import type { Resolved } from '../../../did/method.ts';
import { parseIotaDid } from '../iota-did.ts';
import {
  isPackedDocument,
  type Published,
  replaceDid,
  unpackDocument,
} from '../packed-document.ts';
import type { Chain } from './chain.ts';
import {
  aliasFields,
  fieldsOf,
  type IdentityFields,
  identityFields,
  migrationEntryFields,
} from './move-objects.ts';
import { type LedgerObject, objectId } from './replies.ts';

const STARDUST_ALIAS = /^0x0*107a::alias::Alias$/;

export const IDENTITY_TYPE = 'identity::Identity';

/** The object that holds a DID's document now, which for a migrated DID has another id. */
export async function findObject(chain: Chain, did: Did): Promise<LedgerObject> {
  const { objectId: id } = parseIotaDid(did);
  const object = (await chain.node.object(id)) ?? (await findMigrated(chain, id));
  if (!object)
    throw new TesseraError('not-found', `This DID is not on ${chain.network.name}.`, {
      did,
      network: chain.network.name,
    });
  return object;
}

async function findMigrated(chain: Chain, legacyId: string): Promise<LedgerObject | undefined> {
  const registry = chain.network.migrationRegistry ?? (await discoverRegistry(chain));
  const entry = registry && (await chain.node.dynamicField(registry, legacyId));
  const identity = entry && (await chain.node.object(fieldsOf(entry, migrationEntryFields).value));
  if (!identity) return undefined;

  if (identity.content?.fields.legacy_id !== legacyId) {
    throw new TesseraError('invalid-document', 'The migrated identity belongs to another DID.');
  }
  return identity;
}

async function discoverRegistry(chain: Chain): Promise<string | undefined> {
  const type = `${chain.oldestPackage}::migration_registry::MigrationRegistryCreated`;
  return (await chain.node.firstEvent(type, v.object({ id: objectId })))?.id;
}

export function readObject(chain: Chain, asked: Did, object: LedgerObject): Resolved {
  const did = chain.didOf(parseIotaDid(asked).objectId);
  const canonicalId = chain.didOf(object.objectId);
  const position = { versionId: object.version, ...(canonicalId !== asked && { canonicalId }) };

  if (chain.hasType(object, IDENTITY_TYPE)) {
    return { ...readIdentity(chain, did, object), position };
  }
  if (STARDUST_ALIAS.test(object.content?.type ?? '')) {
    const bytes = fieldsOf(object, aliasFields).state_metadata;
    if (!bytes?.length) return { document: { id: did }, metadata: { deactivated: true }, position };
    if (isPackedDocument(bytes)) return { ...unpackDocument(bytes, did), position };
  }
  throw new TesseraError('not-found', 'The ledger has an object with this id, but it is no DID.', {
    did,
  });
}

export function isDeleted({ deleted, deleted_did, did_doc }: IdentityFields): boolean {
  return deleted || deleted_did || did_doc.controlled_value === null;
}

function readIdentity(chain: Chain, did: Did, object: LedgerObject): Published {
  const fields = fieldsOf(object, identityFields);
  if (isDeleted(fields))
    throw new TesseraError('not-found', 'This DID has been deleted for good.', { did });

  const times = { created: toTimestamp(fields.created), updated: toTimestamp(fields.updated) };
  const bytes = fields.did_doc.controlled_value;
  if (!bytes?.length) return { document: { id: did }, metadata: { ...times, deactivated: true } };

  const current = chain.didOf(object.objectId);
  const published = unpackDocument(bytes, current);
  const document =
    did === current ? published.document : replaceDid(published.document, current, did);
  if (fields.legacy_id) {
    const otherName = did === current ? chain.didOf(fields.legacy_id) : current;
    document.alsoKnownAs = unique([otherName, ...(document.alsoKnownAs ?? [])]);
  }
  return { document, metadata: { ...published.metadata, ...times } };
}
