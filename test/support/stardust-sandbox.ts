import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ed25519 } from '@noble/curves/ed25519.js';
import { afterEach, beforeEach } from 'vitest';
import { type StardustNode, startStardustNode } from '../../tools/sandbox/stardust/index.ts';
import { Essence } from '../../tools/sandbox/stardust/layout.ts';
import { PROTOCOL } from '../../tools/sandbox/stardust/protocol.ts';
import { hash, networkIdOf, ZERO_HASH } from '../../tools/sandbox/utxo/primitives.ts';
import { toHex } from '../../tools/sandbox/utxo/wire.ts';
import { sdk1 } from '../oracles/iota-identity-1.5.ts';

const { Utils } = sdk1;
export const COIN = 1_000_000;
export const STRANGE_HASH = `0x${'11'.repeat(32)}`;
export const FAR_FUTURE = 4_000_000_000;

function person(seed: number) {
  const secret = new Uint8Array(32).fill(seed);
  const publicKey = ed25519.getPublicKey(secret);
  const address = { type: 0, pubKeyHash: toHex(hash(publicKey)) };
  return {
    address,
    bech32: Utils.hexToBech32(address.pubKeyHash, 'tst'),
    unlock: (message: Uint8Array) => ({
      type: 0,
      signature: {
        type: 0,
        publicKey: toHex(publicKey),
        signature: toHex(ed25519.sign(message, secret)),
      },
    }),
  };
}

export const alice = person(1);
export const bob = person(2);

export const basic = ({ address }, amount = COIN, ...conditions) => ({
  type: 3,
  amount: `${amount}`,
  unlockConditions: [{ type: 0, address }, ...conditions],
});

export const NEW_ALIAS = {
  type: 4,
  amount: `${COIN}`,
  aliasId: ZERO_HASH,
  stateIndex: 0,
  foundryCounter: 0,
  unlockConditions: [
    { type: 4, address: alice.address },
    { type: 5, address: bob.address },
  ],
};

let directory: string;
export let node: StardustNode;

const start = () => startStardustNode({ stateFile: join(directory, 'stardust.jsonl') });

/** Gives each test a `node` of its own. */
export function useFreshNode() {
  beforeEach(async () => {
    directory = mkdtempSync(join(tmpdir(), 'stardust-'));
    node = await start();
  });

  afterEach(async () => {
    await node.close();
    rmSync(directory, { recursive: true });
  });
}

export async function call(path: string, body?: unknown) {
  const init =
    body === undefined
      ? {}
      : {
          method: 'POST',
          headers: { 'content-type': 'application/json' },
          body: JSON.stringify(body),
        };
  const response = await fetch(`${node.network.urls[0]}${path}`, init);
  return { status: response.status, body: await response.json() };
}

export const core = (path: string, body?: unknown) => call(`/api/core/v2${path}`, body);
export const listed = async (query: string) =>
  (await call(`/api/indexer/v1/outputs/${query}`)).body;
export const submit = (payload?: object, parents?: string[]) =>
  core('/blocks', { protocolVersion: 2, parents, payload });
export const post = async (payload?: object, parents?: string[]) =>
  (await submit(payload, parents)).body.blockId;
export const metadata = async (blockId: string) => (await core(`/blocks/${blockId}/metadata`)).body;

export async function read(outputId: string) {
  const { output, metadata: outputMetadata } = (await core(`/outputs/${outputId}`)).body;
  return { output, outputMetadata };
}

export async function coin(owner = alice) {
  node.fund(owner.bech32, BigInt(COIN));
  return read((await listed(`basic?address=${owner.bech32}`)).items.at(-1));
}

export function transaction(inputs, outputs, signers = [alice], changes = {}) {
  const essence = {
    type: 1,
    networkId: networkIdOf(PROTOCOL.networkName),
    inputs: inputs.map(({ outputMetadata }) => ({
      type: 0,
      transactionId: outputMetadata.transactionId,
      transactionOutputIndex: outputMetadata.outputIndex,
    })),
    inputsCommitment: Utils.computeInputsCommitment(inputs.map(({ output }) => output)),
    outputs,
    ...changes,
  };
  const message = hash(Essence.encode(essence));
  return { type: 6, essence, unlocks: signers.map((signer) => signer.unlock(message)) };
}

/** Puts an output into the ledger, and returns it as an input. */
export async function booked(output) {
  const payload = transaction([await coin()], [output]);
  await post(payload);
  return read(`${Utils.transactionId(payload)}0000`);
}

export async function restart() {
  await node.close();
  node = await start();
}
