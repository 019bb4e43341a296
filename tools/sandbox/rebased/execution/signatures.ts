import { verifyTransactionSignature } from '@iota/iota-sdk/verify';
import { Rejection } from './rejection.ts';
import type { Transaction } from './transaction.ts';

/** The sender must have signed, and so must the gas owner if that is someone else. */
export async function checkSignatures(
  transaction: Transaction,
  signatures: string[],
): Promise<void> {
  const required = new Set([transaction.sender, transaction.gas.owner]);
  if (signatures.length !== required.size) {
    reject(`Expect ${required.size} signer signatures but got ${signatures.length}`);
  }

  const signers = await Promise.all(
    signatures.map((signature) => signerOf(transaction, signature)),
  );
  for (const address of required) {
    if (!signers.includes(address)) {
      reject(`Required Signature from ${address} is absent ${JSON.stringify(signers)}`);
    }
  }
}

async function signerOf(transaction: Transaction, signature: string): Promise<string> {
  try {
    return (await verifyTransactionSignature(transaction.bytes, signature)).toIotaAddress();
  } catch {
    reject('Signature is not valid: Fail to verify user sig');
  }
}

function reject(reason: string): never {
  throw new Rejection('signatures', reason);
}
