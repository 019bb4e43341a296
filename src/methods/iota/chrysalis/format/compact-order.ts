import { isObject } from '../../../../base/json.ts';

// Found by measurement: the text that repeats forms longer runs between the keys, which do not.
const ORDER = [
  'meta',
  'proof',
  'doc',
  'signatureValue',
  'type',
  'publicKeyMultibase',
  'serviceEndpoint',
  'controller',
  'service',
  'verificationMethod',
  'id',
];

function rankOf(name: string): number {
  return ORDER.includes(name) ? ORDER.indexOf(name) : ORDER.length;
}

/** The same value in an order that often compresses better. Signatures do not depend on order. */
export function inCompactOrder(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(inCompactOrder);
  if (!isObject(value)) return value;
  const names = Object.keys(value).sort((a, b) => rankOf(a) - rankOf(b));
  return Object.fromEntries(names.map((name) => [name, inCompactOrder(value[name])]));
}
