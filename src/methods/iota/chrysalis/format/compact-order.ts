import { isObject } from '../../../../base/json.ts';

// Found by measurement: the text that repeats forms longer runs between the keys, which do not.
const FOR_MANY_KEYS = [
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

const FOR_ONE_KEY = [
  'verificationMethod',
  'capabilityInvocation',
  'created',
  'signatureValue',
  'id',
  'controller',
  'meta',
  'doc',
  'type',
  'proof',
];

/** The same value in orders that often compress better. Signatures do not depend on order. */
export function inCompactOrders(value: unknown): unknown[] {
  return [FOR_MANY_KEYS, FOR_ONE_KEY].map((order) => inOrder(value, order));
}

function inOrder(value: unknown, order: string[]): unknown {
  if (Array.isArray(value)) return value.map((item) => inOrder(item, order));
  if (!isObject(value)) return value;

  const rankOf = (name: string): number =>
    order.includes(name) ? order.indexOf(name) : order.length;
  const names = Object.keys(value).sort((a, b) => rankOf(a) - rankOf(b));
  return Object.fromEntries(names.map((name) => [name, inOrder(value[name], order)]));
}
