/** Options, maps and sets, with the abort codes of the framework. */
import { isDeepStrictEqual } from 'node:util';
import { abort, checkedU64 } from '../move/failure.ts';
import { option, vecMap } from '../move/types.ts';
import type { IdSet, Weights } from '../move/values.ts';
import type { MoveFunctions } from './move-function.ts';

const KEY_EXISTS = 0;
const KEY_MISSING = 1;
const UNEQUAL_LENGTHS = 5;

export function weightOf(weights: Weights, key: string): bigint | undefined {
  return weights.contents.find((entry) => entry.key === key)?.value;
}

export function totalWeight(weights: Weights): bigint {
  return checkedU64(weights.contents.reduce((total, entry) => total + entry.value, 0n));
}

export function removeWeight(weights: Weights, key: string): void {
  if (weightOf(weights, key) === undefined) abort('0x2::vec_map::get_idx', KEY_MISSING);
  weights.contents = weights.contents.filter((entry) => entry.key !== key);
}

export function insertId(set: IdSet, id: string): void {
  if (set.contents.includes(id)) abort('0x2::vec_set::insert', KEY_EXISTS);
  set.contents.push(id);
}

export function removeId(set: IdSet, id: string): void {
  if (!set.contents.includes(id)) abort('0x2::vec_set::get_idx', KEY_MISSING);
  set.contents = set.contents.filter((member) => member !== id);
}

function zipIntoMap(keys: ArrayLike<unknown>, values: ArrayLike<unknown>): object {
  if (keys.length !== values.length) abort('0x2::vec_map::from_keys_values', UNEQUAL_LENGTHS);

  const contents: { key: unknown; value: unknown }[] = [];
  for (const [index, key] of Array.from(keys).entries()) {
    if (contents.some((entry) => isDeepStrictEqual(entry.key, key))) {
      abort('0x2::vec_map::insert', KEY_EXISTS);
    }
    contents.push({ key, value: values[index] });
  }
  return { contents };
}

export const COLLECTION_FUNCTIONS: MoveFunctions = {
  '0x1::option::none': {
    typeParameters: 1,
    parameters: [],
    returns: [option('$0')],
    run: () => null,
  },
  '0x1::option::some': {
    typeParameters: 1,
    parameters: ['$0'],
    returns: [option('$0')],
    run: (_session, value: unknown) => value,
  },
  'pkg::utils::vec_map_from_keys_values': {
    typeParameters: 2,
    parameters: ['vector<$0>', 'vector<$1>'],
    returns: [vecMap('$0', '$1')],
    run: (_session, keys: unknown[], values: unknown[]) => zipIntoMap(keys, values),
  },
};
