import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startRebasedNode, type RebasedNode } from '../index.ts';
import { Account, createdId, outcome } from '../test/account.ts';
import { CAP, Controller, createAlone, createTogether, PROPOSAL } from '../test/identity.ts';

const UPDATE = 'update_value_proposal::UpdateValue<0x1::option::Option<vector<u8>>>';
const MODIFY = 'config_proposal::Modify';

let node: RebasedNode;
let alice: Account;
let bob: Account;
let carol: Account;
let time = Date.UTC(2030, 0, 1);

beforeAll(async () => {
  node = await startRebasedNode({ now: () => ++time });
  [alice, bob, carol] = [new Account(node), new Account(node), new Account(node)];
});
afterAll(() => node.close());

async function twoOfTwo() {
  const plain = [alice, bob].map(({ address }): [string, number] => [address, 1]);
  const creation = await createTogether(alice, { plain, threshold: 2 });
  return [Controller.from(creation, alice), Controller.from(creation, bob)] as const;
}

const eventNames = ({ events }) => events.map(({ type }) => type.split('::').at(-1));

describe('creating', () => {
  test('`new` takes any bytes, and the type carries the oldest package', async () => {
    const creation = await alice.run((tx) => createAlone(node, tx, 'not a document'));
    const own = Controller.from(creation, alice);
    expect(await own.state()).toMatchObject({
      text: 'not a document',
      weights: { [own.key]: 1 },
      updated: Number(creation.timestampMs),
    });
    expect(creation.events).toMatchObject([
      {
        packageId: node.network.packages[1],
        type: `${node.network.packages[0]}::controller::NewDelegationTokenEvent`,
      },
    ]);
  });

  const someone = `0x${'a'.repeat(64)}`;
  test.each([
    ['a threshold of zero', { threshold: 0 }, 'identity:2'],
    ['only delegating controllers', { plain: [], delegating: [[someone, 1]] }, 'identity:3'],
    ['bytes that are no document', { text: 'nonsense' }, 'identity:0'],
    ['a threshold out of reach', { threshold: 2 }, 'multicontroller:3'],
    ['the same address twice', { plain: Array(2).fill([someone, 1]) }, 'vec_map:0'],
  ])('`new_with_controllers` aborts on %s', async (_name, flaw, abort) => {
    const founding = { plain: [[someone, 1]], threshold: 1, ...flaw };
    expect(outcome(await createTogether(alice, founding))).toBe(abort);
  });
});

describe('a sole controller', () => {
  test('updates at once, leaving no proposal and two events', async () => {
    const own = await Controller.alone(alice);
    const response = await own.update('DID second');
    expect(eventNames(response)).toEqual(['ProposalEvent', 'ProposalEvent']);
    expect(response.effects!.created).toBeUndefined();
    expect(await own.state()).toMatchObject({ text: 'DID second', proposals: [] });
    expect(outcome(await own.update('nonsense'))).toBe('identity:0');
  });

  test('can undo a deactivation but not a deletion', async () => {
    const own = await Controller.alone(alice);
    await own.update('');
    expect(await own.state()).toMatchObject({ text: '', deletedDid: false });
    expect(outcome(await own.update('DID again'))).toBe('success');

    await own.update(null);
    expect(await own.state()).toMatchObject({ text: null, deletedDid: true, deleted: false });
    expect(outcome(await own.update('DID again'))).toBe('identity:6');
  });

  test("has no say in someone else's Identity", async () => {
    const [own, other] = [await Controller.alone(alice), await Controller.alone(bob)];
    const misplaced = new Controller(alice, other.identity, own.key);
    expect(outcome(await misplaced.update('DID mine'))).toBe('multicontroller:0');
  });

  test('cannot send the cap on, but can hand control over', async () => {
    const own = await Controller.alone(alice);
    const sending = await alice.run((tx) => tx.transferObjects([own.key], bob.address));
    expect(outcome(sending)).toBe('InvalidTransferObject in command 0');
    expect(outcome(await own.callDirectly('destroy_controller_cap'))).toBe('multicontroller:0');

    const { updated } = await own.state();
    const handover = await own.reconfigure({ add: [[bob.address, 1]], remove: [own.key] });
    const heir = new Controller(bob, own.identity, createdId(handover, CAP, bob));
    expect(await own.state()).toMatchObject({ updated });
    expect(outcome(await own.update('DID alice'))).toBe('multicontroller:0');
    expect(outcome(await heir.update('DID bob'))).toBe('success');

    await own.callDirectly('destroy_controller_cap');
    expect((await alice.client.getObject({ id: own.key })).error?.code).toBe('deleted');
  });

  test('needs two changes to reach two of two', async () => {
    const own = await Controller.alone(alice);
    const add: [string, number][] = [[bob.address, 1]];
    expect(outcome(await own.reconfigure({ add, threshold: 2 }))).toBe('multicontroller:3');
    await own.reconfigure({ add });
    await own.reconfigure({ threshold: 2 });
    expect((await own.state()).threshold).toBe(2);
  });

  test('cannot name an unknown cap or lock everyone out', async () => {
    const own = await Controller.alone(alice);
    expect(outcome(await own.reconfigure({ remove: [bob.address] }))).toBe('config_proposal:0');
    expect(outcome(await own.reconfigure({ reweigh: [[bob.address, 2]] }))).toBe(
      'config_proposal:0',
    );
    expect(outcome(await own.reconfigure({ remove: [own.key] }))).toBe('config_proposal:1');
    expect(outcome(await own.reconfigure({ threshold: 0 }))).toBe('config_proposal:1');
  });
});

describe('proposals', () => {
  test('wait for enough votes, and then for someone to execute them', async () => {
    const [first, second] = await twoOfTwo();
    const id = createdId(await first.update('DID second'), PROPOSAL);
    const { data } = await bob.client.getObject({ id, options: { showContent: true } });
    expect(data!.content).toMatchObject({
      fields: { votes: '1', voters: { fields: { contents: [first.key] } }, expiration_epoch: null },
    });

    expect(outcome(await first.executeUpdate(id))).toBe('multicontroller:2');
    expect(outcome(await first.onProposal('approve_proposal', id, UPDATE))).toBe(
      'multicontroller:1',
    );
    expect(outcome(await second.onProposal('approve_proposal', id, MODIFY))).toBe(
      'dynamic_field:2',
    );

    const approval = await second.onProposal('approve_proposal', id, UPDATE);
    expect(eventNames(approval)).toEqual(['ProposalApproved']);
    expect(await first.state()).toMatchObject({ text: 'DID first', proposals: [id] });

    await first.executeUpdate(id);
    expect(await first.state()).toMatchObject({ text: 'DID second', proposals: [] });
    expect(outcome(await first.executeUpdate(id))).toBe('dynamic_field:1');
  });

  test('can be deleted only after their last epoch, and executed only until then', async () => {
    const [first, second] = await twoOfTwo();
    const { epoch } = await alice.client.getLatestIotaSystemState();
    const id = createdId(await first.update('DID second', Number(epoch)), PROPOSAL);
    await second.onProposal('approve_proposal', id, UPDATE);
    expect(outcome(await first.onProposal('delete_proposal', id, UPDATE))).toBe(
      'multicontroller:7',
    );

    node.advanceEpoch();
    expect(outcome(await first.executeUpdate(id))).toBe('multicontroller:4');
    expect(outcome(await first.onProposal('delete_proposal', id, UPDATE))).toBe('success');
    expect(await first.state()).toMatchObject({ text: 'DID first', proposals: [] });
  });

  test('change weights and controllers', async () => {
    const [first, second] = await twoOfTwo();
    const change = { reweigh: [[first.key, 3]], remove: [second.key] };
    const id = createdId(await first.reconfigure(change), PROPOSAL);
    await second.onProposal('approve_proposal', id, MODIFY);
    const execution = await second.call('execute_config_change', (tx) => [tx.pure.id(id)]);
    expect(eventNames(execution)).toEqual(['ProposalEvent']);
    expect((await first.state()).weights).toEqual({ [first.key]: 3 });
  });

  test('retire the whole Identity, after which its caps can go', async () => {
    const [first, second] = await twoOfTwo();
    const proposing = await first.call('propose_deletion', (tx) => [
      tx.pure.option('u64', null),
      tx.object.clock(),
    ]);
    const id = createdId(proposing, PROPOSAL);
    await second.onProposal('approve_proposal', id, 'delete_proposal::Delete');
    await second.call('execute_deletion', (tx) => [tx.pure.id(id), tx.object.clock()]);
    expect(await first.state()).toMatchObject({ text: null, deleted: true, deletedDid: false });
    expect(outcome(await first.reconfigure({ threshold: 1 }))).toBe('identity:6');

    await first.callDirectly('destroy_controller_cap');
    expect((await first.state()).weights).toEqual({ [second.key]: 1 });
  });
});

describe('delegation', () => {
  const CREATE = 1;
  const EXECUTE = 4;

  async function delegateToCarol(permissions: number) {
    const creation = await createTogether(alice, {
      plain: [[bob.address, 1]],
      delegating: [[alice.address, 1]],
      threshold: 1,
    });
    const owner = Controller.from(creation, alice);
    const token = createdId(await owner.delegate(carol, permissions), /::DelegationToken$/);
    return { owner, delegate: new Controller(carol, owner.identity, token, 'token') };
  }

  test('takes a cap that may delegate', async () => {
    const own = await Controller.alone(alice);
    expect(outcome(await own.delegate(carol, CREATE))).toBe('controller:0');
  });

  test('an immediate update needs the permission to execute as well', async () => {
    const { delegate } = await delegateToCarol(CREATE);
    expect(outcome(await delegate.update('DID carol'))).toBe('controller:1');
  });

  test('a token works until revoked, again when restored, and can be destroyed', async () => {
    const { owner, delegate } = await delegateToCarol(CREATE | EXECUTE);
    expect(outcome(await delegate.update('DID carol'))).toBe('success');

    await owner.callDirectly('revoke_token', delegate.key);
    expect(outcome(await delegate.update('DID carol'))).toBe('multicontroller:0');
    expect(outcome(await owner.callDirectly('revoke_token', delegate.key))).toBe('vec_set:0');

    await owner.callDirectly('unrevoke_token', delegate.key);
    expect(outcome(await delegate.update('DID carol'))).toBe('success');

    const { effects } = await delegate.callDirectly('destroy_delegation_token');
    expect(effects!.deleted).toMatchObject([{ objectId: delegate.key }]);
  });
});
