import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { afterAll, expect, test } from 'vitest';
import { createSignInToken } from '../../src/credentials/signers/sign-in.ts';
import { connectOracle } from '../../test/oracles/iota-identity.ts';
import { issueJwt, newIssuer } from '../../test/support/issuer.ts';

// These run the built command, so `npm run build` comes first.
const BIN = resolve(JSON.parse(readFileSync('package.json', 'utf8')).bin.tessera);

const folder = mkdtempSync(join(tmpdir(), 'tessera-cli-'));
afterAll(() => rmSync(folder, { recursive: true }));

function file(name, content) {
  writeFileSync(join(folder, name), content);
  return name;
}

const OFFLINE = ['--networks', file('none.json', '[]')];

function tessera(args, input = '') {
  return new Promise((done) => {
    const child = execFile(process.execPath, [BIN, ...args], { cwd: folder }, (error, out, err) =>
      done({ status: error?.code ?? 0, json: out.startsWith('{') && JSON.parse(out), err }),
    );
    child.stdin.end(input);
  });
}

async function serve(command) {
  const env = { ...process.env, DISPLAY: '', WAYLAND_DISPLAY: '' };
  const child = spawn(process.execPath, [BIN, command, '--port', '0'], { cwd: folder, env });
  const lines = [];
  createInterface(child.stdout).on('line', (line) => lines.push(line));
  const stop = async () => (child.kill('SIGINT'), (await once(child, 'exit'))[0]);
  await expect.poll(() => lines.length, { timeout: 30_000 }).toBeGreaterThan(1);
  return { lines, stop };
}

test('the sandbox prints its networks, keeps its state, and serves resolve', async () => {
  const first = await serve('sandbox');
  expect(JSON.parse(first.lines[0])[2]).toMatchObject({ ledger: 'ethr', chainId: 31337 });
  const actor = await (await connectOracle(JSON.parse(first.lines[0])[0])).actor();
  const did = await actor.createDid();
  await actor.deactivate(did);
  expect(await first.stop()).toBe(0);

  const second = await serve('sandbox');
  const utf16 = Buffer.from(`\ufeff${second.lines[0]}\r\n`, 'utf16le');
  const networks = ['--networks', file('networks.json', utf16)];
  const { status, json } = await tessera(['resolve', did, '--history', ...networks]);
  const versionId = json.history.versions[0].versionId;
  const earlier = await tessera(['resolve', did, '--version-id', versionId, ...networks]);
  await second.stop();

  expect([status, json.didDocumentMetadata.deactivated]).toEqual([0, true]);
  expect(json.history.versions.map(({ state }) => state)).toEqual(['active', 'deactivated']);
  expect(earlier.json.didDocument.authentication).toEqual([`${did}#key-1`]);
  expect(await tessera(['resolve', did, ...networks])).toMatchObject({
    status: 1,
    json: { didResolutionMetadata: { error: 'unreachable' } },
  });
});

test.runIf(process.platform === 'linux')('without a display, start says what to do', async () => {
  const { lines, stop } = await serve('start');
  const page = await (await fetch(/http:\S+/.exec(lines[0])[0])).text();
  await stop();
  expect(page).toContain('Harbour Library');
  expect(lines.join('\n')).toContain(resolve('dist/chrome'));
});

test('verify exits 0, 1 or 3 by the verdict', async () => {
  const issuer = newIssuer();
  const token = await issueJwt(issuer, { exp: 2e9 });
  const foreign = await issueJwt(issuer, { iss: 'did:example:1', header: { kid: '#k' } });
  const at = (year) => ['--at', `${year}-01-01T00:00:00Z`];
  const key = ['--issuer-key', file('key.json', JSON.stringify(issuer.publicJwk))];

  const results = await Promise.all([
    tessera(['verify', '-', ...at(2020), ...OFFLINE], `${token}\n`),
    tessera(['verify', '-', ...at(2040), ...OFFLINE], token),
    tessera(['verify', '-', ...at(2020), '--nonce', 'n', ...OFFLINE], token),
    tessera(['verify', file('foreign.jwt', foreign), ...OFFLINE]),
    tessera(['verify', 'foreign.jwt', ...key, ...OFFLINE]),
  ]);
  expect(results.map(({ status, json }) => `${status} ${json.verdict}`)).toEqual([
    '0 valid',
    '1 invalid',
    '1 invalid',
    '3 unknown',
    '0 valid',
  ]);
});

test('verify checks a nonce without an audience, and refuses an empty one', async () => {
  const holder = newIssuer();
  const token = await createSignInToken(holder, { audience: 'a', nonce: 'n', now: Date.now() });
  const statusWith = async (...flags) =>
    (await tessera(['verify', '-', ...flags, ...OFFLINE], token)).status;
  expect(
    await Promise.all([
      statusWith('--nonce', 'n'),
      statusWith('--audience', 'a'),
      statusWith('--audience', 'a', '--nonce', ''),
    ]),
  ).toEqual([0, 0, 1]);
});

test.each([
  [[], 'Give a command'],
  [['resolve', ...OFFLINE], 'exactly one DID'],
  [['resolve', 'did:key:z', '--netwrks', 'x'], 'netwrks'],
  [['resolve', 'did:key:z', '--networks', file('bad.json', '{}')], 'JSON array'],
  [['verify', 'missing.jwt', ...OFFLINE], 'Cannot read missing.jwt'],
  [['verify', file('t.jwt', 'a.b.c'), '--at', 'noon', ...OFFLINE], 'The time must be'],
  [['sandbox', '--port', 'x'], '--port takes'],
])('%j is a usage error', async (args, cause) => {
  expect(await tessera(args)).toEqual({
    status: 2,
    json: false,
    err: expect.stringContaining(cause),
  });
});
