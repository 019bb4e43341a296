import { describe, expect, test } from 'vitest';
import { bitmapStatusEntry, encodeBitmap } from '../../src/credentials/status/revocation-bitmap.ts';
import { verifySigned } from '../../src/credentials/verification/verify.ts';
import { reasonsFor } from '../../src/credentials/core/checks.ts';
import { FORMATS } from '../../src/credentials/formats/index.ts';
import { toResolutionResult } from '../../src/did/resolver.ts';
import { iota06 } from '../oracles/iota-identity-0.6.ts';
import { issue, parseCredential, presentCredential } from '../support/formats.ts';
import { create, method, oracle, service, update } from '../support/tangle-interop.ts';

describe('credentials', () => {
  const challenge = { audience: 'https://site.example', nonce: 'n' };
  const expected = { domain: challenge.audience, challenge: challenge.nonce };
  // The first two sort one way under RFC 8785 and the other way in the library.
  const claims = { name: 'Zoë', 'name 2': '😀', nested: { none: null, list: [], ratio: 0.5 } };

  async function outcomeOf(document, demands) {
    const resolve = async (did) => toResolutionResult(await method.resolve(did));
    const { verdict, checks } = await verifySigned(
      document,
      { formats: FORMATS, resolver: { resolve }, at: Date.now() },
      demands,
    );
    return verdict === 'valid' ? verdict : `${verdict}: ${reasonsFor(checks)}`;
  }

  const present = (credential, holder) =>
    presentCredential(parseCredential(credential), {
      ...challenge,
      holder,
      now: Date.now(),
      lifetime: 60_000,
    });

  test("the library's verify here, in its presentation or ours, until it revokes them", async () => {
    const [issuer, holder] = [await oracle.create(), await create()];
    await issuer.revoke([4]);
    const extra = { credentialStatus: issuer.statusEntry(5) };
    const credential = issuer.signCredential({ subject: holder.did, claims, extra });
    const theirs = (await oracle.adopt(holder.did, holder.secret, 'key-0')).signPresentation(
      [credential],
      expected,
    );

    expect(await outcomeOf(theirs, challenge)).toBe('valid');
    expect(await outcomeOf(theirs, { nonce: 'm' })).toMatch(/^invalid: .*the nonce differs/);
    expect(await outcomeOf(issuer.signPresentation([], expected), challenge)).toBe('valid');
    await oracle.validatePresentation(await present(credential, holder), expected);

    await issuer.revoke([5]);
    expect(await outcomeOf(credential)).toMatch(/^invalid: .*revoked/);
  });

  test('ours validate in the library, also when presented, until we revoke them', async () => {
    const bitmap = async (indices) =>
      service('list', await encodeBitmap(indices, 'legacy'), 'RevocationBitmap2022');
    const [issuer, holder] = [await create([await bitmap([])]), await create()];
    const { encoded } = await issue('JcsEd25519Signature2020', {
      issuer,
      issuerName: 'The Club',
      id: 'https://Club.example',
      type: 'Membership',
      subject: holder.did,
      claims,
      selective: [],
      now: Date.now(),
      validUntil: Date.now() + 600_000,
      status: bitmapStatusEntry(issuer.did, 'list', 70_000, 'legacy'),
    });
    await oracle.validateCredential(encoded);

    const presentation = await present(encoded, holder);
    await oracle.validatePresentation(presentation, { ...expected, purpose: 'authentication' });
    await expect(oracle.validatePresentation(presentation, { challenge: 'm' })).rejects.toThrow(
      /holder's signature/,
    );

    await update(issuer.did, [{ kind: 'deleteService', fragment: 'list' }, await bitmap([70_000])]);
    await expect(oracle.validateCredential(encoded)).rejects.toThrow(/revoked/);
    expect(await outcomeOf(encoded)).toMatch(/^invalid: .*revoked/);
  });

  test('a loosely written one has the same normal form on both sides', async () => {
    const issuer = await oracle.create();
    const entry = { id: 'https://BÜCHER.example/a/../é', type: 'Thing' };
    const loose = {
      '@context': [iota06.Credential.BaseContext(), 'https://Terms.example', { a: 'b' }],
      id: null,
      credentialSubject: [entry, { id: null, site: entry.id }],
      issuanceDate: '2022-01-01T01:00:00.999+01:00',
      credentialSchema: [entry],
      refreshService: [],
      termsOfUse: entry,
      evidence: [entry, { id: null, type: 'Thing' }],
      nonTransferable: null,
      custom: null,
    };
    const normal = issuer.signCredential({ subject: issuer.did, extra: loose });
    const received = { ...normal, ...loose, proof: { ...normal.proof, note: 'unsigned' } };

    await oracle.validateCredential(received);
    expect(await outcomeOf(received)).toBe('valid');
    expect(parseCredential(received).encoded).toStrictEqual(normal);
  });

  test('the library reads our bitmaps, whatever their padding', async () => {
    for (const count of [0, 1, 2, 3, 4, 5, 6, 5000]) {
      const indices = Array.from({ length: count }, (_, index) => index * 7);
      const bitmap = iota06.RevocationBitmap.fromEndpoint(await encodeBitmap(indices, 'legacy'));
      expect(bitmap.len()).toBe(count);
      expect(indices.filter((index) => !bitmap.isRevoked(index))).toEqual([]);
    }
  });
});
