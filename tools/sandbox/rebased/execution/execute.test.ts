import { Transaction } from '@iota/iota-sdk/transactions';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startRebasedNode, type RebasedNode } from '../index.ts';
import {
  Account,
  BUDGET,
  document,
  IOTA,
  netGas,
  outcome,
  pay,
  type Build,
} from '../test/account.ts';
import { Controller, createAlone, newest } from '../test/identity.ts';

const COIN_DEPOSIT = 980_400n;
const COMPUTATION = 1_000_000n;

let node: RebasedNode;
let alice: Account;
let own: Controller;

beforeAll(async () => {
  node = await startRebasedNode();
  alice = new Account(node);
  own = await Controller.alone(alice);
});
afterAll(() => node.close());

describe('coins and gas', () => {
  test('the SDK sends coins with a budget from its own dry run', async () => {
    const [sender, recipient] = [new Account(node), new Account(node, [])];
    const transaction = new Transaction();
    pay(recipient.address, IOTA)(transaction);
    const { digest } = await sender.client.signAndExecuteTransaction({
      transaction,
      signer: sender.keypair,
    });
    await sender.client.waitForTransaction({ digest });

    expect(digest).toBe(await transaction.getDigest());
    expect(await recipient.balance()).toBe(IOTA);
    expect(await sender.balance()).toBe(9n * IOTA - COMPUTATION - COIN_DEPOSIT);
  });

  test('a dry run foretells the effects and changes nothing', async () => {
    const transactionBlock = await alice.build((tx) => createAlone(node, tx));
    const coins = await alice.coins();
    const forecast = await alice.client.dryRunTransactionBlock({ transactionBlock });
    expect(await alice.coins()).toEqual(coins);

    const { effects } = await alice.execute(transactionBlock);
    expect(effects!.gasUsed).toEqual(forecast.effects.gasUsed);
  });

  test('gas coins are merged into the first, and their deposits come back', async () => {
    const sender = new Account(node, [IOTA / 4n, IOTA / 4n, IOTA / 2n]);
    const [first] = await sender.coins();
    const response = await sender.run(() => undefined);

    expect(netGas(response)).toBe(COMPUTATION - 2n * COIN_DEPOSIT);
    expect(await sender.coins()).toMatchObject([{ objectId: first!.objectId }]);
    expect(await sender.balance()).toBe(IOTA - netGas(response));
  });

  test('coins can be merged, and the gas coin can be given away', async () => {
    const [sender, recipient] = [new Account(node, [IOTA, IOTA]), new Account(node, [])];
    const [gas, other] = await sender.coins();
    const response = await sender.run((tx) => {
      tx.setGasPayment([gas!]);
      tx.mergeCoins(tx.gas, [tx.objectRef(other!)]);
      tx.transferObjects([tx.gas], recipient.address);
    });
    expect(await sender.balance()).toBe(0n);
    expect(await recipient.balance()).toBe(2n * IOTA - netGas(response));
  });

  test('the budget cannot be spent by the commands', async () => {
    const sender = new Account(node, [IOTA]);
    const response = await sender.run(pay(alice.address, IOTA - BUDGET + 1n));
    expect(outcome(response)).toBe('InsufficientCoinBalance in command 0');
  });

  test('storage costs 7600 nanos a byte, and is refunded when freed', async () => {
    const { text } = await own.state();
    expect(netGas(await own.update(`${text}0123456789`))).toBe(COMPUTATION + 76_000n);
    expect(netGas(await own.update(text))).toBe(COMPUTATION - 76_000n);
  });

  test('sending a transaction again returns its first result', async () => {
    const bytes = await alice.build((tx) => createAlone(node, tx));
    const [first, simultaneous] = await Promise.all([alice.execute(bytes), alice.execute(bytes)]);
    const balance = await alice.balance();

    expect(simultaneous).toEqual(first);
    expect(await alice.execute(bytes)).toEqual(first);
    expect(await alice.balance()).toBe(balance);
  });
});

describe('a failed transaction', () => {
  const call = (tx: Transaction, name: string, ...args) =>
    tx.moveCall({ target: newest(node, name), arguments: args });
  const borrow = (tx: Transaction) => call(tx, 'controller::borrow', tx.object(own.key));
  const create = (tx: Transaction, doc) => call(tx, 'identity::new', doc, tx.object.clock());

  const cases: [string, Build, string][] = [
    [
      'a budget that does not cover storage',
      (tx) => {
        tx.setGasBudget(2_000_000);
        createAlone(node, tx);
      },
      'InsufficientGas',
    ],
    [
      'a token that is not put back',
      borrow,
      'UnusedValueWithoutDrop { result_idx: 0, secondary_idx: 0 }',
    ],
    [
      'a borrowed token sent away',
      (tx) => tx.transferObjects([borrow(tx)[0]!], alice.address),
      'UnusedValueWithoutDrop { result_idx: 0, secondary_idx: 1 }',
    ],
    ['borrowing twice', (tx) => [borrow(tx), borrow(tx)], 'option:262145'],
    ['a coin left lying', (tx) => tx.splitCoins(tx.gas, [1]), 'UnusedValueWithoutDrop'],
    [
      'a coin sent twice',
      (tx) => tx.transferObjects(Array(2).fill(tx.splitCoins(tx.gas, [1])), alice.address),
      'arg_idx: 1, kind: InvalidValueUsage',
    ],
    [
      'the gas coin merged away',
      (tx) => tx.mergeCoins(tx.splitCoins(tx.gas, [1]), [tx.gas]),
      'InvalidGasCoinUsage',
    ],
    ['an unknown function', (tx) => call(tx, 'identity::rename'), 'FunctionNotFound in command 0'],
    ['too few arguments', (tx) => call(tx, 'identity::new'), 'ArityMismatch'],
    ['no type argument', (tx) => tx.moveCall({ target: '0x1::option::none' }), 'TypeArityMismatch'],
    [
      'an unknown type argument',
      (tx) => tx.moveCall({ target: '0x1::option::none', typeArguments: ['0x2::no::Such'] }),
      'TypeNotFound',
    ],
    [
      'an object of another type',
      (tx) => call(tx, 'controller::borrow', tx.gas),
      'CommandArgumentError { arg_idx: 0, kind: TypeMismatch } in command 0',
    ],
    [
      'bytes in place of an object',
      (tx) => call(tx, 'controller::borrow', tx.pure.id(own.key)),
      'InvalidUsageOfPureArg',
    ],
    [
      'a document with a byte left over',
      (tx) => create(tx, tx.pure(Uint8Array.of(...document('DID'), 0))),
      'InvalidBCSBytes',
    ],
    ['a document that is no option', (tx) => create(tx, tx.pure.string('DID')), 'InvalidBCSBytes'],
    ['two results taken as one', (tx) => create(tx, borrow(tx)), 'InvalidResultArity'],
    [
      'a read-only Identity being changed',
      async (tx) => {
        const { data } = await alice.client.getObject({
          id: own.identity,
          options: { showOwner: true },
        });
        const identity = tx.sharedObjectRef({
          objectId: own.identity,
          initialSharedVersion: data.owner.Shared.initial_shared_version,
          mutable: false,
        });
        const cap = tx.objectRef(await alice.reference(own.key));
        call(tx, 'identity::revoke_token', identity, cap, tx.pure.id(own.key));
      },
      'InvalidObjectByMutRef',
    ],
  ];

  test.each(cases)('%s costs its computation and creates nothing', async (_name, build, error) => {
    const before = await alice.balance();
    const response = await alice.run(build);
    expect(outcome(response)).toContain(error);
    expect(response.effects!.created).toBeUndefined();
    expect(response.events).toEqual([]);
    expect(await alice.balance()).toBe(before - COMPUTATION);
  });

  test('rolls back earlier commands, yet gives its inputs new versions', async () => {
    const [state, cap] = [await own.state(), await alice.reference(own.key)];
    const response = await alice.run((tx) => {
      const [token] = borrow(tx);
      const rest = [tx.pure(document('DID lost')), tx.pure.option('u64', null), tx.object.clock()];
      call(tx, 'identity::propose_update', tx.object(own.identity), token, ...rest);
    });

    expect(outcome(response)).toContain('UnusedValueWithoutDrop');
    expect(await own.state()).toEqual(state);
    expect(Number((await alice.reference(own.key)).version)).toBeGreaterThan(Number(cap.version));
  });

  test('has its abort in the other wording when looked up', async () => {
    const { digest } = await own.update('nonsense');
    const { effects } = await alice.client.getTransactionBlock({
      digest,
      options: { showEffects: true },
    });
    expect(effects!.status.error).toBe(
      `Error in 2nd command, from '${node.network.packages[0]}::identity::propose_update' ` +
        '(instruction 0), abort code: 0',
    );
  });
});
