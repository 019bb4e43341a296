import { blake2b256 } from '../../../crypto/hash.ts';
import type { Signer } from '../../../crypto/private-key.ts';
import type { Actor, PreparedWrite, SignedWrite } from '../../../did/ledger.ts';
import { formatIotaDid } from '../iota-did.ts';
import { addressOfKey, fromBech32, toBech32 } from '../utxo/addresses.ts';
import { type Address, inputFor, outputIdOf, signatureOver, unlocksFor } from '../utxo/codec.ts';
import { selectForPayment, type SpendableCoins } from '../utxo/coins.ts';
import type { Posting } from './blocks.ts';
import {
  aliasIdOf,
  type BasicOutput,
  encodeEssence,
  type Essence,
  inputsCommitmentOf,
  minimumDepositOf,
  type Output,
  TRANSACTION,
  transactionIdOf,
} from './codec.ts';
import type { StardustNodes, Stored } from './nodes.ts';

export function coinFor(address: Address, amount: bigint): BasicOutput {
  return { type: 3, amount: String(amount), unlockConditions: [{ type: 0, address }] };
}

export async function loadSpendableCoins(
  nodes: StardustNodes,
  owner: Address,
): Promise<SpendableCoins<Stored<BasicOutput>>> {
  const { rent, currency } = await nodes.info();
  const coins = await nodes.coinsOf(toBech32(nodes.network.name, owner));
  return { coins, currency, minimum: minimumDepositOf(coinFor(owner, 0n), rent) };
}

export async function preparePayment(
  nodes: StardustNodes,
  to: string,
  amount: bigint,
  { account }: Actor,
): Promise<PreparedWrite> {
  const recipient = fromBech32(nodes.network.name, to);
  const owner = addressOfKey(account.publicJwk);
  const { inputs, change } = selectForPayment(await loadSpendableCoins(nodes, owner), amount);
  const outputs = [coinFor(recipient, amount)];
  if (change > 0n) outputs.push(coinFor(owner, change));
  return { proposes: false, sign: () => signTransaction(nodes, inputs, outputs, account) };
}

/** `account` unlocks every input. An alias comes first among the inputs and among the outputs. */
export async function signTransaction(
  nodes: StardustNodes,
  consumed: Stored<Output>[],
  outputs: Output[],
  account: Signer,
): Promise<SignedWrite> {
  const essence: Essence = {
    type: 1,
    networkId: (await nodes.info()).networkId,
    inputs: consumed.map(({ outputId }) => inputFor(outputId)),
    inputsCommitment: inputsCommitmentOf(consumed.map(({ output }) => output)),
    outputs,
  };
  const signature = await signatureOver(blake2b256(encodeEssence(essence)), account);
  const unlocks = unlocksFor(essence.inputs, signature);
  const transactionId = transactionIdOf(essence, unlocks);

  const posting: Posting = { content: { type: TRANSACTION, essence, unlocks } };
  const [before, after] = [consumed[0], outputs[0]];
  const didOf = (objectId: string): Posting['did'] =>
    formatIotaDid({ network: nodes.network.name, objectId });
  if (after?.type === 4) {
    posting.did = didOf(aliasIdOf(outputIdOf(transactionId, 0), after));
    posting.versionId = String(after.stateIndex);
    posting.isNew = before?.output.type !== 4;
  } else if (before?.output.type === 4) {
    posting.did = didOf(aliasIdOf(before.outputId, before.output));
  }
  return { transactionId, payload: posting };
}
