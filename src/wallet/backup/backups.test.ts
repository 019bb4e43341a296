import { afterAll, describe, expect, test } from 'vitest';
import { browser, contentsOf, issueTo, usedWallet } from '../../../test/fixtures/used-wallet.ts';
import { coded, newWallet, PASSWORD, service } from '../../../test/support/wallet.ts';
import { startChrysalisNode } from '../../../tools/sandbox/chrysalis/index.ts';
import { startRebasedNode } from '../../../tools/sandbox/rebased/index.ts';
import { decodeTextFile } from '../../base/display/text-file.ts';
import { verify } from '../../index.ts';
import { writeBackup } from '../../vault/backup-file.ts';
import { withChecksum } from '../../vault/header.ts';

const nodes = { rebased: await startRebasedNode(), tangle: await startChrysalisNode() };
afterAll(() => Promise.all([nodes.rebased.close(), nodes.tangle.close()]));

const source = await usedWallet(nodes, 'a', { withTangle: true });
const file = await source.backups.create(PASSWORD);
const withoutRecords = await writeBackup([null], PASSWORD, source.vault);
const saved = await contentsOf(source);

const recordsOf = async (wallet) =>
  (await wallet.vault.everything())
    .filter(({ collection }) => !collection.startsWith('catalogue'))
    .map((it) => JSON.stringify(it))
    .sort();
const newKeyDid = async (wallet, name = 'New') =>
  (await wallet.views.detail(await wallet.identities.create({ name, methodId: 'key' }))).did;
async function restored(text = file) {
  const wallet = browser();
  await wallet.restore(text, PASSWORD);
  return wallet;
}

test('restores whole into an empty browser', async () => {
  const wallet = await restored();
  expect(await contentsOf(wallet)).toEqual(saved);
  expect(await wallet.revealPhrases(PASSWORD)).toEqual([source.phrase]);
});

describe('merging', () => {
  test.each([
    ['the same', source.phrase],
    ['another', undefined],
  ])('under %s phrase loses nothing, and twice changes nothing', async (_, phrase) => {
    const wallet = await usedWallet(nodes, 'b', { phrase });
    const own = await contentsOf(wallet);
    await wallet.restore(file, PASSWORD);
    const merged = await contentsOf(wallet);
    expect([...own, ...saved].filter((line) => !merged.includes(line))).toEqual([]);
    expect(await wallet.revealPhrases(PASSWORD)).toEqual([
      ...new Set([wallet.phrase, source.phrase]),
    ]);

    const once = await recordsOf(wallet);
    await wallet.restore(file, PASSWORD);
    expect(await recordsOf(wallet)).toEqual(once);

    const { id } = (await wallet.credentials.list()).find((it) => it.title === 'Pass a');
    const request = { audience: 'https://verifier.example', nonce: 'n' };
    const presentation = await wallet.presentations.presentByHand(id, { ...request, disclose: [] });
    const resolver = await wallet.networks.resolver();
    expect((await verify(presentation, { resolver, ...request })).verdict).toBe('valid');

    await issueTo(wallet, source.work.did, source.siteDid);
    const indexes = (await wallet.issuer.register(source.work.did)).map(({ index }) => index);
    expect(new Set(indexes).size).toBe(2);
  });

  test('joins two drafts of one identity, and who has seen a credential', async () => {
    const [here, there] = [await restored(), await restored()];
    const { identityId } = source.work;
    await here.drafts.enqueue(identityId, [service('here')]);
    await there.drafts.enqueue(identityId, [service('there')]);
    const [{ id }] = await there.credentials.list();
    await there.presentations.presentByHand(id, { audience: 'shop', nonce: 'n', disclose: [] });

    await here.restore(await there.backups.create(PASSWORD), PASSWORD);
    expect((await here.views.detail(identityId)).steps).toHaveLength(3);
    expect((await here.vault.get({ name: 'credentials' }, id)).copies[0].seenBy).toEqual(['shop']);
  });

  test('hands out no key again that came back by way of another phrase', async () => {
    const [first, other] = [await newWallet(), await newWallet()];
    const used = await newKeyDid(first);
    await other.restore(await first.backups.create(PASSWORD), PASSWORD);
    const again = await newWallet({ phrase: first.phrase });
    await again.restore(await other.backups.create(PASSWORD), PASSWORD);
    expect(await newKeyDid(again)).not.toBe(used);
  });

  test('a name that the person chose replaces one that was given', async () => {
    const first = await newWallet();
    await first.accounts.rename(0, 'Daily');
    const again = await newWallet({ phrase: first.phrase });
    await again.restore(await first.backups.create(PASSWORD), PASSWORD);
    expect(await again.vault.list({ name: 'accounts' })).toMatchObject([{ name: 'Daily' }]);
  });

  test('wallets from one backup use different revocation indexes', async () => {
    const indexes = [];
    // Three, since two pick the same block once in 32,768 times.
    for (const wallet of [await restored(), await restored(), await restored()]) {
      await issueTo(wallet, source.work.did, source.siteDid);
      indexes.push((await wallet.issuer.register(source.work.did))[0].index);
    }
    expect(new Set(indexes).size).toBeGreaterThan(1);
  });
});

describe('the file', () => {
  const { checksum, ...fields } = JSON.parse(file);
  const DAMAGED = coded('damaged-backup', 'damaged or cut short');
  const NEWER = coded('newer-format', 'newer Tessera');

  test.each(
    [
      ['a wrong password', file, coded('wrong-password', 'not right'), 'another one'],
      ['no password', file, coded('wrong-password', 'not right'), ''],
      [
        'a short salt',
        JSON.stringify(withChecksum({ ...fields, key: { ...fields.key, salt: 'AAAA' } })),
        DAMAGED,
      ],
      ['something else than records', withoutRecords, DAMAGED],
      ['a cut', file.slice(0, -200), DAMAGED],
      ['a damaged version', file.replace(/"version": \d+/, '"version": 99'), DAMAGED],
      ['a damaged layout', file.replace('"layout": 1', '"layout": 3'), DAMAGED],
      ['a newer version', JSON.stringify(withChecksum({ ...fields, version: 99 })), NEWER],
      ['a newer layout', '{"format":"tessera-backup","layout":2,"version":1}', NEWER],
      ['other JSON', '{}', coded('invalid-input', 'not a Tessera backup')],
    ].map(([name, text, error, password = PASSWORD]) => ({ name, text, error, password })),
  )('with $name says so and changes nothing', async ({ text, error, password }) => {
    const [used, empty] = [await newWallet(), browser()];
    const before = new Map(used.options.store.entries);
    for (const it of [used, empty])
      await expect(it.restore(text, password)).rejects.toMatchObject(error);
    expect(used.options.store.entries).toEqual(before);
    expect(await empty.vault.status()).toBe('new');
  });

  test('is called damaged wherever a bit is flipped', async () => {
    for (let at = 0; at < file.length; at += at < 400 ? 1 : 997) {
      const text =
        file.slice(0, at) + String.fromCharCode(file.charCodeAt(at) ^ 1) + file.slice(at + 1);
      await expect(browser().restore(text, PASSWORD), `at ${at}`).rejects.toMatchObject(DAMAGED);
    }
  });

  test.each([
    ['a byte-order mark', Buffer.from(`\ufeff${file}`)],
    ['CRLF', Buffer.from(file.replaceAll('\n', '\r\n'))],
    ['UTF-16', Buffer.from(`\ufeff${file}`, 'utf16le')],
    ['another order and indent', Buffer.from(JSON.stringify({ checksum, ...fields }, null, '\t'))],
    ['a code fence', Buffer.from(`\`\`\`json\n${file}\`\`\`\n`)],
  ])('opens with %s', async (_, bytes) => {
    expect(await (await restored(decodeTextFile(bytes))).revealPhrases(PASSWORD)).toEqual([
      source.phrase,
    ]);
  });
});

test('the reminder counts what the phrase cannot bring back, until a backup', async () => {
  const wallet = await newWallet();
  await wallet.accounts.add('From the phrase');
  expect(await wallet.backups.state()).toEqual({ unsaved: 0 });
  const did = await newKeyDid(wallet);
  await wallet.credentials.store(await issueTo(wallet, did, did));
  await expect(wallet.backups.create('not the one')).rejects.toMatchObject({
    code: 'wrong-password',
  });
  expect(await wallet.backups.state()).toEqual({ unsaved: 3 });
  await wallet.backups.create(PASSWORD);
  expect(await wallet.backups.state()).toEqual({ unsaved: 0, lastBackupAt: expect.any(Number) });
});

describe('wallets that were set aside', () => {
  async function startOver(wallet, password) {
    await wallet.vault.lock();
    await wallet.vault.setAside();
    await wallet.setUp(password, (await newWallet()).phrase);
  }

  test('all come back that the password opens', async () => {
    const wallet = await newWallet();
    await newKeyDid(wallet, 'First');
    await startOver(wallet, PASSWORD);
    await newKeyDid(wallet, 'Second');
    await startOver(wallet, 'a new password');

    await wallet.backups.bringBackSetAside(PASSWORD);
    expect(await wallet.views.list()).toMatchObject([
      { name: 'First', canSignIn: true },
      { name: 'Second', canSignIn: true },
    ]);
    expect((await wallet.backups.state()).unsaved).toBe(1);
  });

  test('are no way round the delay for wrong passwords', async () => {
    const wallet = await newWallet({ clock: () => 1 });
    for (const code of [...Array(4).fill('wrong-password'), 'busy']) {
      await startOver(wallet, 'a new password');
      await expect(wallet.backups.bringBackSetAside('a guess')).rejects.toMatchObject({ code });
    }
  });
});
