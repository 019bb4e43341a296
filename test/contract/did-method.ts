import { randomBytes } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { applyUpdates } from '../../src/did/apply-updates.ts';
import { PLACEHOLDER_DID } from '../../src/did/did.ts';
import { methodsFor } from '../../src/did/document.ts';
import type { Actor } from '../../src/did/ledger.ts';
import type { DidMethod } from '../../src/did/method.ts';
import { publicKeyOf, readablePublicKeyOf } from '../../src/did/method-key.ts';
import { thumbprintOf } from '../../src/crypto/jwk.ts';
import { hasCode } from '../../src/base/errors.ts';
import { sleep } from '../../src/base/time.ts';
import { newIssuer } from '../support/issuer.ts';
import { fragments, service } from '../support/wallet.ts';

interface Subject {
  method: DidMethod;
  /** Two funded actors, for a method that writes to a ledger. */
  actors?: [Actor, Actor];
  /** For a hosted method: an address, and the way to put a document at a URL there. */
  host?: { address: string; serve(url: string, document?: object): void };
}

const MAX_ATTEMPTS = 60;

/** What every `DidMethod` must do, as far as it declares support. The tests build on one another. */
export function describeDidMethod(name: string, { method, actors = [], host }: Subject) {
  const { lifecycle, profile, versions } = method;
  const { ledger, creation, control } = lifecycle;
  const hosting = lifecycle.kind === 'hosted' ? lifecycle : undefined;
  // Where a DID is an account's key, that account is its first controller.
  const key = creation?.didFrom === 'account' ? actors[0].account : newIssuer();
  const holdsKey = async (entry) =>
    thumbprintOf(publicKeyOf(entry)) === thumbprintOf(key.publicJwk) ? key : undefined;
  const [owner, heir] = [
    { ...actors[0], keyFor: holdsKey },
    { ...actors[1], keyFor: async () => undefined },
  ];
  let did;
  let firstVersion;

  const firstService = profile.namesEntries ? expect.any(String) : 'first';
  const testIf = (member) => (member ? test : () => {});

  async function submit(write) {
    for (let attempt = 1; ; attempt++) {
      try {
        const outcome = await ledger.submit(write);
        if (outcome.status !== 'pending' || attempt === MAX_ATTEMPTS) return outcome;
        write.attachments = outcome.attachments;
        write.progress = outcome.progress ?? write.progress;
      } catch (error) {
        if (!hasCode(error, 'unreachable') || attempt === MAX_ATTEMPTS) throw error;
      }
      if (attempt > 1) await sleep(500);
    }
  }

  async function commit(prepared) {
    const outcome = await submit(await (await prepared).sign());
    expect(outcome).toMatchObject({ status: 'confirmed' });
    return outcome;
  }

  async function update(updates, actor = owner) {
    const current = await method.resolve(did);
    return lifecycle.publish(current, applyUpdates(current.document, updates), actor);
  }

  describe(`the DidMethod contract: ${name}`, () => {
    test('a new DID resolves to a document with its key', async () => {
      const relationships = ['authentication', 'assertionMethod', 'capabilityInvocation'];
      did = creation?.create
        ? undefined
        : (hosting?.didAt(host.address) ?? (creation ?? lifecycle).didOf(key.publicJwk));
      const first = applyUpdates(hosting?.emptyDocument(did) ?? { id: PLACEHOLDER_DID }, [
        { kind: 'createMethod', fragment: 'key-1', publicKeyJwk: key.publicJwk, relationships },
      ]);
      host?.serve(hosting.files({ id: did })[0].url, first);
      did ??= (await commit(creation.create(first, owner))).did;

      const { document, metadata, position } = await method.resolve(did);
      firstVersion = { document, versionId: position.versionId };
      expect(document.id).toBe(did);
      expect(metadata.deactivated).toBeFalsy();
      const keys = methodsFor(document, 'authentication')
        .flatMap((it) => readablePublicKeyOf(it) ?? [])
        .map(thumbprintOf);
      expect(keys).toContain(thumbprintOf(key.publicJwk));
    });

    test('it handles its own DIDs and no others', () => {
      expect(method.handles(did)).toBe(true);
      expect(method.handles('did:example:123')).toBe(false);
    });

    testIf(hosting)('the document is whatever its host serves now', async () => {
      const updated = applyUpdates(firstVersion.document, [service('first')]);
      host.serve(hosting.files({ id: did })[0].url, updated);
      expect((await method.resolve(did)).document).toEqual(updated);

      host.serve(hosting.files({ id: did })[0].url, undefined);
      await expect(method.resolve(did)).rejects.toMatchObject({ code: 'not-found' });
    });

    testIf(lifecycle.publish)('an update takes effect once, however often it is sent', async () => {
      const write = await (await update([service('first')])).sign();
      expect([undefined, 'pending']).toContain((await ledger.outcomeOf(write))?.status);
      expect((await method.resolve(did)).document.service, 'signing sends nothing').toBeUndefined();

      const outcome = await submit(write);
      const stored = JSON.parse(JSON.stringify(write));
      expect(await submit(stored)).toEqual(outcome);
      expect(await ledger.outcomeOf(stored)).toEqual(outcome);

      const { document, position } = await method.resolve(did);
      expect(fragments(document.service)).toEqual([firstService]);
      expect(document.service[0].serviceEndpoint).toBe(service('first').serviceEndpoint);
      expect(position.versionId).toBe(outcome.versionId);
      expect(position.versionId).not.toBe(firstVersion.versionId);
    });

    testIf(method.history)('earlier versions can be listed and resolved', async () => {
      const list = async () => (await method.history(did)).versions;
      // An indexer lists a write a moment after it has confirmed it.
      await expect.poll(async () => (await list()).length, { timeout: 20_000 }).toBe(2);
      expect((await list()).map(({ document }) => fragments(document.service))).toEqual([
        [],
        [firstService],
      ]);

      const { versionId, document } = firstVersion;
      expect((await method.resolve(did, { versionId })).document).toEqual(document);
      await expect(method.resolve(did, { versionTime: 0 })).rejects.toMatchObject({
        code: 'not-found',
      });
    });

    testIf(versions?.latestOf)('versions can be asked for in bulk', async () => {
      const { versionId } = (await method.resolve(did)).position;
      expect(await versions.latestOf([did])).toEqual(new Map([[did, versionId]]));
    });

    testIf(profile.check)('an oversized document is refused before it is sent', async () => {
      const huge = {
        ...service('huge'),
        serviceEndpoint: `https://x.example/${randomBytes(70_000).toString('hex')}`,
      };
      const check = async () => profile.check(applyUpdates(firstVersion.document, [huge]));
      await expect(check()).rejects.toMatchObject({ code: 'too-large' });
    });

    testIf(control?.change)('only the controller can write, and control can move', async () => {
      await expect(update([service('x')], heir)).rejects.toMatchObject({
        code: 'not-controller',
      });

      const address = ledger.funds.addressOf(heir.account.publicJwk);
      const { controllers } = await control.read(did);
      const remove = controllers.map(({ id }) => id);
      const add = controllers.map(({ role }) => ({ address, role, weight: 1 }));
      await commit(control?.change(did, { add, remove, reweigh: [] }, owner));

      const after = (await control.read(did)).controllers;
      expect(after).toMatchObject(controllers.map(() => ({ address })));
      await expect(update([service('x')], owner)).rejects.toMatchObject({
        code: 'not-controller',
      });
      await commit(update([service('second')], heir));
      if (!control.didsOf) return;

      await expect.poll(() => control.didsOf(address), { timeout: 20_000 }).toContain(did);
      const former = ledger.funds.addressOf(owner.account.publicJwk);
      expect(await control.didsOf(former)).not.toContain(did);
    });

    testIf(control?.by === 'keys')('only the holder of a controlling key can write', async () => {
      await expect(update([service('x')], heir)).rejects.toMatchObject({ code: 'not-controller' });
    });

    const controller = control?.change ? heir : owner;

    testIf(lifecycle.deactivate)('a deactivated DID says so', async () => {
      await commit(lifecycle.deactivate(did, controller));
      expect((await method.resolve(did)).metadata.deactivated).toBe(true);
    });

    testIf(lifecycle.canReactivate)('and comes back', async () => {
      await commit(lifecycle.publish(await method.resolve(did), firstVersion.document, controller));
      const { document, metadata } = await method.resolve(did);
      expect(document).toEqual(firstVersion.document);
      expect(metadata.deactivated).toBeFalsy();
    });

    testIf(lifecycle.delete)('a deleted DID is not found', async () => {
      await commit(lifecycle.delete(did, controller));
      await expect(method.resolve(did)).rejects.toMatchObject({ code: 'not-found' });
    });
  });
}
