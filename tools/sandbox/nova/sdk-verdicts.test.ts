import { describe, expect, test, vi } from 'vitest';
import { plainOutput, sdk2 } from '../../../test/oracles/iota-sdk-2.ts';
import {
  alice,
  blockState,
  bob,
  call,
  COIN,
  node,
  NOTE,
  outcome,
  pay,
  useFreshNode,
} from '../../../test/support/nova-sandbox.ts';
import { manaOf } from './mana.ts';

const { Utils, TransactionFailureReason: Reason } = sdk2;

useFreshNode();

describe('with the official SDK', () => {
  test('takes and serves blocks as JSON and in binary, under the same ids', async () => {
    const first = await alice.block(NOTE);
    const second = await alice.block();
    const firstId = await alice.client.postBlock(first);
    const secondId = await alice.client.postBlockRaw([...Utils.blockBytes(second)] as never);

    expect([firstId, secondId]).toEqual(
      [first, second].map((block) => Utils.blockId(block, alice.parameters)),
    );
    expect(await alice.client.getBlock(secondId)).toEqual(second);
    expect([...(await alice.client.getBlockRaw(firstId))]).toEqual([...Utils.blockBytes(first)]);
    expect(await blockState(firstId)).toBe('finalized');
  });

  test('moves funds, and charges the issuer', async () => {
    const { issuerId } = node.network;
    node.setCredit(1_000_000n);
    const coins = await alice.coins();
    const outputs = [1n, 2n, 7n].map((tenths) => plainOutput(bob.address, (COIN * tenths) / 10n));
    const block = await alice.block(await alice.spend(coins, outputs));
    await alice.client.postBlock(block);

    expect((await bob.coins()).map(({ output }) => BigInt(output.amount))).toEqual([
      10_000_000n,
      20_000_000n,
      70_000_000n,
    ]);
    const { spent } = await alice.client.getOutputMetadata(coins[0].outputMetadata.outputId);
    expect(await alice.client.getIncludedBlock(spent.transactionId)).toEqual(block);
    const { blockIssuanceCredits } = await alice.client.getAccountCongestion(issuerId);
    expect(BigInt(blockIssuanceCredits)).toBe(1_000_000n - BigInt(block.body.maxBurnedMana));
  });

  test('lets a key issue blocks once the faucet has funded it', async () => {
    await expect(bob.post(NOTE)).rejects.toThrow(/not a block issuer key/);
    expect((await call('/api/enqueue', { address: bob.address })).status).toBe(202);
    expect(await blockState(await bob.post(NOTE))).toBe('finalized');

    const { output } = await bob.client.getOutput(
      await bob.client.accountOutputId(node.network.issuerId),
    );
    expect(output.features[0].blockIssuerKeys).toContainEqual(
      expect.objectContaining({ pubKeyHash: Utils.parseBech32Address(bob.address).pubKeyHash }),
    );
    expect((await bob.coins()).map(({ output }) => BigInt(output.amount))).toEqual([COIN]);
  });

  test.each([0, 1, 5000, 8192, 30_000, 9_000_000])('agrees on the mana after %i slots', (slots) => {
    const output = { ...plainOutput(alice.address, 987_654_321_012n, 123_456_789n), features: [] };
    const { stored, potential } = Utils.outputManaWithDecay(
      output,
      4000,
      4000 + slots,
      alice.parameters,
    );
    expect(manaOf(output, 4000, 4000 + slots)).toBe(BigInt(stored) + BigInt(potential));
  });
});

describe('the verdict on a transaction', () => {
  const withUnlocks = async (signed, other) => ({
    ...(await signed),
    unlocks: (await other).unlocks,
  });

  test.each([
    ['InputOutputBaseTokenMismatch', () => pay(bob.address, COIN - 1n)],
    ['UnlockSignatureInvalid', () => withUnlocks(pay(), pay(alice.address))],
    [
      'UnlockSignatureInvalid',
      async () => bob.spend(await alice.coins(), [plainOutput(bob.address, COIN)]),
    ],
    [
      'InputOutputManaMismatch',
      async () => alice.spend(await alice.coins(), [plainOutput(bob.address, COIN, COIN)]),
    ],
    ['InputCreationAfterTxCreation', () => pay(bob.address, COIN, { creationSlot: 1 })],
  ])('is %s, as for the SDK', async (name, build) => {
    const signed = await build();
    await alice.post(signed);

    expect(await outcome(signed)).toMatchObject({
      transactionState: 'failed',
      transactionFailureReason: Reason[name],
    });
    expect(alice.failureReason(signed, await alice.coins())).toBe(Reason[name]);
  });

  test('refuses a reference to the unlock of another owner', async () => {
    node.fund(bob.address, COIN);
    const coins = [...(await alice.coins()), ...(await bob.coins())];
    const signed = await alice.spend(coins, [plainOutput(alice.address, 2n * COIN)]);
    await alice.post(signed);

    expect((await outcome(signed)).transactionFailureReason).toBe(
      Reason.DirectUnlockableAddressUnlockInvalid,
    );
    expect(alice.failureReason(signed, coins)).toBe(Reason.DirectUnlockableAddressUnlockInvalid);
  });

  test('wants generated mana used, unless it may be burnt', async () => {
    const coins = await alice.coins();
    const { slot } = coins[0].outputMetadata.included;
    vi.useFakeTimers({ now: Date.now() + 60_000, toFake: ['Date'] });
    const strict = { capabilities: undefined, creationSlot: slot + 5 };
    const { potential } = Utils.outputManaWithDecay(
      coins[0].output,
      slot,
      slot + 5,
      alice.parameters,
    );
    const allotments = [{ accountId: node.network.issuerId, mana: `${potential}` }];
    const wasteful = await pay(bob.address, COIN, strict);
    const exact = await pay(bob.address, COIN, { ...strict, allotments });
    await alice.post(wasteful);
    node.setCredit(0n);
    const block = await alice.block(exact);
    await alice.client.postBlock(block);

    expect((await outcome(wasteful)).transactionFailureReason).toBe(
      Reason.CapabilitiesManaBurningNotAllowed,
    );
    expect(alice.failureReason(wasteful, coins)).toBe(Reason.CapabilitiesManaBurningNotAllowed);
    expect((await outcome(exact)).transactionState).toBe('finalized');
    expect(alice.failureReason(exact, coins)).toBeUndefined();
    const { blockIssuanceCredits } = await alice.client.getAccountCongestion(node.network.issuerId);
    expect(BigInt(blockIssuanceCredits)).toBe(BigInt(potential) - BigInt(block.body.maxBurnedMana));
  });
});
