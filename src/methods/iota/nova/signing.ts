import * as v from 'valibot';
import { TesseraError } from '../../../base/errors.ts';
import { blake2b256 } from '../../../crypto/hash.ts';
import type { Signer } from '../../../crypto/private-key.ts';
import type { Actor, PreparedWrite, SignedWrite } from '../../../did/ledger.ts';
import { addressOfKey, fromBech32, toBech32 } from '../utxo/addresses.ts';
import {
  type Address,
  digitsSchema,
  idSchema,
  inputFor,
  signatureOver,
  u32Schema,
  unlocksFor,
} from '../utxo/codec.ts';
import { type Coin, selectForPayment } from '../utxo/coins.ts';
import {
  type BasicOutput,
  type Block,
  commitmentIdOf,
  commitmentSchema,
  encodeTransaction,
  type Payload,
  SIGNED_TRANSACTION,
  signingInputOf,
  type Transaction,
  transactionIdOf,
  type UnsignedBlock,
} from './codec.ts';
import type { NovaNodes } from './nodes.ts';
import { minimumDepositOf, type Parameters, slotAt, startOf, workScoreOf } from './protocol.ts';

const MAY_BURN_MANA = '0x02';

const parentsSchema = v.pipe(
  v.array(idSchema(36)),
  v.maxLength(8),
  v.transform((ids) => ids.toSorted()),
);

const issuanceSchema = v.object({
  strongParents: parentsSchema,
  weakParents: v.optional(parentsSchema),
  shallowLikeParents: v.optional(parentsSchema),
  latestParentBlockIssuingTime: digitsSchema,
  latestFinalizedSlot: u32Schema,
  latestCommitment: commitmentSchema,
});

type Issuance = v.InferOutput<typeof issuanceSchema>;

/** What a new block builds on. */
export function issuanceOf(nodes: NovaNodes): Promise<Issuance> {
  return nodes.get('blocks/issuance', issuanceSchema);
}

export async function signBlock(nodes: NovaNodes, payload: Payload, key: Signer): Promise<Block> {
  const { networkId, parameters } = await nodes.info();
  const issuance = await issuanceOf(nodes);
  const { latestParentBlockIssuingTime, latestFinalizedSlot, latestCommitment, ...parents } =
    issuance;

  const mana =
    BigInt(workScoreOf(payload, parameters)) * BigInt(latestCommitment.referenceManaCost);
  const block: UnsignedBlock = {
    header: {
      protocolVersion: parameters.version,
      networkId,
      issuingTime: String(timeAfter(issuance, parameters)),
      slotCommitmentId: commitmentIdOf(latestCommitment),
      latestFinalizedSlot,
      issuerId: nodes.issuerId,
    },
    body: { type: 0, ...parents, payload, maxBurnedMana: String(mana) },
  };
  return { ...block, signature: await signatureOver(signingInputOf(block), key) };
}

export async function preparePayment(
  nodes: NovaNodes,
  to: string,
  amount: bigint,
  { account }: Actor,
): Promise<PreparedWrite> {
  const { name: prefix } = nodes.network;
  const recipient = fromBech32(prefix, to);
  if (recipient.type !== 0) {
    throw new TesseraError('unsupported', 'On IOTA 2.0, Tessera pays only ordinary addresses.', {
      address: to,
    });
  }

  const { currency, parameters } = await nodes.info();
  const owner = addressOfKey(account.publicJwk);
  const coins = await nodes.coinsOf(toBech32(prefix, owner));
  const minimum = minimumDepositOf(coinFor(owner, 0n), parameters);
  const { inputs, change } = selectForPayment({ coins, minimum, currency }, amount);
  await nodes.checkMayIssue(account.publicJwk);

  const outputs = [coinFor(recipient, amount)];
  if (change > 0n) outputs.push(coinFor(owner, change));
  return {
    facts: [{ label: 'Mana', value: 'What these funds have gathered is burnt' }],
    proposes: false,
    sign: () => signTransaction(nodes, inputs, outputs, account),
  };
}

async function signTransaction(
  nodes: NovaNodes,
  coins: Coin[],
  outputs: BasicOutput[],
  account: Signer,
): Promise<SignedWrite> {
  const { networkId, parameters } = await nodes.info();
  const issuance = await issuanceOf(nodes);
  const transaction: Transaction = {
    networkId,
    creationSlot: slotAt(timeAfter(issuance, parameters), parameters),
    inputs: coins.map(({ outputId }) => inputFor(outputId)),
    capabilities: MAY_BURN_MANA,
    outputs,
  };
  const signature = await signatureOver(blake2b256(encodeTransaction(transaction)), account);
  const unlocks = unlocksFor(transaction.inputs, signature);
  const content: Payload = { type: SIGNED_TRANSACTION, transaction, unlocks };
  return { transactionId: transactionIdOf(transaction), payload: { content } };
}

function coinFor(address: Address, amount: bigint): BasicOutput {
  return { type: 0, amount: String(amount), mana: '0', unlockConditions: [{ type: 0, address }] };
}

/** By the network's time: a node refuses a block from a clock that is a few seconds off. */
function timeAfter(issuance: Issuance, parameters: Parameters): bigint {
  const afterParents = BigInt(issuance.latestParentBlockIssuingTime) + 1n;
  const commitmentSlot = issuance.latestCommitment.slot + parameters.minCommittableAge;
  const afterCommitment = startOf(commitmentSlot, parameters);
  // A few random microseconds, so that a block that is issued again is a new one.
  const [jitter = 0] = crypto.getRandomValues(new Uint16Array(1));
  return (afterParents > afterCommitment ? afterParents : afterCommitment) + BigInt(jitter);
}
