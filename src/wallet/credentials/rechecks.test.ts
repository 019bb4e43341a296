import { describe, expect, test, vi } from 'vitest';
import { frozenRelease, offline } from '../../../test/fixtures/releases/frozen.ts';
import { browser } from '../../../test/fixtures/used-wallet.ts';
import { issueJwt, newIssuer } from '../../../test/support/issuer.ts';
import { newWallet, PASSWORD } from '../../../test/support/wallet.ts';
import { fakeWeb } from '../../../test/support/web.ts';
import { MINUTE } from '../../base/time.ts';
import { discardCatalogue } from './catalogue-pages.ts';
import { importCredentials } from './imports.ts';
import { RULES_VERSION } from './judging-rules.ts';
import { CREDENTIALS } from './records.ts';

const release = frozenRelease('0.1.0');
const { credentials: ids, madeAt, pages } = release.facts;
const MISREAD = [ids['expired, with a tilde'], ids['revoked, with a tilde']];
const LISTED = ids['on a status list'];

async function membershipsOffered(wallet) {
  const part = {
    id: 'it',
    format: 'jwt_vc_json',
    meta: { type_values: [['MembershipCredential']] },
  };
  const query = await wallet.presentations.parseQuery({
    credentials: [{ ...part, require_cryptographic_holder_binding: false }],
  });
  const [{ candidates, unjudged }] = (await wallet.presentations.answer(query)).parts;
  return { ids: candidates.map(({ card }) => card.id), unjudged };
}

const standingsIn = async (wallet) =>
  Object.fromEntries((await wallet.credentials.list()).map(({ id, standing }) => [id, standing]));

describe.each([
  [
    'in its vault',
    async (options) => {
      const wallet = release.browser(options);
      await wallet.unlock(PASSWORD);
      return wallet;
    },
  ],
  [
    'in a restored backup',
    async (options) => {
      const wallet = browser(options);
      await wallet.restore(release.backup, PASSWORD);
      return wallet;
    },
  ],
  [
    'in a merged backup',
    async (options) => {
      const wallet = await newWallet(options);
      await wallet.credentials.list();
      await wallet.restore(release.backup, PASSWORD);
      return wallet;
    },
  ],
])('what release 0.1.0 judged, %s,', (_, open) => {
  test('is neither valid nor offered until it has been judged again', async () => {
    const line = { fetch: offline, now: madeAt + 24 * 60 * MINUTE };
    const wallet = await open({ clock: () => line.now, fetch: (...it) => line.fetch(...it) });
    const atFirst = await standingsIn(wallet);
    expect(Object.values(atFirst).filter((it) => it === 'valid' || it === 'expiring')).toEqual([]);
    expect((await wallet.credentials.detail(LISTED)).card.standing).toBe('unknown');

    expect(await membershipsOffered(wallet), 'offline').toEqual({ ids: [], unjudged: 1 });
    expect(await standingsIn(wallet)).toMatchObject({
      [LISTED]: 'unknown',
      [ids.revoked]: 'revoked',
    });

    Object.assign(line, { fetch: fakeWeb(pages).fetch, now: line.now + 2 * MINUTE });
    expect(await membershipsOffered(wallet), 'online').toEqual({ ids: [LISTED], unjudged: 0 });
    expect((await standingsIn(wallet))[LISTED]).toBe('valid');
  });

  test('is invalid if it no longer parses, and can be exported and deleted', async () => {
    const wallet = await open({ clock: () => madeAt, fetch: offline });
    for (const id of MISREAD) {
      for (const isRechecked of [false, true]) {
        if (isRechecked) await wallet.credentials.recheck(id);
        expect((await standingsIn(wallet))[id]).toBe('invalid');
        expect((await wallet.credentials.detail(id)).checks).toEqual([
          { name: 'format', outcome: 'invalid', reason: expect.stringMatching(/\w+ \w+/) },
        ]);
      }
      const { encoded } = await wallet.credentials.detail(id);
      expect(await wallet.credentials.export()).toContain(encoded);
      await wallet.credentials.delete(id);
      expect(await standingsIn(wallet)).not.toHaveProperty(id);
    }
  });
});

describe('after a later change of rules', () => {
  async function holding(tokens, options) {
    const wallet = await newWallet(options);
    await importCredentials(wallet.credentials, tokens.join('\n'));
    await wallet.vault.transact(async (tx) => {
      for (const record of await tx.list(CREDENTIALS)) {
        const summary = { ...record.summary, name: 'Misread' };
        tx.put(CREDENTIALS, record.id, { ...record, summary, rulesVersion: RULES_VERSION - 1 });
      }
      discardCatalogue(tx);
    });
    return wallet;
  }

  test('all that need no network are read and judged again in the background', async () => {
    const issuer = newIssuer();
    const tokens = Array.from({ length: 45 }, (_, jti) =>
      issueJwt(issuer, { jti: `urn:n:${jti}` }),
    );
    const wallet = await holding(await Promise.all(tokens), {
      fetch: offline,
      clock: () => madeAt,
    });
    const shown = async () =>
      new Set((await wallet.credentials.list()).map((it) => `${it.title} ${it.standing}`));

    expect(await shown()).toEqual(new Set(['Membership unknown']));
    await wallet.catchUp();
    expect(await shown()).toEqual(new Set(['Membership valid']));
  });

  test('one that could never be checked is offered as before, and its host is asked once', async () => {
    const fetch = vi.fn(offline);
    const issuer = {
      ...newIssuer(),
      did: 'did:web:issuer.example',
      kid: 'did:web:issuer.example#1',
    };
    const wallet = await holding([await issueJwt(issuer)], { fetch });
    fetch.mockClear();
    for (let times = 0; times < 2; times++)
      expect((await membershipsOffered(wallet)).ids).toHaveLength(1);
    expect(fetch).toHaveBeenCalledOnce();
  });
});
