import { randomBytes } from 'node:crypto';
import { Ed25519Keypair } from '@iota/iota-sdk/keypairs/ed25519';
import { seal } from '../execution/storage.ts';
import { COIN } from '../move/types.ts';
import { opaqueDigest, randomId } from './hashes.ts';
import { NANOS_PER_IOTA } from './protocol.ts';
import type { State } from './state.ts';

const TOTAL_SUPPLY = 4_600_000_000n * NANOS_PER_IOTA;

/** A new chain with one coin. Its ids are random, so no two sandboxes mistake each other's DIDs. */
export function genesisState(nowMs: number): State {
  const chainId = randomBytes(4).toString('hex');
  const packages: State['packages'] = [randomId(), randomId()];
  const treasury = randomId();
  const supply = { id: randomId(), balance: TOTAL_SUPPLY };
  const coin = seal(
    { type: COIN, owner: { AddressOwner: treasury }, value: supply },
    { version: 1, transaction: opaqueDigest(['genesis', chainId]), packages },
  );

  return {
    chainId,
    packages,
    migrationRegistry: randomId(),
    treasury,
    gasStation: {
      token: randomBytes(16).toString('hex'),
      secretKey: Ed25519Keypair.generate().getSecretKey(),
    },
    epoch: 0,
    epochStartMs: Math.floor(nowMs),
    checkpoint: 0,
    checkpointMs: Math.floor(nowMs),
    objects: { [coin.objectId]: coin },
    pastObjects: [],
    tombstones: {},
    transactions: [],
  };
}
