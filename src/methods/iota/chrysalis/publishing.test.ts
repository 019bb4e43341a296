import { describe, expect, test } from 'vitest';
import {
  actorWith,
  newMethod,
  node,
  note,
  published,
  requestsDuring,
} from '../../../../test/support/hand-written-tangle.ts';
import { newIssuer } from '../../../../test/support/issuer.ts';
import { fragments, service } from '../../../../test/support/wallet.ts';
import { applyUpdates } from '../../../did/apply-updates.ts';
import { PLACEHOLDER_DID } from '../../../did/did.ts';

const addKey = (fragment, key, relationships = ['capabilityInvocation']) => ({
  kind: 'createMethod',
  fragment,
  publicKeyJwk: key.publicJwk,
  relationships,
});

describe('publishing', () => {
  const formOf = ({ facts }) => facts.find(({ label }) => label === 'Message').value;
  const posts = async (task) => (await requestsDuring(task)).filter((it) => it === 'submit').length;

  test('a diff where it is legal, safe and smaller', async () => {
    const { root, integration, entry, prepare, key, did } = await published();
    await integration(root, { authentication: [entry(newIssuer(), 'a'), entry(newIssuer(), 'b')] });
    const whole = { ...actorWith(key), wholeDocument: true };
    expect(formOf(await prepare([service('a1')]))).toBe('Diff');
    expect(formOf(await prepare([service('a1')], whole))).toBe('Integration');
    expect(formOf(await prepare([addKey('new', newIssuer())]))).toBe('Integration');
    const firstController = { kind: 'setController', controllers: [did] };
    expect(formOf(await prepare([firstController]))).toBe('Integration');
  });

  test('a rotation is signed by the outgoing key, which then has no say', async () => {
    const { prepare, method } = await published();
    const heir = newIssuer();
    const rotate = [addKey('next', heir), { kind: 'deleteMethod', fragment: 'key' }];
    const outcome = await method.lifecycle.ledger.submit(await (await prepare(rotate)).sign());
    expect(outcome).toMatchObject({ status: 'confirmed', versionId: '2.0' });
    await expect(prepare([service('a')])).rejects.toMatchObject({ code: 'not-controller' });
    await prepare([service('a')], actorWith(heir));
  });

  test('refuses what the format cannot hold, and the loss of the last signing key', async () => {
    const { prepare, method } = await published();
    for (const update of [
      addKey('p', newIssuer('P-256'), ['authentication']),
      { kind: 'setController', controllers: ['did:web:example.org'] },
      { kind: 'deleteMethod', fragment: 'key' },
    ]) {
      await expect(prepare([update])).rejects.toMatchObject({ code: 'invalid-update' });
    }
    const normal = method.profile.normalize(
      applyUpdates({ id: PLACEHOLDER_DID }, [addKey('a', newIssuer())]),
    );
    expect(method.profile.normalize(normal)).toEqual(normal);
  });

  test('waits for a milestone, and builds on nothing before it', async () => {
    const { prepare, method } = await published();
    node.autoConfirm = false;
    const write = await (await prepare([service('a')])).sign();
    expect(await method.lifecycle.ledger.submit(write)).toMatchObject({ status: 'pending' });
    expect(await posts(() => method.lifecycle.ledger.submit(write))).toBe(0);
    await expect(prepare([service('b')])).rejects.toMatchObject({ code: 'busy' });
    node.milestone();
    expect(await method.lifecycle.ledger.outcomeOf(write)).toMatchObject({ status: 'confirmed' });
  });

  test('a lost reply makes no copy, and the outcome outlasts later messages', async () => {
    const { prepare, method, did, key } = await published();
    const write = await (await prepare([service('a')])).sign();
    node.faults.dropReply('submit');
    await expect(method.lifecycle.ledger.submit(write)).rejects.toMatchObject({
      code: 'unreachable',
    });
    const outcome = await method.lifecycle.ledger.submit(write);
    expect(outcome).toMatchObject({ status: 'confirmed', did, versionId: '1.1' });

    await method.lifecycle.ledger.submit(
      await (await method.lifecycle.deactivate(did, actorWith(key))).sign(),
    );
    expect(await newMethod().lifecycle.ledger.submit(write)).toEqual(outcome);
    expect((await method.history(did)).spam).toEqual([]);
  });

  test('a stuck message is promoted, and then reattached once', async () => {
    const { prepare, method, current, did } = await published();
    node.autoConfirm = false;
    const write = await (await prepare([service('a')])).sign();
    const submit = () => method.lifecycle.ledger.submit(write);
    await submit();
    const { diffMessageId: stuck } = await current();

    node.mark(stuck, 'shouldPromote');
    expect((await submit()).note).toContain('promoted');
    expect((await method.history(did)).spam).toEqual([]);
    node.mark(stuck, 'shouldReattach');
    expect((await submit()).note).toContain('reattached');
    expect(await posts(submit)).toBe(0);

    node.milestone();
    expect(await submit()).toMatchObject({ status: 'confirmed', versionId: '1.1' });
    expect(fragments((await current()).service)).toEqual(['a']);
  });

  test('a stuck message that another builds on is not reattached', async () => {
    const { prepare, method, current, diff, root } = await published();
    node.autoConfirm = false;
    const write = await (await prepare([service('a')])).sign();
    await method.lifecycle.ledger.submit(write);
    const { diffMessageId: stuck } = await current();
    await diff(root, stuck, note('on top'));
    node.mark(stuck, 'shouldReattach');
    await method.lifecycle.ledger.submit(write);
    expect(await current()).toMatchObject({ versionId: '1.2' });
  });

  test.each([
    [false, 'diff'],
    [false, 'integration'],
    [true, 'diff'],
    [true, 'integration'],
  ])('an overtaken write fails unsent (whole: %s, by: %s)', async (wholeDocument, rival) => {
    const { prepare, method, root, integration, diff, key } = await published();
    const write = await (
      await prepare([service('a')], { ...actorWith(key), wholeDocument })
    ).sign();
    await (rival === 'diff' ? diff(root, root, note(1)) : integration(root));
    expect(await posts(() => method.lifecycle.ledger.submit(write))).toBe(0);
    expect(await method.lifecycle.ledger.submit(write)).toMatchObject({
      failure: { code: 'conflict' },
    });
  });

  test('a write that loses its fork fails', async () => {
    const { prepare, method, root, diff } = await published();
    const write = await (await prepare([service('a')])).sign();
    node.autoConfirm = false;
    const rival = await diff(root, root, note(1));
    expect(await method.lifecycle.ledger.submit(write)).toMatchObject({ status: 'pending' });
    node.milestone([rival]);
    expect(await method.lifecycle.ledger.outcomeOf(write)).toMatchObject({
      failure: { code: 'conflict' },
    });
  });

  test('a node that will not do the proof of work is named', async () => {
    const { prepare, method } = await published();
    node.remotePow = false;
    const { failure } = await method.lifecycle.ledger.submit(
      await (await prepare([service('a')])).sign(),
    );
    expect(failure.message).toContain('will not do the proof of work');
  });

  test('a refusal of a repeat is no failure, since an earlier copy may be out', async () => {
    const { prepare, method } = await published();
    node.remotePow = false;
    const write = await (await prepare([service('a')])).sign();
    await expect(method.lifecycle.ledger.submit(write, { isRepeat: true })).rejects.toMatchObject({
      code: 'unreachable',
    });
  });
});
