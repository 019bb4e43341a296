import { describe, expect, test } from 'vitest';
import { Sharing } from '../../../extension/ui/approval/sharing.ts';
import { issueJwt, newIssuer } from '../../../test/support/issuer.ts';
import { newWallet } from '../../../test/support/wallet.ts';
import { createResolver, verify } from '../../index.ts';
import { importCredentials } from './imports.ts';

const resolver = createResolver({ networks: [] });
const verifier = { audience: 'origin:https://site.example', nonce: 'n', name: 'site.example' };

async function walletHolding(...orders) {
  const wallet = await newWallet();
  const identity = async (curve) =>
    (
      await wallet.views.detail(
        await wallet.identities.create({ name: curve, methodId: 'key', curve }),
      )
    ).did;
  const dids = { Ed25519: await identity('Ed25519'), 'P-256': await identity('P-256') };

  for (const { curve = 'Ed25519', ...order } of orders) {
    const full = { format: 'dc+sd-jwt', subject: dids[curve], ...order };
    wallet.time.offset += 1;
    await wallet.credentials.store(
      await wallet.issuer.issue(crypto.randomUUID(), dids[curve], full),
    );
  }
  return wallet;
}

/** Answers as the consent screen would, and gives what the verifier then sees. */
async function share(wallet, input, choose = (sharing) => sharing) {
  const query = await wallet.presentations.parseQuery(input);
  const sharing = choose(Sharing.leastFor(await wallet.presentations.answer(query)));
  if (sharing.missing().length > 0) return { missing: sharing.missing() };

  const token = await wallet.presentations.present(query, sharing.selection(), verifier);
  const seen = {};
  for (const [id, presentations] of Object.entries(token)) {
    const reports = await Promise.all(
      presentations.map((it) => verify(it, { resolver, ...verifier })),
    );
    expect(reports.map(({ verdict }) => verdict)).toEqual(reports.map(() => 'valid'));
    seen[id] = reports.map(({ credentials: [{ content }] }) => {
      const {
        iss,
        vct,
        iat,
        sub,
        cnf,
        id: subject,
        ...claims
      } = content.credentialSubject ?? content;
      return claims;
    });
  }
  return seen;
}

const wanting = (vct, more = {}) => ({
  id: vct,
  format: 'dc+sd-jwt',
  meta: { vct_values: [vct] },
  ...more,
});
const claim = (name, more = {}) => ({ id: name, path: [name], ...more });

describe.each([
  ['jwt_vc_json', 'jwt_vc_json', ['Ed25519', 'P-256']],
  ['vc+jwt', 'jwt_vc_json', ['Ed25519', 'P-256']],
  ['dc+sd-jwt', 'dc+sd-jwt', ['Ed25519', 'P-256']],
  ['eddsa-rdfc-2022', 'ldp_vc', ['Ed25519']],
  ['eddsa-jcs-2022', 'ldp_vc', ['Ed25519']],
  ['Ed25519Signature2020', 'ldp_vc', ['Ed25519']],
])('%s', (format, queryFormat, curves) => {
  test.each(curves)('is issued, stored, matched and presented with %s', async (curve) => {
    const wallet = await walletHolding({
      format,
      curve,
      type: 'Pass',
      claims: { zone: 'A', seat: 7 },
    });
    const isSelective = format === 'dc+sd-jwt';
    const queryFor = (zone) => ({
      credentials: [
        {
          id: 'pass',
          format: queryFormat,
          meta: isSelective ? { vct_values: ['Pass'] } : { type_values: [['Pass']] },
          claims: [
            { path: isSelective ? ['zone'] : ['credentialSubject', 'zone'], values: [zone] },
          ],
        },
      ],
    });
    expect(await share(wallet, queryFor('A'))).toEqual({
      pass: [isSelective ? { zone: 'A' } : { zone: 'A', seat: 7 }],
    });
    expect(await share(wallet, queryFor('B'))).toEqual({ missing: ['Pass'] });
  });
});

describe('DCQL', async () => {
  const wallet = await walletHolding(
    { type: 'Id', claims: { name: 'N', born: 1990, adult: true } },
    { type: 'Ticket', claims: { seat: 1 } },
    {
      type: 'Ticket',
      claims: {
        seat: 2,
        legs: [
          { to: 'X', at: 9 },
          { to: 'Y', at: 11 },
        ],
      },
      selective: [
        ['legs', 0, 'at'],
        ['legs', 1, 'at'],
        ['legs', 0, 'to'],
        ['legs', 1, 'to'],
        ['seat'],
      ],
    },
  );

  test('of several claim sets, the smallest that can be met is sent, and more only by choice', async () => {
    const claims = ['name', 'adult', 'born', 'absent'].map((name) => claim(name));
    const query = {
      credentials: [
        wanting('Id', { claims, claim_sets: [['absent'], ['name', 'born'], ['adult']] }),
      ],
    };
    expect(await share(wallet, query)).toEqual({ Id: [{ adult: true }] });

    const choosing = (chosen) => (sharing) => {
      const [part] = sharing.activeParts();
      return sharing.withClaims(part, part.candidates[0], chosen);
    };
    expect(await share(wallet, query, choosing([0, 2]))).toEqual({
      Id: [{ name: 'N', born: 1990 }],
    });
    const answer = await wallet.presentations.answer(await wallet.presentations.parseQuery(query));
    expect(choosing([0])(Sharing.leastFor(answer)).selection()).toBeUndefined();
  });

  test('no claims asked for means none disclosed, and null reaches into arrays', async () => {
    expect(await share(wallet, { credentials: [wanting('Id')] })).toEqual({ Id: [{}] });
    const claims = [{ path: ['legs', null, 'to'] }];
    expect(await share(wallet, { credentials: [wanting('Ticket', { claims })] })).toEqual({
      Ticket: [{ legs: [{ to: 'X' }, { to: 'Y' }] }],
    });
  });

  test('credential sets: an alternative that is held, and optional ones off', async () => {
    const credential_sets = [
      { options: [['Passport'], ['Id']] },
      { options: [['Ticket']], required: false },
    ];
    const query = {
      credentials: ['Passport', 'Id', 'Ticket'].map((type) => wanting(type)),
      credential_sets,
    };
    expect(Object.keys(await share(wallet, query))).toEqual(['Id']);
    const withTicket = (sharing) => sharing.withOption(1, sharing.possibleOptions(1)[0]);
    expect(Object.keys(await share(wallet, query, withTicket))).toEqual(['Id', 'Ticket']);
    expect(await share(wallet, { credentials: query.credentials })).toEqual({
      missing: ['Passport'],
    });
  });

  test('several are sent only where the query allows it', async () => {
    const both = (sharing) =>
      sharing.withCandidate(sharing.activeParts()[0], sharing.activeParts()[0].candidates[1], true);
    const tickets = (multiple) => ({
      credentials: [wanting('Ticket', { multiple, claims: [claim('seat')] })],
    });
    expect((await share(wallet, tickets(true), both)).Ticket.map(({ seat }) => seat)).toEqual([
      2, 1,
    ]);
    expect((await share(wallet, tickets(false), both)).Ticket).toEqual([{ seat: 1 }]);
  });

  test('the worker refuses a selection that the query does not cover', async () => {
    const query = await wallet.presentations.parseQuery({ credentials: [wanting('Ticket')] });
    const [id] = await wallet.credentials.list('1990');
    const selection = [{ partId: 'Ticket', credentialId: id.id, claims: [] }];
    await expect(wallet.presentations.present(query, selection, verifier)).rejects.toThrow(
      'no longer matches',
    );
  });
});

test("an expired credential, or someone else's, is never offered", async () => {
  const validUntil = new Date(Date.now() + 3_600_000).toISOString();
  const wallet = await walletHolding({
    format: 'jwt_vc_json',
    type: 'MembershipCredential',
    claims: {},
    validUntil,
  });
  await wallet.credentials.store(await issueJwt(newIssuer(), { sub: newIssuer().did }));
  const query = {
    credentials: [
      { id: 'm', format: 'jwt_vc_json', meta: { type_values: [['MembershipCredential']] } },
    ],
  };

  expect((await wallet.presentations.answer(query)).parts[0].candidates).toHaveLength(1);
  wallet.time.offset += 2 * 3_600_000;
  expect(await share(wallet, query)).toEqual({ missing: ['Membership'] });
});

test('an export imports whole, and an import names each bad item and goes on', async () => {
  const source = await walletHolding(
    { type: 'A', claims: {} },
    { format: 'eddsa-jcs-2022', type: 'B', claims: { x: 1 } },
  );
  const [token, document] = await source.credentials.export();
  const reordered = Object.fromEntries(Object.entries(document).reverse());
  const expired = await issueJwt(newIssuer(), { exp: 1_000_000_000 });

  const target = await newWallet();
  const results = await importCredentials(
    target.credentials,
    JSON.stringify([token, 'junk', expired, document, reordered]),
  );
  expect(results).toMatchObject([
    { outcome: 'added', title: 'A' },
    { outcome: 'refused', reason: expect.stringContaining('not a JWT') },
    { outcome: 'refused', reason: expect.stringContaining('expired') },
    { outcome: 'added', title: 'B' },
    { outcome: 'duplicate' },
  ]);
  expect(await target.credentials.export()).toEqual(expect.arrayContaining([token, document]));
});
