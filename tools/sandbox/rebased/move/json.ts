/** Move values as a node's JSON-RPC shows them. */
import { fieldsOf } from './layouts.ts';
import { elementType, OPTION, parseType, toWire, UID, type Packages } from './types.ts';

export function fieldsToJson(type: string, struct: unknown, packages: Packages): object {
  const values = struct as Record<string, unknown>;
  const fields = (fieldsOf(type) ?? []).toSorted(([a], [b]) => (a < b ? -1 : 1));
  return Object.fromEntries(
    fields.map(([name, fieldType]) => [name, valueToJson(fieldType, values[name], packages)]),
  );
}

function valueToJson(type: string, value: unknown, packages: Packages): unknown {
  if (type === UID) return { id: value };
  if (typeof value === 'bigint') return String(value);
  if (value === null || typeof value !== 'object') return value;

  const { name } = parseType(type);
  if (name === OPTION) return valueToJson(elementType(type), value, packages);
  if (value instanceof Uint8Array) return [...value];
  if (Array.isArray(value)) {
    return value.map((element) => valueToJson(elementType(type), element, packages));
  }
  return { type: toWire(type, packages), fields: fieldsToJson(type, value, packages) };
}
