import { TesseraError } from '../../base/errors.ts';
import type { Did } from '../../did/did.ts';

/** A did:iota of the Stardust and Rebased generations, which names a 32-byte ledger object. */
export interface IotaDid {
  network: string;
  objectId: string;
}

export const MAINNET = 'iota';

const SYNTAX = /^did:iota:(?:([a-z\d]{1,8}):)?(0x[\da-f]{64})$/;

export function matchIotaDid(did: string): IotaDid | undefined {
  const [, network = MAINNET, objectId] = SYNTAX.exec(did.toLowerCase()) ?? [];
  return objectId ? { network, objectId } : undefined;
}

export function parseIotaDid(did: Did): IotaDid {
  const parsed = matchIotaDid(did);
  if (parsed) return parsed;
  throw new TesseraError(
    'invalid-did',
    'A did:iota is "did:iota:", an optional network and ":", then 0x and 64 hex digits.',
    { did },
  );
}

export function formatIotaDid({ network, objectId }: IotaDid): Did {
  return `did:iota:${network === MAINNET ? '' : `${network}:`}${objectId}` as Did;
}
