import fc from 'fast-check';
import { expect, test } from 'vitest';
import { iota06 } from '../../../../../test/oracles/iota-identity-0.6.ts';
import { validUpdates } from '../../../../../test/support/updates.ts';
import { applyUpdates } from '../../../../did/apply-updates.ts';
import { diffBetween } from './diff.ts';
import { toPublishable } from './publishable.ts';

const key = iota06.KeyPair.tryFromPrivateKeyBytes(iota06.KeyType.Ed25519, new Uint8Array(32));
const start = new iota06.Document(key, 'local').toJSON();
const did = start.doc.id;
const changed = (members) => ({ ...start, doc: { ...start.doc, ...members } });

function mergedByLibrary(before, diff) {
  const message = iota06.DiffMessage.fromJSON({
    id: did,
    diff,
    previousMessageId: 'ab'.repeat(32),
  });
  expect(message.toJSON().diff, 'what the library would verify').toEqual(diff);
  return message.merge(iota06.Document.fromJSON(before)).toJSON();
}

test('the official library gets the same document from each diff', () => {
  let diffs = 0;
  const property = fc.property(validUpdates(did), (updates) => {
    const versions = updates.flatMap((_, index) => {
      try {
        return [changed(toPublishable(applyUpdates({ id: did }, updates.slice(0, index))))];
      } catch {
        return [];
      }
    });
    for (const [before, after] of versions.flatMap((a) =>
      [0, -1].map((at) => [a, versions.at(at)]),
    )) {
      const diff = diffBetween(before, after);
      if (!diff) continue;
      diffs++;
      expect(mergedByLibrary(before, diff)).toEqual(after);
    }
  });
  fc.assert(property, { seed: 6, numRuns: 60 });
  expect(diffs).toBeGreaterThan(200);
});

test('controllers change by diff between one and several', () => {
  const other = new iota06.Document(new iota06.KeyPair(iota06.KeyType.Ed25519)).toJSON().doc.id;
  const forms = [did, other, [did, other], [other, did]].map((controller) =>
    changed({ controller }),
  );
  for (const before of forms) {
    for (const after of forms) {
      expect(mergedByLibrary(before, diffBetween(before, after))).toEqual(after);
    }
  }
});

test('there is no diff for what the library cannot read back', () => {
  expect(diffBetween(start, changed({ controller: did }))).toBeUndefined();
  expect(diffBetween(changed({ controller: did }), start)).toBeUndefined();
  expect(diffBetween(start, changed({ custom: null }))).toBeUndefined();
  expect(diffBetween(start, changed({ custom: { nested: null } }))).toBeDefined();
});
