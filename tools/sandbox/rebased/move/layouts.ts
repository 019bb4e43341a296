/** The fields of every struct that the node knows, in BCS order. */
import * as type from './types.ts';

type Layout = Record<string, string>;

const { ID, UID, BYTES, option, vecMap } = type;
const ID_SET = `0x2::vec_set::VecSet<${ID}>`;

const FRAMEWORK: Record<string, Layout> = {
  // The balance is a struct around a u64, but BCS and a node's JSON both show only the number.
  '0x2::coin::Coin': { id: UID, balance: 'u64' },
  [type.CLOCK]: { id: UID, timestamp_ms: 'u64' },
  '0x2::vec_map::VecMap': { contents: 'vector<0x2::vec_map::Entry<$0, $1>>' },
  '0x2::vec_map::Entry': { key: '$0', value: '$1' },
  '0x2::vec_set::VecSet': { contents: 'vector<$0>' },
  '0x2::object_bag::ObjectBag': { id: UID, size: 'u64' },
  '0x2::borrow::Referent': { id: 'address', value: option('$0') },
  [type.BORROW]: { ref: 'address', obj: ID },
  '0x2::dynamic_field::Field': { id: UID, name: '$0', value: '$1' },
  '0x2::dynamic_object_field::Wrapper': { name: '$0' },
  [type.ALIAS]: {
    id: UID,
    legacy_state_controller: 'address',
    state_index: 'u32',
    state_metadata: option(BYTES),
    sender: option('address'),
    metadata: option(BYTES),
    immutable_issuer: option('address'),
    immutable_metadata: option(BYTES),
  },
};

const IDENTITY_PACKAGE: Record<string, Layout> = {
  [type.IDENTITY]: {
    id: UID,
    did_doc: `pkg::multicontroller::Multicontroller<${type.DOCUMENT}>`,
    legacy_id: option(ID),
    created: 'u64',
    updated: 'u64',
    version: 'u64',
    deleted: 'bool',
    deleted_did: 'bool',
  },
  'pkg::multicontroller::Multicontroller': {
    threshold: 'u64',
    owner: ID,
    controllers: vecMap(ID, 'u64'),
    controlled_value: '$0',
    active_proposals: `vector<${ID}>`,
    proposals: '0x2::object_bag::ObjectBag',
    revoked_tokens: ID_SET,
  },
  [type.CAP]: {
    id: UID,
    controller_of: ID,
    can_delegate: 'bool',
    access_token: `0x2::borrow::Referent<${type.TOKEN}>`,
  },
  [type.TOKEN]: { id: UID, permissions: 'u32', controller: ID, controller_of: ID },
  'pkg::multicontroller::Proposal': {
    id: UID,
    votes: 'u64',
    voters: ID_SET,
    expiration_epoch: option('u64'),
    action: '$0',
  },
  'pkg::update_value_proposal::UpdateValue': { new_value: '$0' },
  [type.MODIFY]: {
    threshold: option('u64'),
    controllers_to_add: vecMap('address', 'u64'),
    controllers_to_remove: `vector<${ID}>`,
    controllers_to_update: vecMap(ID, 'u64'),
  },
  // The Move compiler gives an empty struct this field.
  [type.DELETE]: { dummy_field: 'bool' },
  [type.REGISTRY]: { id: UID },
  [type.PROPOSAL_EVENT]: { identity: ID, controller: ID, proposal: ID, executed: 'bool' },
  [type.APPROVED_EVENT]: { identity: ID, proposal: ID },
  [type.NEW_TOKEN_EVENT]: { controller: ID, token: ID, permissions: 'u32' },
  [type.REGISTRY_EVENT]: { id: ID },
};

const LAYOUTS = new Map(Object.entries({ ...FRAMEWORK, ...IDENTITY_PACKAGE }));

/** Name and type of each field; nothing for a type that is not a known struct. */
export function fieldsOf(struct: string): [name: string, type: string][] | undefined {
  const { name, typeArguments } = type.parseType(struct);
  const layout = LAYOUTS.get(name);
  if (!layout) return undefined;
  return Object.entries(layout).map(([fieldName, fieldType]) => [
    fieldName,
    type.instantiate(fieldType, typeArguments),
  ]);
}
