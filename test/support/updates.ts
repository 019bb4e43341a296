import fc from 'fast-check';
import { hasCode } from '../../src/base/errors.ts';
import { publicJwkOf } from '../../src/crypto/private-key.ts';
import { applyUpdates } from '../../src/did/apply-updates.ts';
import { RELATIONSHIPS } from '../../src/did/document.ts';

const KEYS = ['Ed25519', 'P-256', 'X25519'].map((curve) =>
  publicJwkOf({ curve, secret: new Uint8Array(32).fill(7) }),
);

const fragment = fc.constantFrom('a', 'b', 'c', 'key-1', 'X_y.~');
const relationships = fc.subarray([...RELATIONSHIPS], { minLength: 1, maxLength: 2 });
const url = fc.constantFrom('https://example.org', 'https://bücher.example/é?q=1', 'urn:isbn:123');
const urls = fc.array(url, { minLength: 1, maxLength: 3 });

function anyUpdate(did) {
  const otherDid = did.replace(/.{4}$/, 'beef');
  const kinds = {
    createMethod: { fragment, publicKeyJwk: fc.constantFrom(...KEYS), relationships },
    deleteMethod: { fragment },
    attachRelationships: { fragment, relationships },
    detachRelationships: { fragment, relationships },
    createService: {
      fragment,
      type: fc.constantFrom('LinkedDomains', 'Café ✓'),
      serviceEndpoint: fc.oneof(url, urls, fc.record({ origins: urls }), fc.constant(`${did}#a`)),
    },
    deleteService: { fragment },
    setController: { controllers: fc.subarray([did, otherDid]) },
    setAlsoKnownAs: { alsoKnownAs: fc.array(fc.oneof(url, fc.constant(did)), { maxLength: 3 }) },
  };
  return fc.oneof(
    ...Object.entries(kinds).map(([kind, fields]) =>
      fc.record({ kind: fc.constant(kind), ...fields }),
    ),
  );
}

/** Lists of updates of all eight kinds, each valid after those before it. */
export function validUpdates(did, start = { id: did }) {
  return fc.array(anyUpdate(did), { minLength: 10, maxLength: 40 }).map((candidates) => {
    let document = start;
    return candidates.filter((update) => {
      try {
        document = applyUpdates(document, [update]);
        return true;
      } catch (error) {
        if (hasCode(error, 'invalid-update')) return false;
        throw error;
      }
    });
  });
}
