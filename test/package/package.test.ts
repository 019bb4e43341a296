import { createHash } from 'node:crypto';
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { version } from '../../package.json';
import { inPackage } from '../../tools/package-root.ts';
import { reproducibleZip, sourceFiles, storeFiles } from '../../tools/release/zips.ts';
import { installLocked, run, temporaryFolder } from './consumer.ts';
import { testInstalledVerifier } from './installed-verifier.ts';
import { testInstalledWallet } from './installed-wallet.ts';

// These use the existing build, so `npm run build` comes first.

const folder = temporaryFolder();
afterAll(() => rmSync(folder, { recursive: true }));

describe('tessera-wallet, installed from `npm pack`', () => {
  const project = join(folder, 'site');

  beforeAll(async () => {
    await run(inPackage(), 'npm', ['pack', '--ignore-scripts', '--pack-destination', folder]);
    // Anvil and the IOTA SDK's compiler are most of the bytes. `npm run test:release` installs them.
    const tarball = join(folder, `tessera-wallet-${version}.tgz`);
    await installLocked(project, tarball, '--omit=optional', '--omit=peer');
  }, 300_000);

  testInstalledWallet(project);
});

describe('the release', () => {
  const release = join(folder, 'release');
  const bytesOf = (kind) => readFileSync(join(release, `tessera-${version}-${kind}.zip`));
  const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');

  let printed;
  beforeAll(async () => {
    const args = ['tools/scripts/run.js', 'tools/release/main.ts', release];
    printed = await run(inPackage(), process.execPath, args, { TZ: 'Pacific/Kiritimati' });
  });

  test.each(['chrome', 'firefox', 'source'])('%s: the same bytes twice, as printed', (kind) => {
    vi.stubEnv('TZ', 'America/Los_Angeles');
    onTestFinished(() => void vi.unstubAllEnvs());
    const files =
      kind === 'source' ? sourceFiles(inPackage()) : storeFiles(inPackage('dist', kind));
    const bytes = reproducibleZip(files);

    expect(sha256(bytesOf(kind))).toBe(sha256(bytes));
    expect(printed).toContain(
      `${bytes.length.toLocaleString('en')} bytes, SHA-256 ${sha256(bytes)}`,
    );
  });

  test.each(['chrome', 'firefox'])('%s: ready for its store', (browser) => {
    const files = unzipSync(bytesOf(browser));
    const manifest = JSON.parse(strFromU8(files['manifest.json']));
    const { key, ...built } = JSON.parse(readFileSync(inPackage('dist', browser, 'manifest.json')));
    expect(manifest).toEqual({ ...built, version });

    const named = JSON.stringify(manifest).match(/(?<=")[\w./-]+\.(js|html|png)(?=")/g);
    expect(Object.keys(files)).toEqual(expect.arrayContaining(named));
    const unknown = Object.keys(files).filter(
      (it) => !/\.(js|html|css|png|svg|wasm|woff2)$/.test(it),
    );
    expect(unknown).toEqual(['LICENSES.txt', 'manifest.json']);

    // One each from Tessera, the pages, the style sheet and the worker.
    const licences = strFromU8(files['LICENSES.txt']);
    for (const name of ['tessera-wallet', 'react', '@fontsource-variable/inter', 'brotli-wasm']) {
      expect(licences).toContain(`=\n${name} `);
    }
    expect(licences).toContain('SIL OPEN FONT LICENSE');
  });

  test('what a file manager or an editor leaves in a build stays out', () => {
    const copy = join(folder, 'littered');
    cpSync(inPackage('dist/chrome'), copy, { recursive: true });
    for (const stray of ['.DS_Store', 'Thumbs.db', 'manifest.json~']) {
      writeFileSync(join(copy, stray), '');
    }
    expect([...storeFiles(copy).keys()].sort()).toEqual(Object.keys(unzipSync(bytesOf('chrome'))));
  });

  test('source: the lock file and instructions, with no build and no test', () => {
    const paths = Object.keys(unzipSync(bytesOf('source')));
    expect(paths).toEqual(
      expect.arrayContaining(['package-lock.json', 'docs/shipping.md', 'src/provider.ts']),
    );
    expect(paths.filter((it) => /^(dist|node_modules|test)\/|\.test\./.test(it))).toEqual([]);
  });

  describe('tessera-verifier, installed from its tarball', () => {
    const project = join(folder, 'server');
    const tarball = join(release, `tessera-verifier-${version}.tgz`);
    beforeAll(() => installLocked(project, tarball), 300_000);

    testInstalledVerifier(project);
  });
});
