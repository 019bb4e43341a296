import { describe, expect, test } from 'vitest';
import { sdk1 } from '../../../test/oracles/iota-identity-1.5.ts';
import {
  alice,
  basic,
  bob,
  booked,
  COIN,
  coin,
  core,
  FAR_FUTURE,
  metadata,
  NEW_ALIAS,
  post,
  STRANGE_HASH,
  submit,
  transaction,
  useFreshNode,
} from '../../../test/support/stardust-sandbox.ts';

const { Utils } = sdk1;
const SDK_VERDICTS = {
  0: 'None',
  4: 'CreatedConsumedAmountMismatch',
  5: 'InvalidSignature',
  6: 'TimelockNotExpired',
  7: 'InvalidNativeTokens',
  8: 'StorageDepositReturnUnfulfilled',
  9: 'InvalidUnlock',
  10: 'InputsCommitmentsMismatch',
  11: 'UnverifiedSender',
  12: 'InvalidChainStateTransition',
};

const referring = (type: number) => ({ unlock: () => ({ type, reference: 0 }) });

useFreshNode();

async function aliasStep(changes, signer) {
  const input = await booked(NEW_ALIAS);
  const aliasId = Utils.computeAliasId(`${input.outputMetadata.transactionId}0000`);
  return [[input], [{ ...NEW_ALIAS, aliasId, ...changes }], [signer]];
}

async function aliasSpending(stateIndex: number, signer) {
  const [[alias], [next]] = await aliasStep({ stateIndex }, signer);
  const owned = await booked(basic({ address: { type: 8, aliasId: next.aliasId } }));
  return [
    [alias, owned],
    [next, basic(bob)],
    [signer, referring(2)],
  ];
}

describe('the verdict equals that of the SDK', () => {
  const expired = { type: 3, returnAddress: bob.address, unixTime: 1 };
  const owing = { type: 1, returnAddress: bob.address, amount: '50000' };
  const nativeTokens = [{ id: `0x08${'11'.repeat(32)}0100000000`, amount: '0x1' }];
  const bobAsSender = [{ type: 0, address: bob.address }];

  test.each([
    [
      'two inputs of one owner',
      0,
      async () => [[await coin(), await coin()], [basic(bob, 2 * COIN)], [alice, referring(1)]],
    ],
    [
      'an expired output taken back',
      0,
      async () => [[await booked(basic(alice, COIN, expired))], [basic(bob)], [bob]],
    ],
    [
      'a deposit returned',
      0,
      async () => [[await booked(basic(alice, COIN, owing))], [basic(bob)]],
    ],
    ['a state transition', 0, () => aliasStep({ stateIndex: 1, stateMetadata: '0x01' }, alice)],
    ['an alias that spends', 0, () => aliasSpending(1, alice)],
    ['sums that differ', 4, async () => [[await coin()], [basic(bob, COIN - 1)]]],
    ['the wrong key', 5, async () => [[await coin()], [basic(bob)], [bob]]],
    ['the wrong role', 5, () => aliasStep({ stateIndex: 1 }, bob)],
    [
      'an expired output kept',
      5,
      async () => [[await booked(basic(alice, COIN, expired))], [basic(bob)]],
    ],
    [
      'a timelock',
      6,
      async () => [
        [await booked(basic(alice, COIN, { type: 2, unixTime: FAR_FUTURE }))],
        [basic(bob)],
      ],
    ],
    ['tokens from nowhere', 7, async () => [[await coin()], [{ ...basic(bob), nativeTokens }]]],
    ['a deposit kept', 8, async () => [[await booked(basic(alice, COIN, owing))], [basic(alice)]]],
    [
      'a reference to another owner',
      9,
      async () => [[await coin(), await coin(bob)], [basic(bob, 2 * COIN)], [alice, referring(1)]],
    ],
    ['a governor who spends', 9, () => aliasSpending(0, bob)],
    [
      'a wrong commitment',
      10,
      async () => [[await coin()], [basic(bob)], [alice], { inputsCommitment: STRANGE_HASH }],
    ],
    [
      'a false sender',
      11,
      async () => [[await coin()], [{ ...basic(bob), features: bobAsSender }]],
    ],
    ['a governor who changes the state', 12, () => aliasStep({ stateMetadata: '0x01' }, bob)],
    ['a jump of the state index', 12, () => aliasStep({ stateIndex: 2 }, alice)],
  ])('on %s', async (_name, reason, build) => {
    const [inputs, ...rest] = await build();
    const payload = transaction(inputs, ...rest);
    const { ledgerInclusionState, conflictReason = 0 } = await metadata(await post(payload));

    expect([ledgerInclusionState, conflictReason]).toEqual([
      reason ? 'conflicting' : 'included',
      reason,
    ]);
    expect(Utils.verifyTransactionSemantic(inputs, payload, Math.floor(Date.now() / 1000))).toBe(
      SDK_VERDICTS[reason],
    );
  });

  test.each([
    ['storage deposit', [basic(bob, 42_599)], [alice], {}],
    ['counters of a new alias', [{ ...NEW_ALIAS, stateIndex: 1 }], [alice], {}],
    ['one unlock for each input', [basic(bob)], [alice, bob], {}],
    ['network ID', [basic(bob)], [alice], { networkId: '1' }],
  ])('in refusing for "%s"', async (message, outputs, signers, changes) => {
    const payload = transaction([await coin()], outputs, signers, changes);
    const { protocol } = (await core('/info')).body;

    expect(await submit(payload)).toMatchObject({
      status: 400,
      body: { error: { message: expect.stringContaining(message) } },
    });
    expect(() => Utils.verifyTransactionSyntax(payload, protocol)).toThrow();
  });
});
