import { afterAll, beforeEach, expect } from 'vitest';
import { jsonPost } from '../../src/base/http.ts';
import { signJcs } from '../../src/crypto/jcs-signature.ts';
import { jwkToRaw } from '../../src/crypto/jwk.ts';
import { toMultibase } from '../../src/crypto/multikey.ts';
import { applyUpdates } from '../../src/did/apply-updates.ts';
import { publicKeyOf } from '../../src/did/method-key.ts';
import { connectChrysalis } from '../../src/methods/iota/chrysalis/chrysalis-method.ts';
import { diffIndexOf, integrationIndexOf } from '../../src/methods/iota/chrysalis/tangle-did.ts';
import { startChrysalisNode } from '../../tools/sandbox/chrysalis/index.ts';
import { newIssuer } from './issuer.ts';
import { environment } from './loopback.ts';

// A test file that imports this gets a node of its own, and DIDs to write any message for.

export const node = await startChrysalisNode();
afterAll(() => node.close());
beforeEach(() => {
  Object.assign(node, { autoConfirm: true, maxResults: 1000, remotePow: true });
  node.faults.clear();
});

export const newMethod = (more = {}) =>
  connectChrysalis(node.network, { ...environment, ...more }).method;
export const actorWith = (...keys) => ({
  account: keys[0],
  sponsored: false,
  keyFor: async (method) => keys.find((key) => key.publicJwk.x === publicKeyOf(method).x),
});

export const withHeader = (encoding, body) =>
  Buffer.concat([Buffer.from('\x01DID'), Buffer.of(encoding), Buffer.from(body)]);

export async function post(index, data) {
  const hex = (value) => Buffer.from(value).toString('hex');
  const payload = { type: 2, index: hex(index), data: hex(data) };
  const reply = await fetch(`${node.network.urls[0]}/api/v1/messages`, jsonPost({ payload }));
  return (await reply.json()).data.messageId;
}

export const signed = async (body, key, proof = {}) =>
  JSON.stringify(await signJcs(body, { verificationMethod: '#key', ...proof }, key));

export async function requestsDuring(task) {
  node.requests.length = 0;
  await task();
  return node.requests.map(({ route }) => route);
}

/** A DID whose messages are written by hand, with no checks. */
export function unpublished() {
  const key = newIssuer();
  const method = newMethod();
  const did = method.lifecycle.creation.didOf(key.publicJwk);
  const index = integrationIndexOf(did);
  const entry = (signer, fragment = 'key') => ({
    id: `${did}#${fragment}`,
    controller: did,
    type: 'Ed25519VerificationKey2018',
    publicKeyMultibase: toMultibase(jwkToRaw(signer.publicJwk)),
  });
  const doc = { id: did, capabilityInvocation: [entry(key)] };

  return {
    ...{ key, method, did, index, entry, doc },
    async integration(previousMessageId, members = {}, signer = key, proof = {}) {
      const body = { doc: { ...doc, ...members }, meta: { previousMessageId } };
      return post(index, withHeader(0, await signed(body, signer, proof)));
    },
    async diff(base, previousMessageId, change, signer = key) {
      const body = { id: did, diff: { doc: change }, previousMessageId };
      return post(diffIndexOf(base), withHeader(0, await signed(body, signer)));
    },
    /** What a method that has followed along says, which must be what a new one says. */
    async current() {
      const resolved = await method.resolve(did);
      expect(await newMethod().resolve(did)).toEqual(resolved);
      return { ...resolved.position, ...resolved.document };
    },
    async prepare(updates, actor = actorWith(key)) {
      const current = await method.resolve(did);
      return method.lifecycle.publish(current, applyUpdates(current.document, updates), actor);
    },
  };
}

export async function published() {
  const identity = unpublished();
  return { ...identity, root: await identity.integration(undefined) };
}

export const note = (value) => ({ properties: [{ 'a:k': 'note', 'a:v': value }] });
