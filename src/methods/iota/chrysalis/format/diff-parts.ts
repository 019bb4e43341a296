import { asList, isObject, type JsonObject, sameJson } from '../../../../base/json.ts';
import {
  asArray,
  asObject,
  asText,
  formatError,
  type Normalizer,
  withoutRepeats,
} from './values.ts';

/** How one kind of value travels in a diff message. */
export interface Part {
  /** A change as the library writes it out again, which is what its signature covers. */
  normal: Normalizer;
  /** Either value may be undefined, and they differ. */
  diff(before: unknown, after: unknown): unknown;
  /** Takes a change in normal form, and throws when it does not fit. Changes neither argument. */
  merge(before: unknown, change: unknown): unknown;
  /** Set where null removes the value. Elsewhere the library drops a null before it verifies. */
  nullable?: true;
}

/** A value that is replaced whole. */
export function whole(normal: Normalizer): Part {
  return { normal, diff: (_, after) => after ?? null, merge: (_, change) => change ?? undefined };
}

/** A list, compared position by position and not by id. */
export function list(entry: Part): Part {
  return {
    normal: (value) =>
      asArray(value).map((operation) => {
        if (isEdit(operation)) {
          return { index: operation.index, item: entry.normal(operation.item) };
        }
        return isRemoval(operation) ? { count: operation.count } : entry.normal(operation);
      }),

    diff(before, after) {
      const [from, to] = [asList(before), asList(after)];
      const operations = to.flatMap((item, index) => {
        if (index >= from.length) return [entry.diff(undefined, item)];
        return sameJson(from[index], item) ? [] : [{ index, item: entry.diff(from[index], item) }];
      });
      const count = from.length - to.length;
      return count > 0 ? [...operations, { count }] : operations;
    },

    merge(before, change) {
      const from = asList(before);
      const result = [...from];
      for (const operation of asArray(change)) {
        if (isEdit(operation)) {
          const { index, item } = operation;
          if (index >= Math.min(from.length, result.length))
            throw formatError(`The diff changes entry ${index + 1} of a list that lacks it.`);
          result[index] = entry.merge(from[index], item);
        } else if (isRemoval(operation)) {
          if (operation.count > result.length)
            throw formatError('The diff removes more entries than the list has.');
          result.length -= operation.count;
        } else result.push(entry.merge(undefined, operation));
      }
      return result.length > 0 ? withoutRepeats(result as { id: string }[]) : undefined;
    },
  };
}

function isCount(value: unknown): value is number {
  return Number.isSafeInteger(value) && Number(value) >= 0;
}

function isEdit(operation: unknown): operation is { index: number; item: unknown } {
  return isObject(operation) && isCount(operation.index) && operation.item !== undefined;
}

function isRemoval(operation: unknown): operation is { count: number } {
  return isObject(operation) && isCount(operation.count);
}

/** An object. Each field has a name of its own in a diff, and the rest go in `properties`. */
export function record(fields: [name: string, nameInDiff: string, part: Part][]): Part {
  const isCustom = (name: string): boolean => fields.every(([known]) => known !== name);
  const customOf = (object: JsonObject): Map<string, unknown> =>
    new Map(Object.entries(object).filter(([name]) => isCustom(name)));

  return {
    normal(value) {
      const change = asObject(value);
      const result: JsonObject = {};
      for (const [, key, part] of fields) {
        if (change[key] === null && part.nullable) result[key] = null;
        else if (isPresent(change[key])) result[key] = part.normal(change[key]);
      }
      if (isPresent(change.properties)) {
        result.properties = asArray(change.properties).map(normalProperty);
      }
      return result;
    },

    diff(before = {}, after) {
      const [from, to] = [asObject(before), asObject(after)];
      const result: JsonObject = {};
      for (const [name, key, part] of fields) {
        if (!sameJson(from[name], to[name])) result[key] = part.diff(from[name], to[name]);
      }
      const properties = diffProperties(customOf(from), customOf(to));
      return properties.length > 0 ? { ...result, properties } : result;
    },

    merge(before = {}, value) {
      const [from, change] = [asObject(before), asObject(value)];
      const result: JsonObject = {};
      for (const [name, key, part] of fields) {
        const merged = key in change ? part.merge(from[name], change[key]) : from[name];
        if (merged !== undefined) result[name] = merged;
      }
      const custom = mergeProperties(customOf(from), asList(change.properties));
      // Otherwise a custom member could stand in for one that has rules, such as the signing keys.
      if (![...custom.keys()].every(isCustom))
        throw formatError('A custom member has a reserved name.');
      return custom.size > 0 ? { ...result, ...Object.fromEntries(custom) } : result;
    },
  };
}

function isPresent(value: unknown): boolean {
  return value !== undefined && value !== null;
}

/** "c" changes a custom member, "a" adds one and "r" removes one. */
function normalProperty(value: unknown): JsonObject {
  const operation = asObject(value);
  const kind = ['c', 'a'].find((letter) => `${letter}:k` in operation);
  if (!kind) return { 'r:k': asText(operation['r:k']) };

  const [key, content] = [`${kind}:k`, `${kind}:v`];
  if (!isPresent(operation[content])) throw formatError('A diff cannot set a member to null.');
  return { [key]: asText(operation[key]), [content]: operation[content] };
}

function diffProperties(from: Map<string, unknown>, to: Map<string, unknown>): JsonObject[] {
  const changed = [...to].filter(([name, value]) => !sameJson(from.get(name), value));
  return [
    ...changed.map(([name, value]) =>
      from.has(name) ? { 'c:k': name, 'c:v': value } : { 'a:k': name, 'a:v': value },
    ),
    ...[...from.keys()].filter((name) => !to.has(name)).map((name) => ({ 'r:k': name })),
  ];
}

function mergeProperties(members: Map<string, unknown>, changes: unknown[]): Map<string, unknown> {
  for (const operation of changes.map(asObject)) {
    if ('r:k' in operation) members.delete(asText(operation['r:k']));
    else if ('a:k' in operation) members.set(asText(operation['a:k']), operation['a:v']);
    else {
      const name = asText(operation['c:k']);
      if (!members.has(name))
        throw formatError(`The diff changes "${name}", a member that is not there.`);
      members.set(name, operation['c:v']);
    }
  }
  return members;
}
