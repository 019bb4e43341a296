import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startRebasedNode, type RebasedNode } from '../index.ts';
import { Account, IOTA, outcome, pay, type Build } from '../test/account.ts';
import { Controller, createAlone } from '../test/identity.ts';

const UNKNOWN_ID = `0x${'1'.repeat(64)}`;
const OTHER_DIGEST = '1'.repeat(32);

let node: RebasedNode;
let alice: Account;
let bob: Account;
let own: Controller;

beforeAll(async () => {
  node = await startRebasedNode();
  node.advanceEpoch(2);
  [alice, bob] = [new Account(node), new Account(node)];
  own = await Controller.alone(alice);
});
afterAll(() => node.close());

const refusal = (code: number, message: RegExp) => ({
  code,
  message: expect.stringMatching(message),
});
const coinOf = async (account: Account) => (await account.coins())[0]!;
const shared = (objectId: string, initialSharedVersion: number, mutable = true) => ({
  objectId,
  initialSharedVersion,
  mutable,
});

describe('inputs', () => {
  const cases: [string, Build, RegExp][] = [
    ['a gas price under the reference', (tx) => tx.setGasPrice(999), /under reference gas price/],
    ['a gas price over the cap', (tx) => tx.setGasPrice(100_001), /Gas price cannot exceed/],
    ['too small a budget', (tx) => tx.setGasBudget(999_999), /lower than min: 1000000/],
    ['too large a budget', (tx) => tx.setGasBudget(51n * IOTA), /higher than max/],
    ['a budget above the balance', (tx) => tx.setGasBudget(11n * IOTA), /Balance of gas object/],
    ['no gas coin', (tx) => tx.setGasPayment([]), /gas payment missing/],
    ['an epoch that has passed', (tx) => tx.setExpiration({ Epoch: 1 }), /Expired/],
    [
      "someone else's gas coin",
      async (tx) => tx.setGasPayment([await coinOf(bob)]),
      /not signed by the correct sender/,
    ],
    [
      "someone else's object",
      async (tx) => tx.objectRef(await coinOf(bob)),
      /not signed by the correct sender/,
    ],
    [
      'a cap as gas',
      async (tx) => tx.setGasPayment([await alice.reference(own.key)]),
      /is not a gas object/,
    ],
    [
      'a gas coin named twice',
      async (tx) => tx.setGasPayment(Array(2).fill(await coinOf(alice))),
      /cannot appear more than one/,
    ],
    [
      'too many gas coins',
      async (tx) => tx.setGasPayment(Array(256).fill(await coinOf(alice))),
      /maximum number of gas payment objects is 256/,
    ],
    [
      'a wrong digest',
      async (tx) => tx.objectRef({ ...(await alice.reference(own.key)), digest: OTHER_DIGEST }),
      /Invalid Object digest/,
    ],
    [
      'a version from the future',
      async (tx) => tx.objectRef({ ...(await alice.reference(own.key)), version: '99999' }),
      /Could not find the referenced object .* at version Some/,
    ],
    [
      'an unknown object',
      (tx) => tx.sharedObjectRef(shared(UNKNOWN_ID, 1)),
      /Could not find the referenced object/,
    ],
    [
      'a wrong initial version',
      (tx) => tx.sharedObjectRef(shared(own.identity, 1)),
      /Wrong initial version/,
    ],
    ['an owned object as shared', (tx) => tx.sharedObjectRef(shared(own.key, 1)), /is not shared/],
    [
      'a shared object as owned',
      async (tx) => tx.objectRef(await alice.reference(own.identity)),
      /is not owned/,
    ],
    [
      'a child object',
      async (tx) => tx.objectRef(await alice.reference(node.seedAlias(new Uint8Array()))),
      /owned by other objects cannot be used/,
    ],
    [
      'a mutable clock',
      (tx) => tx.sharedObjectRef(shared('0x6', 1)),
      /immutable parameter expected/,
    ],
    [
      'an unknown package',
      (tx) => tx.moveCall({ target: `${UNKNOWN_ID}::identity::new` }),
      /Dependent package not found/,
    ],
    [
      'a transfer of nothing',
      (tx) => tx.transferObjects([], bob.address),
      /cannot have empty arguments/,
    ],
    [
      'a command that the sandbox lacks',
      (tx) => tx.makeMoveVec({ type: 'u8', elements: [] }),
      /does not run MakeMoveVec/,
    ],
    [
      'a transaction over 128 KiB',
      (tx) => Array.from({ length: 9 }, (_, fill) => tx.pure(new Uint8Array(16_000).fill(fill))),
      /transaction size exceeded maximum of 131072/,
    ],
  ];

  test.each(cases)('refuses %s, at no cost', async (_name, build, reason) => {
    const before = await alice.coins();
    await expect(alice.run(build)).rejects.toMatchObject(refusal(-32002, reason));
    expect(await alice.coins()).toEqual(before);
  });

  test('a pure argument must stay under 16384 bytes', async () => {
    // The option tag and the length take three bytes.
    const create = (size: number) => alice.run((tx) => createAlone(node, tx, 'x'.repeat(size - 3)));
    expect(outcome(await create(16_383))).toBe('success');
    await expect(create(16_384)).rejects.toThrow('maximum pure argument size is 16384');
  });

  test('of two transactions that spend one coin version, only one runs', async () => {
    const rivals = await Promise.all([1n, 2n].map((nanos) => alice.build(pay(bob.address, nanos))));
    const results = await Promise.allSettled(rivals.map((bytes) => alice.execute(bytes)));
    expect(results.filter(({ status }) => status === 'rejected')).toMatchObject([
      {
        reason: refusal(
          -32002,
          /^Transaction execution failed due to issues with transaction inputs.*not available for consumption/s,
        ),
      },
    ]);
  });

  test('a dry run refuses with another code', async () => {
    const transactionBlock = await alice.build((tx) => tx.setGasPrice(1));
    await expect(alice.client.dryRunTransactionBlock({ transactionBlock })).rejects.toMatchObject(
      refusal(-32602, /under reference gas price/),
    );
  });
});

describe('bytes and signatures', () => {
  test('refuses bytes that are cut short or run on', async () => {
    const bytes = await alice.build(pay(bob.address, 1n));
    for (const malformed of [bytes.slice(0, -9), Uint8Array.of(...bytes, 0)]) {
      await expect(alice.execute(malformed)).rejects.toMatchObject(
        refusal(-32602, /^Deserialization/),
      );
    }
  });

  test('refuses a signature by someone else, over other bytes, or none', async () => {
    const bytes = await alice.build(pay(bob.address, 1n));
    const attempts: [string[], RegExp][] = [
      [[await bob.sign(bytes)], /^Invalid user signature: Required Signature from .* is absent/],
      [[await alice.sign(bytes.slice(1))], /Signature is not valid/],
      [['AAAA'], /Signature is not valid/],
      [[], /Expect 1 signer signatures but got 0/],
    ];
    for (const [signatures, reason] of attempts) {
      await expect(alice.execute(bytes, signatures)).rejects.toMatchObject(refusal(-32002, reason));
    }
  });

  test('a sponsored transaction needs both signatures, and only the sponsor pays', async () => {
    const bytes = await alice.build((tx) => {
      tx.setGasOwner(bob.address);
      createAlone(node, tx);
    });
    const [sender, sponsor] = [await alice.sign(bytes), await bob.sign(bytes)];
    await expect(alice.execute(bytes, [sender])).rejects.toThrow('Expect 2 signer signatures');
    await expect(alice.execute(bytes, [sender, sender])).rejects.toThrow(
      `from ${bob.address} is absent`,
    );

    const { balanceChanges } = await alice.execute(bytes, [sponsor, sender]);
    expect(balanceChanges).toMatchObject([{ owner: { AddressOwner: bob.address } }]);
  });
});
