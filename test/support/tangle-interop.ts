import { afterAll, expect } from 'vitest';
import { signerOf } from '../../src/crypto/private-key.ts';
import { applyUpdates } from '../../src/did/apply-updates.ts';
import { PLACEHOLDER_DID } from '../../src/did/did.ts';
import { publicKeyOf } from '../../src/did/method-key.ts';
import { connectChrysalis } from '../../src/methods/iota/chrysalis/chrysalis-method.ts';
import { startChrysalisNode } from '../../tools/sandbox/chrysalis/index.ts';
import { connectTangleOracle } from '../oracles/iota-identity-0.6.ts';
import { environment } from './loopback.ts';

// A test file that imports this gets a node of its own, with our method and the library on it.

export const node = await startChrysalisNode();
afterAll(() => node.close());

export const oracle = await connectTangleOracle(node.network);
export const newMethod = () => connectChrysalis(node.network, environment).method;
export const method = newMethod();

const heldKeys = [];

/** Counted and not random, so that a failure can be run again. */
export function newKey() {
  const secret = new Uint8Array(32).fill(heldKeys.length, 16);
  const key = { ...signerOf({ curve: 'Ed25519', secret }), secret };
  heldKeys.push(key);
  return key;
}

export const actor = {
  account: newKey(),
  sponsored: false,
  keyFor: async (entry) => heldKeys.find((key) => key.publicJwk.x === publicKeyOf(entry).x),
};

export const addKey = (fragment, { publicJwk }, relationships = ['capabilityInvocation']) => ({
  kind: 'createMethod',
  fragment,
  publicKeyJwk: publicJwk,
  relationships,
});
export const service = (
  fragment,
  serviceEndpoint = `https://${fragment}.example`,
  type = 'LinkedDomains',
) => ({ kind: 'createService', fragment, type, serviceEndpoint });

export async function send(prepared) {
  const outcome = await method.lifecycle.ledger.submit(await (await prepared).sign());
  expect(outcome).toMatchObject({ status: 'confirmed' });
  return outcome;
}

export async function create(updates = []) {
  const key = newKey();
  const uses = ['capabilityInvocation', 'assertionMethod', 'authentication'];
  const draft = applyUpdates({ id: PLACEHOLDER_DID }, [addKey('key-0', key, uses), ...updates]);
  const { did } = await send(
    method.lifecycle.creation.create(method.profile.normalize(draft), actor),
  );
  return { ...key, did, kid: `${did}#key-0` };
}

/** Returns the document that the write was meant to give. */
export async function update(did, updates, wholeDocument = false) {
  const current = await method.resolve(did);
  const document = method.profile.normalize(applyUpdates(current.document, updates));
  await send(method.lifecycle.publish(current, document, { ...actor, wholeDocument }));
  return document;
}
