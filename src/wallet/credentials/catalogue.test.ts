import { beforeAll, describe, expect, test, vi } from 'vitest';
import { issueJwt, newIssuer } from '../../../test/support/issuer.ts';
import { newWallet, PASSWORD } from '../../../test/support/wallet.ts';
import { HOUR } from '../../base/time.ts';
import { CONTENTS, CONTENTS_ID, FILTERS, PAGES } from './catalogue-pages.ts';
import { importCredentials } from './imports.ts';
import { CREDENTIALS } from './records.ts';

const COUNT = 100;
const issuer = issuerWithout('99');

/** A search looks through the issuer's DID too, which is random. */
function issuerWithout(text) {
  const candidate = newIssuer();
  return candidate.did.includes(text) ? issuerWithout(text) : candidate;
}

const numbered = (number, claims = {}) =>
  issueJwt(issuer, {
    exp: number % 10 === 3 ? Math.floor(Date.now() / 1000) + 60 : undefined,
    vc: {
      type: ['VerifiableCredential', number === 0 ? 'Rare' : 'Common'],
      name: `No. ${number}`,
      credentialSubject: { seat: `seat-${number}-x`, ...claims },
    },
  });

let tokens;
beforeAll(async () => {
  tokens = await Promise.all(Array.from({ length: COUNT }, (_, number) => numbered(number)));
});

async function filledWallet() {
  const wallet = await newWallet();
  await importCredentials(wallet.credentials, tokens.join('\n'));
  return wallet;
}

const numbersIn = (cards) => cards.map(({ title }) => Number(title.slice('No. '.length)));
const downFrom = (first, count) => Array.from({ length: count }, (_, step) => first - step);

async function matches(wallet, type, claims) {
  const part = { id: 'it', format: 'jwt_vc_json', meta: { type_values: [[type]] }, claims };
  const query = await wallet.presentations.parseQuery({
    credentials: [{ ...part, require_cryptographic_holder_binding: false }],
  });
  const [{ candidates, mayBeMore }] = (await wallet.presentations.answer(query)).parts;
  return { numbers: numbersIn(candidates.map(({ card }) => card)), mayBeMore };
}

const seat = (number) => [{ path: ['credentialSubject', 'seat'], values: [`seat-${number}-x`] }];

async function recordsRead(wallet, task) {
  const { store } = wallet.options;
  const [get, list] = [vi.spyOn(store, 'get'), vi.spyOn(store, 'list')];
  await task();
  const listed = await Promise.all(list.mock.results.map(({ value }) => value));
  const count = listed.reduce((sum, { size }) => sum + size, get.mock.calls.length);
  vi.restoreAllMocks();
  return count;
}

test('any stretch of the list is right, also across pages with gaps', async () => {
  const wallet = await filledWallet();
  const all = await wallet.credentials.list();
  expect(numbersIn(all)).toEqual(downFrom(99, COUNT));

  for (const { id } of all.slice(30, 70)) await wallet.credentials.delete(id);
  const left = [...downFrom(99, 30), ...downFrom(29, 30)];
  for (const offset of [0, 3, 4, 29, 30, 59, 60]) {
    const { cards, total } = await wallet.credentials.listing({ offset, limit: 7 });
    expect([numbersIn(cards), total]).toEqual([left.slice(offset, offset + 7), 60]);
  }
});

test('a search and a filter count all that fit, and give one stretch', async () => {
  const wallet = await filledWallet();
  const request = { search: 'SEAT-3 common', offset: 1, limit: 2 };
  const found = await wallet.credentials.listing(request);
  expect([numbersIn(found.cards), found.total]).toEqual([[38, 37], 11]);

  const expiring = await wallet.credentials.listing({ search: 'seat-3', standings: ['expiring'] });
  expect(numbersIn(expiring.cards)).toEqual([33, 3]);
});

test('a query finds the one old credential that fits, and stops at fifty of many', async () => {
  const wallet = await filledWallet();
  expect(await matches(wallet, 'Rare')).toEqual({ numbers: [0], mayBeMore: false });
  expect(await matches(wallet, 'Common', seat(1))).toEqual({ numbers: [1], mayBeMore: false });
  expect(await matches(wallet, 'Common')).toEqual({ numbers: downFrom(99, 50), mayBeMore: true });
});

test('a credential that is too large to be indexed is still searched and matched', async () => {
  const wallet = await newWallet();
  const many = Object.fromEntries(downFrom(400, 400).map((it) => [`claim${it}`, `value ${it}`]));
  await wallet.credentials.store(await numbered(7, many));
  expect(numbersIn(await wallet.credentials.list('seat-7'))).toEqual([7]);
  expect(await wallet.credentials.list('seat-8')).toEqual([]);
  expect((await matches(wallet, 'Common', seat(7))).numbers).toEqual([7]);
});

test('common tasks read a few records, and not one for each credential', async () => {
  const wallet = await filledWallet();
  const another = await numbered(COUNT);
  for (const task of [
    () => wallet.credentials.listing({ limit: 20 }),
    () => wallet.credentials.listing({ search: 'seat-1-x' }),
    () => matches(wallet, 'Common', seat(1)),
    () => wallet.credentials.recheckStale(),
    () => wallet.credentials.store(another),
  ]) {
    expect(await recordsRead(wallet, task)).toBeLessThan(20);
  }
});

test('a query for one value reads only the page that has it', async () => {
  const wallet = await filledWallet();
  const readFor = (number) => recordsRead(wallet, () => matches(wallet, 'Common', seat(number)));
  const [present, absent] = [await readFor(1), await readFor(5000)];
  expect(present - absent, 'one page and one credential').toBe(2);
});

test('the longest unchecked are rechecked first', async () => {
  const wallet = await filledWallet();
  wallet.time.offset = 7 * HOUR;
  await wallet.credentials.recheckStale();
  await wallet.credentials.recheckStale();
  const fresh = (await wallet.credentials.list()).filter((it) => it.checkedAt > Date.now() + HOUR);
  expect(fresh).toHaveLength(40);
});

describe('it is made again', () => {
  const losing = (collection, id) => (wallet) =>
    wallet.vault.transact((tx) => tx.delete(collection, id));

  test.each([
    ['its contents are lost', losing(CONTENTS, CONTENTS_ID)],
    ['a page is lost', losing(PAGES, '0')],
    ['its filters are lost', losing(FILTERS, '0')],
  ])('when %s', async (_, harm) => {
    const wallet = await filledWallet();
    const { id } = (await wallet.credentials.list()).at(-2);
    await harm(wallet);
    await wallet.credentials.delete(id);
    await harm(wallet);

    expect(numbersIn(await wallet.credentials.list())).toEqual([...downFrom(99, 98), 0]);
    expect((await matches(wallet, 'Rare')).numbers).toEqual([0]);
  });

  test('in the middle of a query, with the pages numbered anew', async () => {
    const wallet = await filledWallet();
    for (const { id } of (await wallet.credentials.list()).slice(60))
      await wallet.credentials.delete(id);
    await losing(PAGES, '2')(wallet);
    expect((await matches(wallet, 'Common', seat(70))).numbers).toEqual([70]);
  });

  test('when a credential that is lost is deleted', async () => {
    const wallet = await filledWallet();
    const [{ id }] = await wallet.credentials.list();
    await losing(CREDENTIALS, id)(wallet);
    await wallet.credentials.delete(id);
    expect(await wallet.credentials.list()).toHaveLength(COUNT - 1);
  });

  test('with a credential that no longer parses', async () => {
    const wallet = await filledWallet();
    const [{ id }] = await wallet.credentials.list();
    await wallet.vault.transact(async (tx) => {
      tx.put(CREDENTIALS, id, { ...(await tx.get(CREDENTIALS, id)), encoded: 'a.b.c' });
      tx.delete(CONTENTS, CONTENTS_ID);
    });
    expect(numbersIn(await wallet.credentials.list('no. 99'))).toEqual([99]);
  });

  test('in memory when the disk is full, which is tried only once', async () => {
    const wallet = await filledWallet();
    await losing(CONTENTS, CONTENTS_ID)(wallet);
    const write = vi.spyOn(wallet.options.store, 'write').mockRejectedValue(new Error('Full.'));
    expect(await wallet.credentials.list()).toHaveLength(COUNT);
    expect((await matches(wallet, 'Rare')).numbers).toEqual([0]);
    expect(write).toHaveBeenCalledOnce();
  });

  test('after a backup is merged', async () => {
    const other = await newWallet();
    await other.credentials.store(await numbered(500));
    const wallet = await filledWallet();
    await wallet.restore(await other.backups.create(PASSWORD), PASSWORD);
    expect((await wallet.credentials.listing({ limit: 1 })).total).toBe(COUNT + 1);
  });
});
