import fc from 'fast-check';
import { expect, test } from 'vitest';
import { matchCredential, parseQuery } from '../../../test/support/formats.ts';
import { EXPANDED_BASE_TYPE } from '../core/data-model.ts';
import { FORMATS } from '../formats/index.ts';
import { mayHaveClaims, termsIn, typesSought } from './prefilter.ts';

const PLAIN = { noNullPrototype: true };

const name = fc.constantFrom('a', 'b', 'c', `${'long '.repeat(10)}name`);
const value = fc.constantFrom('x', 'y', '', 1, true, `${'long '.repeat(10)}value`);
const content = fc.dictionary(
  name,
  fc.oneof(value, fc.array(value), fc.dictionary(name, value, PLAIN)),
  PLAIN,
);
const types = fc.subarray(['One', 'Two'], { minLength: 1 });

const claim = (id) =>
  fc.record(
    {
      id: fc.constant(id),
      path: fc.tuple(name, fc.array(fc.oneof(name, fc.constantFrom(0, null)), { maxLength: 1 })),
      values: fc.array(value, { minLength: 1, maxLength: 3 }),
    },
    { requiredKeys: ['id', 'path'] },
  );

const query = fc
  .record({
    isSdJwt: fc.boolean(),
    sought: types,
    claims: fc.tuple(claim('p'), claim('q')),
    sets: fc.constantFrom(undefined, [['p'], ['q']], [['p', 'q'], ['q']]),
  })
  .map(({ isSdJwt, sought, claims, sets }) => ({
    id: 'it',
    format: isSdJwt ? 'dc+sd-jwt' : 'jwt_vc_json',
    meta: isSdJwt ? { vct_values: sought } : { type_values: [[...sought, EXPANDED_BASE_TYPE]] },
    claims: claims.map((it) => ({ ...it, path: it.path.flat() })),
    claim_sets: sets,
  }));

test('the prefilter never holds back a match, and holds back most of the rest', () => {
  const tally = { matched: 0, heldBack: 0 };
  fc.assert(
    fc.property(query, types, content, (asked, held, claims) => {
      const [part] = parseQuery({ credentials: [asked] }).credentials;
      const summary = { format: asked.format, types: held, holder: 'did:example:1' };
      const passes =
        typesSought(part, FORMATS).some((set) => set.every((type) => held.includes(type))) &&
        mayHaveClaims(part, (term) => termsIn(claims).includes(term));

      if (matchCredential(part, { summary, content: claims })) {
        expect(passes).toBe(true);
        tally.matched++;
      } else if (!passes) tally.heldBack++;
    }),
    { seed: 1, numRuns: 1000 },
  );
  expect(tally.matched).toBeGreaterThan(50);
  expect(tally.heldBack).toBeGreaterThan(400);
});
