import fc from 'fast-check';
import { expect, test } from 'vitest';
import { newIssuer } from '../../test/support/issuer.ts';
import { validUpdates } from '../../test/support/updates.ts';
import { coded, service } from '../../test/support/wallet.ts';
import { applyUpdates } from './apply-updates.ts';
import { changesBetween } from './changes.ts';
import { idOfEntry, methodsOf, parseDocument, RELATIONSHIPS } from './document.ts';
import { carryOver } from './carry-over.ts';

const did = `did:iota:0x${'ab'.repeat(32)}`;
const key = (fragment, relationships, curve = 'Ed25519') => ({
  kind: 'createMethod',
  fragment,
  publicKeyJwk: newIssuer(curve).publicJwk,
  relationships,
});
const base = applyUpdates({ id: did }, [key('k', ['authentication']), service('s')]);

test('any valid list gives the same document one at a time, stored between, or batched', () => {
  fc.assert(
    fc.property(validUpdates(did), (updates) => {
      const stepwise = updates.reduce(
        (document, update) =>
          parseDocument(JSON.parse(JSON.stringify(applyUpdates(document, [update])))),
        { id: did },
      );
      expect(applyUpdates(Object.freeze({ id: did }), updates)).toEqual(stepwise);

      const known = methodsOf(stepwise).map(({ id }) => id);
      const referenced = RELATIONSHIPS.flatMap((name) => stepwise[name] ?? []).map(idOfEntry);
      expect(
        referenced.filter((id) => !known.includes(id)),
        'dangling',
      ).toEqual([]);
    }),
    { seed: 4218, numRuns: 200 },
  );
});

test.each([
  [key('s', []), 'already taken'],
  [service('k'), 'already taken'],
  [service('two words'), 'only letters'],
  [{ kind: 'deleteMethod', fragment: 's' }, 'no key named "s"'],
  [{ kind: 'deleteService', fragment: 'k' }, 'no service named "k"'],
  [
    { kind: 'attachRelationships', fragment: 'x', relationships: ['authentication'] },
    'no key named',
  ],
  [key('x', ['authentication'], 'X25519'), 'cannot sign'],
  [key('x', ['keyAgreement']), 'only signs'],
  [{ ...service('x'), serviceEndpoint: 'example.org' }, 'not a full address'],
  [{ ...service('x'), serviceEndpoint: 'example.org:8080/a' }, 'not a full address'],
  [{ ...service('x'), serviceEndpoint: 'javascript:alert(1)' }, 'cannot be a script'],
  [{ ...service('x'), serviceEndpoint: [] }, 'at least one address'],
  [{ kind: 'setController', controllers: ['bob'] }, '"bob" is not a DID'],
])('refuses %j', (update, cause) => {
  const before = structuredClone(base);
  expect(() => applyUpdates(base, [service('fine'), update])).toThrow(
    expect.objectContaining(coded('invalid-update', cause)),
  );
  expect(base).toEqual(before);
});

test('deleting a key also removes embedded and relative entries for it', () => {
  const embedded = { id: '#e', controller: did, type: 'Multikey' };
  const document = { ...base, assertionMethod: ['#k', embedded] };
  const deletions = ['k', 'e'].map((fragment) => ({ kind: 'deleteMethod', fragment }));
  expect(applyUpdates(document, deletions)).toEqual({ id: did, service: base.service });
});

test('a replaced list keeps what others added and drops what they removed', () => {
  const names = (...alsoKnownAs) => ({ id: did, alsoKnownAs });
  const ours = { kind: 'setAlsoKnownAs', alsoKnownAs: ['a:kept', 'a:dropped-by-them', 'a:ours'] };
  const from = names('a:kept', 'a:dropped-by-them', 'a:dropped-by-us');
  const onto = names('a:kept', 'a:dropped-by-us', 'a:theirs');
  expect(carryOver(ours, from, onto).alsoKnownAs).toEqual(['a:kept', 'a:ours', 'a:theirs']);
});

test('nothing that grants power is left out of the changes', () => {
  const [method] = base.verificationMethod;
  const after = {
    ...base,
    verificationMethod: [{ ...method, publicKeyJwk: newIssuer().publicJwk }],
    authentication: [...base.authentication, 'did:example:stranger#key'],
    custom: 1,
  };
  expect(changesBetween(base, after).map(({ part, name }) => `${part} ${name}`)).toEqual([
    'key k',
    'property custom',
    'property authentication',
  ]);
});
