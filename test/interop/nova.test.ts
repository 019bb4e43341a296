import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { blake2b256 } from '../../src/crypto/hash.ts';
import {
  blockIdOf,
  commitmentIdOf,
  encodeBody,
  encodeHeader,
  encodeTransaction,
  transactionIdOf,
} from '../../src/methods/iota/nova/codec.ts';
import { NovaNodes } from '../../src/methods/iota/nova/nodes.ts';
import { minimumDepositOf, slotAt, workScoreOf } from '../../src/methods/iota/nova/protocol.ts';
import { transactionFailure } from '../../src/methods/iota/nova/reasons.ts';
import { signBlock } from '../../src/methods/iota/nova/signing.ts';
import { encodeSignature, toHex, unlocksFor } from '../../src/methods/iota/utxo/codec.ts';
import { startNovaNode } from '../../tools/sandbox/nova/index.ts';
import { sdk2 } from '../oracles/iota-sdk-2.ts';
import { newIssuer } from '../support/issuer.ts';
import { environment } from '../support/loopback.ts';
import { fromNode, walletOn } from '../support/utxo.ts';

const { Utils } = sdk2;

const node = await startNovaNode();
afterAll(() => node.close());

const nodes = new NovaNodes(node.network, environment);
const { networkId } = await nodes.info();
const [{ parameters }] = (await fromNode(node, 'info')).protocolParameters;

const bytes = (minLength, maxLength = minLength) =>
  fc.uint8Array({ minLength, maxLength }).map((value) => toHex(value));

const taggedData = fc.record(
  { type: fc.constant(0), tag: bytes(1, 64), data: bytes(1, 300) },
  { requiredKeys: ['type', 'data'] },
);

const input = fc.record({
  type: fc.constant(0),
  transactionId: bytes(36),
  transactionOutputIndex: fc.nat(127),
});

const output = fc.record({
  type: fc.constant(0),
  amount: fc.bigInt(100_000n, 10n ** 12n).map(String),
  mana: fc.bigInt(0n, 10n ** 12n).map(String),
  unlockConditions: bytes(32).map((pubKeyHash) => [{ type: 0, address: { type: 0, pubKeyHash } }]),
});

const signedTransaction = fc
  .record({
    creationSlot: fc.nat(1_000_000),
    inputs: fc.uniqueArray(input, { minLength: 1, maxLength: 4, selector: JSON.stringify }),
    outputs: fc.array(output, { minLength: 1, maxLength: 7 }),
    capabilities: fc.constantFrom('0x02', undefined),
  })
  .map((parts) => ({
    type: 1,
    transaction: { networkId, ...parts },
    unlocks: unlocksFor(parts.inputs, {
      type: 0,
      publicKey: `0x${'11'.repeat(32)}`,
      signature: `0x${'22'.repeat(64)}`,
    }),
  }));

test('blocks have the SDK’s bytes, ids and work scores', async () => {
  const key = newIssuer();
  await fc.assert(
    fc.asyncProperty(fc.oneof(taggedData, signedTransaction), async (payload) => {
      const block = await signBlock(nodes, payload, key);
      const slot = slotAt(BigInt(block.header.issuingTime), parameters);
      const encoded = toHex(
        encodeHeader(block),
        encodeBody(block),
        encodeSignature(block.signature),
      );

      expect(encoded).toBe(toHex(Uint8Array.from(Utils.blockBytes(block))));
      expect(blockIdOf(block, slot)).toBe(String(Utils.blockId(block, parameters)));
      expect(workScoreOf(payload, parameters)).toBe(
        Utils.blockWorkScore(block, parameters.workScoreParameters),
      );
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('transactions have the SDK’s ids, signing hashes and deposits', () => {
  fc.assert(
    fc.property(signedTransaction, (payload) => {
      const { transaction } = payload;
      const [first] = transaction.outputs;
      expect(transactionIdOf(transaction)).toBe(String(Utils.transactionId(payload)));
      expect(toHex(blake2b256(encodeTransaction(transaction)))).toBe(
        Utils.transactionSigningHash(transaction),
      );
      expect(minimumDepositOf(first, parameters)).toBe(
        Utils.computeMinimumOutputAmount(first, parameters.storageScoreParameters),
      );
    }),
    { seed: 2, numRuns: 60 },
  );
});

test('a commitment has the SDK’s id', async () => {
  const { latestCommitment } = await fromNode(node, 'blocks/issuance');
  expect(commitmentIdOf(latestCommitment)).toBe(
    String(Utils.computeSlotCommitmentId(latestCommitment)),
  );
});

test('the SDK finds the wallet’s transfer valid', async () => {
  const wallet = await walletOn(node, { coins: [60_000n, 70_000n] });
  const { transactionId } = await wallet.pay(100_000n);
  const { body } = await fromNode(node, `transactions/${transactionId}/included-block`);
  const { transaction, unlocks } = body.payload;

  const inputs = await Promise.all(
    transaction.inputs.map(async (it) => {
      const outputId = Utils.computeOutputId(it.transactionId, it.transactionOutputIndex);
      const { output, metadata } = await fromNode(node, `outputs/${outputId}/full`);
      return { output, outputMetadata: metadata };
    }),
  );
  const verify = (given) => () =>
    Utils.verifyTransactionSemantic(given, inputs, parameters, unlocks);
  expect(inputs).toHaveLength(2);
  expect(verify(transaction)).not.toThrow();
  expect(verify({ ...transaction, creationSlot: transaction.creationSlot + 1 })).toThrow();
});

test.each([
  ['ConflictRejected', 'same moment'],
  ['InputAlreadySpent', 'already been spent'],
  ['UnlockSignatureInvalid', 'not signed'],
  ['InputOutputBaseTokenMismatch', 'not equal'],
  ['InputOutputManaMismatch', 'mana'],
  ['SenderFeatureNotUnlocked', 'sender'],
  ['StakingEndEpochTooEarly', 'staking'],
  ['AccountLocked', 'in debt'],
  ['TimelockNotExpired', 'later time'],
  ['ReturnAmountNotFulFilled', 'deposit'],
  ['DelegationEndEpochInvalid', 'delegation'],
  ['CapabilitiesManaBurningNotAllowed', 'burns mana'],
])('the SDK’s %s is put in the right words', (name, words) => {
  expect(transactionFailure(sdk2.TransactionFailureReason[name]).message).toContain(words);
});
