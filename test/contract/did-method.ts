import { randomBytes } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { once } from '../../src/base/once.ts';
import { thumbprintOf } from '../../src/crypto/jwk.ts';
import { applyUpdates } from '../../src/did/apply-updates.ts';
import { PLACEHOLDER_DID } from '../../src/did/did.ts';
import { methodsFor } from '../../src/did/document.ts';
import type { Actor } from '../../src/did/ledger.ts';
import { publicKeyOf, readablePublicKeyOf } from '../../src/did/method-key.ts';
import type { DidMethod } from '../../src/did/method.ts';
import { newIssuer } from '../support/issuer.ts';
import { fragments, service } from '../support/wallet.ts';
import { submitUntilDecided, testIf } from './ledger.ts';

interface Subject {
  method: DidMethod;
  /** For a method on a ledger: a funded actor, other than the one that it gave last. */
  newActor?(): Promise<Actor>;
  /** For a hosted method: an address, and the way to put a document at a URL there. */
  host?: { address: string; serve(url: string, document?: object): void };
}

/** What every `DidMethod` must do, as far as it declares support. Each test can run alone. */
export function describeDidMethod(name: string, { method, newActor, host }: Subject) {
  const { lifecycle, profile, versions } = method;
  const { ledger, creation, control } = lifecycle;
  const isHosted = lifecycle.kind === 'hosted';
  const firstService = profile.namesEntries ? expect.any(String) : 'first';

  const serve = (did, document) => host.serve(lifecycle.files({ id: did })[0].url, document);
  const newStranger = async () => ({ ...(await newActor()), keyFor: async () => undefined });

  async function commit(prepared, actor) {
    const outcome = await submitUntilDecided(ledger, await (await prepared).sign(), actor);
    expect(outcome).toMatchObject({ status: 'confirmed' });
    return outcome;
  }

  async function update(did, updates, actor) {
    const current = await method.resolve(did);
    return lifecycle.publish(current, applyUpdates(current.document, updates), actor);
  }

  async function bringAbout({ publicJwk }, owner) {
    const relationships = ['authentication', 'assertionMethod', 'capabilityInvocation'];
    const withKey = (document) =>
      applyUpdates(document, [
        { kind: 'createMethod', fragment: 'key-1', publicKeyJwk: publicJwk, relationships },
      ]);

    if (isHosted) {
      const did = lifecycle.didAt(host.address);
      serve(did, withKey(lifecycle.emptyDocument(did)));
      return did;
    }
    if (!creation?.create) return (creation ?? lifecycle).didOf(publicJwk);
    return (await commit(creation.create(withKey({ id: PLACEHOLDER_DID }), owner), owner)).did;
  }

  async function newDid() {
    const actor = await newActor?.();
    // Where a DID is an account's key, that account is its first controller.
    const key = creation?.didFrom === 'account' ? actor.account : newIssuer();
    const keyFor = async (entry) =>
      thumbprintOf(publicKeyOf(entry)) === thumbprintOf(key.publicJwk) ? key : undefined;
    const owner = { ...actor, keyFor };
    const did = await bringAbout(key, owner);
    return { did, key, owner, first: await method.resolve(did) };
  }

  /** Shared by the tests that change nothing. A host has one address, so there each serves anew. */
  const unchangedDid = isHosted ? newDid : once(newDid);

  describe(`the DidMethod contract: ${name}`, () => {
    test('a new DID resolves to a document with its key', async () => {
      const { did, key, first } = await unchangedDid();
      expect(first.document.id).toBe(did);
      expect(first.metadata.deactivated).toBeFalsy();
      const keys = methodsFor(first.document, 'authentication')
        .flatMap((it) => readablePublicKeyOf(it) ?? [])
        .map(thumbprintOf);
      expect(keys).toContain(thumbprintOf(key.publicJwk));
    });

    test('it handles its own DIDs and no others', async () => {
      expect(method.handles((await unchangedDid()).did)).toBe(true);
      expect(method.handles('did:example:123')).toBe(false);
    });

    testIf(isHosted)('the document is whatever its host serves now', async () => {
      const { did, first } = await newDid();
      const updated = applyUpdates(first.document, [service('first')]);
      serve(did, updated);
      expect((await method.resolve(did)).document).toEqual(updated);

      serve(did, undefined);
      await expect(method.resolve(did)).rejects.toMatchObject({ code: 'not-found' });
    });

    testIf(ledger)('an update takes effect once, however often it is sent', async () => {
      const { did, owner, first } = await newDid();
      const write = await (await update(did, [service('first')], owner)).sign();
      expect([undefined, 'pending']).toContain((await ledger.outcomeOf(write))?.status);
      expect((await method.resolve(did)).document.service, 'signing sends nothing').toBeUndefined();

      const outcome = await submitUntilDecided(ledger, write, owner);
      const stored = JSON.parse(JSON.stringify(write));
      expect(await submitUntilDecided(ledger, stored, owner)).toEqual(outcome);
      expect(await ledger.outcomeOf(stored)).toEqual(outcome);

      const { document, position } = await method.resolve(did);
      expect(fragments(document.service)).toEqual([firstService]);
      expect(document.service[0].serviceEndpoint).toBe(service('first').serviceEndpoint);
      expect(position.versionId).toBe(outcome.versionId);
      expect(position.versionId).not.toBe(first.position.versionId);
    });

    /** Shared too, by the tests that only read a DID with two versions. */
    const updatedDid = once(async () => {
      const made = await newDid();
      await commit(update(made.did, [service('first')], made.owner), made.owner);
      return made;
    });

    testIf(method.history)('earlier versions can be listed and resolved', async () => {
      const { did, first } = await updatedDid();
      const list = async () => (await method.history(did)).versions;
      // An indexer lists a write a moment after it has confirmed it.
      await expect.poll(async () => (await list()).length, { timeout: 20_000 }).toBe(2);
      expect((await list()).map(({ document }) => fragments(document.service))).toEqual([
        [],
        [firstService],
      ]);

      const { versionId } = first.position;
      expect((await method.resolve(did, { versionId })).document).toEqual(first.document);
      await expect(method.resolve(did, { versionTime: 0 })).rejects.toMatchObject({
        code: 'not-found',
      });
    });

    testIf(versions?.latestOf)('versions can be asked for in bulk', async () => {
      const { did } = await updatedDid();
      const { versionId } = (await method.resolve(did)).position;
      expect(await versions.latestOf([did])).toEqual(new Map([[did, versionId]]));
    });

    testIf(profile.check)('an oversized document is refused before it is sent', async () => {
      const { first } = await unchangedDid();
      const huge = {
        ...service('huge'),
        serviceEndpoint: `https://x.example/${randomBytes(70_000).toString('hex')}`,
      };
      const check = async () => profile.check(applyUpdates(first.document, [huge]));
      await expect(check()).rejects.toMatchObject({ code: 'too-large' });
    });

    testIf(control?.change)('only the controller can write, and control can move', async () => {
      const { did, owner } = await newDid();
      const successor = await newStranger();
      const notController = { code: 'not-controller' };
      await expect(update(did, [service('x')], successor)).rejects.toMatchObject(notController);

      const address = ledger.funds.addressOf(successor.account.publicJwk);
      const { controllers } = await control.read(did);
      const remove = controllers.map(({ id }) => id);
      const add = controllers.map(({ role }) => ({ address, role, weight: 1 }));
      await commit(control.change(did, { add, remove, reweigh: [] }, owner), owner);

      const after = await control.read(did);
      expect(after.controllers).toMatchObject(controllers.map(() => ({ address })));
      expect(await control.read(did, await method.resolve(did))).toEqual(after);
      await expect(update(did, [service('x')], owner)).rejects.toMatchObject(notController);
      await commit(update(did, [service('second')], successor), successor);
      if (!control.didsOf) return;

      await expect.poll(() => control.didsOf(address), { timeout: 20_000 }).toContain(did);
      const former = ledger.funds.addressOf(owner.account.publicJwk);
      expect(await control.didsOf(former)).not.toContain(did);
    });

    testIf(control?.by === 'keys')('only the holder of a controlling key can write', async () => {
      const { did } = await unchangedDid();
      await expect(update(did, [service('x')], await newStranger())).rejects.toMatchObject({
        code: 'not-controller',
      });
    });

    testIf(ledger)('a deactivated DID says so, and comes back where it can', async () => {
      const { did, owner, first } = await newDid();
      await commit(lifecycle.deactivate(did, owner), owner);
      const deactivated = await method.resolve(did);
      expect(deactivated.metadata.deactivated).toBe(true);
      if (!lifecycle.canReactivate) return;

      await commit(lifecycle.publish(deactivated, first.document, owner), owner);
      const { document, metadata } = await method.resolve(did);
      expect(document).toEqual(first.document);
      expect(metadata.deactivated).toBeFalsy();
    });

    testIf(lifecycle.delete)('a deleted DID is not found', async () => {
      const { did, owner } = await newDid();
      await commit(lifecycle.delete(did, owner), owner);
      await expect(method.resolve(did)).rejects.toMatchObject({ code: 'not-found' });
    });
  });
}
