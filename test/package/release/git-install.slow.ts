import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { inPackage } from '../../../tools/package-root.ts';
import { install, run, temporaryFolder } from '../consumer.ts';
import { testInstalledWallet } from '../installed-wallet.ts';

const project = temporaryFolder();
afterAll(() => rmSync(project, { recursive: true }));

beforeAll(async () => {
  const commit = (await run(inPackage(), 'git', ['rev-parse', 'HEAD'])).trim();
  await install(project, `git+${pathToFileURL(inPackage())}#${commit}`);
});

testInstalledWallet(project);

test('`npm ci` in that project builds it too', async () => {
  await run(project, 'npm', ['ci', '--prefer-offline', '--no-audit', '--no-fund']);
  const manifest = 'node_modules/tessera-wallet/dist/chrome/manifest.json';
  expect(existsSync(join(project, manifest))).toBe(true);
});
