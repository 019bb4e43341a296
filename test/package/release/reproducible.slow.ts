import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { unzipSync } from 'fflate';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { version } from '../../../package.json';
import { inPackage } from '../../../tools/package-root.ts';
import { install, run, temporaryFolder } from '../consumer.ts';
import { testInstalledVerifier } from '../installed-verifier.ts';

const folder = temporaryFolder();
afterAll(() => rmSync(folder, { recursive: true }));

async function packageIn(root, umask, env) {
  const command = `umask ${umask} && npm run package`;
  const output = await run(root, 'sh', ['-c', command], {
    npm_config_prefer_offline: 'true',
    ...env,
  });
  expect(output.match(/^> tessera-wallet@\S+ build$/gm), 'builds').toHaveLength(1);

  return readdirSync(join(root, 'release')).map((name) => {
    const bytes = readFileSync(join(root, 'release', name));
    return `${name} ${createHash('sha256').update(bytes).digest('hex')}`;
  });
}

const clone = join(folder, 'clone');
let first;
beforeAll(async () => {
  await run(folder, 'git', ['clone', '--quiet', inPackage(), clone]);
  first = await packageIn(clone, '022', { TZ: 'Pacific/Kiritimati', LC_ALL: 'C' });
});

describe('its tessera-verifier, with the newest dependencies', () => {
  const project = join(folder, 'server');
  beforeAll(() => install(project, join(clone, 'release', `tessera-verifier-${version}.tgz`)));

  testInstalledVerifier(project);
});

test('a clone and its source zip give the same files, whatever the folder, zone and umask', async () => {
  const unpacked = join(folder, 'a reviewer', 'elsewhere');
  const source = readFileSync(join(clone, 'release', `tessera-${version}-source.zip`));
  for (const [path, bytes] of Object.entries(unzipSync(source))) {
    mkdirSync(dirname(join(unpacked, path)), { recursive: true });
    writeFileSync(join(unpacked, path), bytes, { mode: 0o600 });
  }
  const second = await packageIn(unpacked, '077', {
    TZ: 'America/Los_Angeles',
    LC_ALL: 'sv_SE.UTF-8',
  });

  expect(first).toHaveLength(4);
  expect(second).toEqual(first);
});
