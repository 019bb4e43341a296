/**
 * Move types are strings in one canonical spelling, so that equal types are equal strings:
 * short addresses, `, ` between arguments, and `pkg` for every version of the Identity package.
 */
import { splitGenericParameters } from '@iota/bcs';
import { normalizeIotaAddress } from '@iota/iota-sdk/utils';

/** The versions of the Identity package, oldest first. */
export type Packages = readonly [string, ...string[]];

export const option = (type: string): string => `0x1::option::Option<${type}>`;
export const vecMap = (key: string, value: string): string =>
  `0x2::vec_map::VecMap<${key}, ${value}>`;
export const field = (name: string, value: string): string =>
  `0x2::dynamic_field::Field<${name}, ${value}>`;
export const proposalOf = (action: string): string => `pkg::multicontroller::Proposal<${action}>`;

export const OPTION = '0x1::option::Option';
export const ID = '0x2::object::ID';
export const UID = '0x2::object::UID';
export const BYTES = 'vector<u8>';
export const IOTA = '0x2::iota::IOTA';
export const COIN = `0x2::coin::Coin<${IOTA}>`;
export const CLOCK = '0x2::clock::Clock';
export const BORROW = '0x2::borrow::Borrow';
export const ALIAS = '0x107a::alias::Alias';

export const DOCUMENT = option(BYTES);
export const IDENTITY = 'pkg::identity::Identity';
export const CAP = 'pkg::controller::ControllerCap';
export const TOKEN = 'pkg::controller::DelegationToken';
export const UPDATE = `pkg::update_value_proposal::UpdateValue<${DOCUMENT}>`;
export const MODIFY = 'pkg::config_proposal::Modify';
export const DELETE = 'pkg::delete_proposal::Delete';
export const REGISTRY = 'pkg::migration_registry::MigrationRegistry';

export const PROPOSAL_EVENT = 'pkg::identity::ProposalEvent';
export const APPROVED_EVENT = 'pkg::identity::ProposalApproved';
export const NEW_TOKEN_EVENT = 'pkg::controller::NewDelegationTokenEvent';
export const REGISTRY_EVENT = 'pkg::migration_registry::MigrationRegistryCreated';

export function parseType(type: string): { name: string; typeArguments: string[] } {
  const open = type.indexOf('<');
  if (open < 0) return { name: type, typeArguments: [] };
  return {
    name: type.slice(0, open),
    typeArguments: splitGenericParameters(type.slice(open + 1, -1)),
  };
}

/** The `T` of `vector<T>` or `Option<T>`. */
export function elementType(type: string): string {
  return type.slice(type.indexOf('<') + 1, -1);
}

/** Fills in the type parameters, which are written `$0`, `$1`. */
export function instantiate(type: string, typeArguments: readonly string[]): string {
  return type.replace(/\$(\d)/g, (name, index: string) => typeArguments[Number(index)] ?? name);
}

/** Canonicalises a type or a function name that came from a client. */
export function fromWire(type: string, packages: readonly string[]): string {
  return type.replace(/\s*,\s*/g, ', ').replace(/\b(?:0x[0-9a-f]+|pkg)(?=::)/gi, (address) => {
    const full = normalizeIotaAddress(address);
    return packages.includes(full) ? 'pkg' : full.replace(/^0x0+(?=.)/, '0x');
  });
}

/** A type keeps the address of the package version that first defined it. */
export function toWire(type: string, packages: Packages): string {
  return type.replace(/\bpkg(?=::)/g, packages[0]);
}
