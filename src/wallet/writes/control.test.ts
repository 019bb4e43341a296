import { afterAll, afterEach, expect, test } from 'vitest';
import { EXECUTE, publishedIdentity } from '../../../test/support/rebased-identity.ts';
import { startRebasedNode } from '../../../tools/sandbox/rebased/index.ts';

const node = await startRebasedNode();
afterEach(() => node.faults.clear());
afterAll(() => node.close());

const stranger = `0x${'5c'.repeat(32)}`;

test('a change that would lock everyone out is refused', async () => {
  const { wallet, changeControl, detail } = await publishedIdentity(node);
  const [own] = (await detail()).control.controllers;
  await expect(changeControl({ remove: [own.id] })).rejects.toThrow('at least one controller');
  await expect(changeControl({ threshold: 2 })).rejects.toThrow('would need 2 votes');
  await expect(changeControl({ add: [{ address: '0x5c', weight: 1 }] })).rejects.toThrow(
    '64 hex digits',
  );
  await expect(changeControl({ add: [{ address: wallet.address, weight: 1 }] })).rejects.toThrow(
    'already a controller',
  );
});

test('a stopped change is reviewed again, and not just sent', async () => {
  const { wallet, changeControl } = await publishedIdentity(node);
  node.faults.dropRequest(EXECUTE, Infinity);
  const { id } = await changeControl({ add: [{ address: stranger, weight: 1 }] });
  await wallet.outbox.stop(id);
  expect(await wallet.outbox.pending()).toMatchObject([{ id, canSendAgain: false }]);
});

test('a proposal expires, and can then be removed', async () => {
  const { wallet, identityId, write, changeControl, detail } = await publishedIdentity(node);
  await changeControl({ add: [{ address: stranger, weight: 1 }], threshold: 2 });
  expect((await write({ kind: 'deactivate' })).outcome.proposed).toBe(true);
  const [{ id: proposalId, ...proposal }] = (await detail()).control.proposals;
  expect(proposal).toMatchObject({
    action: { kind: 'deactivate' },
    expired: false,
    expiresAt: expect.any(Number),
  });
  await expect(write({ kind: 'proposal', proposalId, act: 'execute' })).rejects.toThrow(
    'not have enough approvals',
  );

  node.advanceEpoch(8);
  await wallet.identities.refresh(identityId);
  expect((await detail()).control.proposals[0].expired).toBe(true);
  await write({ kind: 'proposal', proposalId, act: 'remove' });
  expect((await detail()).control.proposals).toEqual([]);
});

test('two accounts of one wallet can reweigh each other by proposal', async () => {
  const { wallet, write, changeControl, detail } = await publishedIdentity(node);
  await wallet.accounts.add('Second');
  const { address } = (await wallet.funds.overview(wallet.methodId)).accounts[1];
  node.fund(address);
  await changeControl({ add: [{ address, weight: 1 }], threshold: 2 });

  const second = (await detail()).control.controllers[1];
  await changeControl({ reweigh: [{ id: second.id, weight: 3 }] });
  const [{ id: proposalId }] = (await detail()).control.proposals;
  await write({ kind: 'proposal', proposalId, act: 'approve' });
  await write({ kind: 'proposal', proposalId, act: 'execute' });
  expect((await detail()).control).toMatchObject({
    threshold: 2,
    controllers: [{ weight: 1 }, { weight: 3, accountName: 'Second' }],
  });
});
