import * as v from 'valibot';
import { textSchema } from '../base/schema.ts';
import { type Jwk, publicJwkSchema } from '../crypto/jwk.ts';
import { type Relationship, RELATIONSHIPS } from './document.ts';

/** One URL, several, or named lists of them: the forms that every did:iota library can read. */
export type EndpointInput = string | string[] | Record<string, string[]>;

/**
 * One change to a DID document, as plain data.
 *
 * @example
 * const update: Update = { kind: 'deleteService', fragment: 'old-site' };
 */
export type Update =
  | {
      kind: 'createMethod';
      fragment: string;
      publicKeyJwk: Jwk;
      relationships: Relationship[];
      /** Set by the wallet for a key that it made, and published with the key. */
      salt?: string;
    }
  | { kind: 'deleteMethod'; fragment: string }
  | { kind: 'attachRelationships'; fragment: string; relationships: Relationship[] }
  | { kind: 'detachRelationships'; fragment: string; relationships: Relationship[] }
  | { kind: 'createService'; fragment: string; type: string; serviceEndpoint: EndpointInput }
  | { kind: 'deleteService'; fragment: string }
  | { kind: 'setController'; controllers: string[] }
  | { kind: 'setAlsoKnownAs'; alsoKnownAs: string[] };

export type UpdateOf<Kind extends Update['kind']> = Extract<Update, { kind: Kind }>;

const fragment = textSchema(128);
const texts = v.array(textSchema(16_384));
export const relationshipsSchema = v.array(v.picklist(RELATIONSHIPS));

/** Checks the shape. Whether an update makes sense for a document is for `applyUpdates` to say. */
export const updateSchema: v.GenericSchema<Update> = v.variant('kind', [
  v.strictObject({
    kind: v.literal('createMethod'),
    fragment,
    publicKeyJwk: publicJwkSchema,
    relationships: relationshipsSchema,
  }),
  v.strictObject({ kind: v.literal('deleteMethod'), fragment }),
  v.strictObject({
    kind: v.literal('attachRelationships'),
    fragment,
    relationships: relationshipsSchema,
  }),
  v.strictObject({
    kind: v.literal('detachRelationships'),
    fragment,
    relationships: relationshipsSchema,
  }),
  v.strictObject({
    kind: v.literal('createService'),
    fragment,
    type: textSchema(256),
    serviceEndpoint: v.union([v.string(), texts, v.record(v.string(), texts)]),
  }),
  v.strictObject({ kind: v.literal('deleteService'), fragment }),
  v.strictObject({ kind: v.literal('setController'), controllers: texts }),
  v.strictObject({ kind: v.literal('setAlsoKnownAs'), alsoKnownAs: texts }),
]);
