import { keccak_256 } from '@noble/hashes/sha3.js';
import { Transaction } from 'micro-eth-signer';
import { TesseraError } from '../../base/errors.ts';
import type { Signer } from '../../crypto/private-key.ts';
import { toHex } from './accounts.ts';
import type { SignedTransaction } from './payload.ts';
import type { Call } from './node-client.ts';

export type Fees = { gasPrice: bigint } | { maxFeePerGas: bigint; maxPriorityFeePerGas: bigint };

export interface Unsigned extends Call {
  chainId: bigint;
  nonce: bigint;
  gasLimit: bigint;
}

interface Signature {
  r: Uint8Array;
  s: Uint8Array;
  yParity: number;
}

export async function signKeccak(signer: Signer, message: Uint8Array): Promise<Signature> {
  const bytes = await signer.signDigest?.(keccak_256(message));
  const yParity = bytes?.[64];
  if (!bytes || yParity === undefined) {
    throw new TesseraError('unsupported', 'This key cannot sign for an Ethereum account.');
  }
  return { r: bytes.slice(0, 32), s: bytes.slice(32, 64), yParity };
}

export async function signTransaction(
  signer: Signer,
  fields: Unsigned,
  fees: Fees,
): Promise<SignedTransaction> {
  // Strict mode has ceilings on fees and sizes that suit mainnet only.
  const unsigned =
    'gasPrice' in fees
      ? Transaction.prepare({ type: 'legacy', ...fields, ...fees }, false)
      : Transaction.prepare({ ...fields, ...fees }, false);
  const { r, s, yParity } = await signKeccak(signer, unsigned.toBytes());
  const raw = { ...unsigned.raw, r: BigInt(toHex(r)), s: BigInt(toHex(s)), yParity };
  const signed = new Transaction(unsigned.type, raw, { strict: false });
  return { hash: signed.hash, raw: signed.toHex(), nonce: Number(fields.nonce) };
}

/** What a transaction that the wallet has signed does, and what it offers to pay. */
export function readTransaction({ raw }: SignedTransaction): Call & { fees: Fees } {
  const fields = Transaction.fromHex(raw, false).raw as Unsigned & Fees;
  const { to, data, value } = fields;
  const fees =
    'gasPrice' in fields
      ? { gasPrice: fields.gasPrice }
      : { maxFeePerGas: fields.maxFeePerGas, maxPriorityFeePerGas: fields.maxPriorityFeePerGas };
  return { to, data: data || '0x', value, fees };
}
