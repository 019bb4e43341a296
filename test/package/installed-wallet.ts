import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { inPackage } from '../../tools/package-root.ts';
import { exampleNamed, runInNode } from '../docs/examples.ts';
import { issueJwt, newIssuer } from '../support/issuer.ts';
import {
  confinedBrowser,
  filesUnder,
  packagesImportedBy,
  readJson,
  run,
  typeErrorsOf,
} from './consumer.ts';

/** The implementations that the tests compare Tessera with. */
const ORACLE =
  /credo-ts|identity-wasm|sdk-wasm|iota-identity|iota-sdk-2|sd-jwt|did-jwt|did-resolver|\/ethers$|digitalbazaar\/(vc$|eddsa|ed25519)/;

/** What must hold in a project that has installed `tessera-wallet`, however it did. */
export function testInstalledWallet(project: string) {
  const installed = join(project, 'node_modules', 'tessera-wallet');
  const tessera = join(project, 'node_modules', '.bin', 'tessera');

  test('it has both extensions, and nothing stale or for tests', () => {
    const files = filesUnder(installed);
    for (const browser of ['chrome', 'firefox']) {
      expect(files).toContain(`dist/${browser}/manifest.json`);
      expect(files).toContain(`dist/${browser}/LICENSES.txt`);
    }
    expect(
      files.filter((it) => /(^|\/)(test|e2e|release)\/|\.(test\.|map$|zip$)/.test(it)),
    ).toEqual([]);

    const sources = files.flatMap((it) => /^dist\/lib\/(.*)\.js$/.exec(it)?.[1] ?? []);
    expect(sources.filter((it) => !existsSync(inPackage(`${it}.ts`)))).toEqual([]);
  });

  test('its dependencies are just what it imports, and bring no oracle', () => {
    const code = filesUnder(installed).filter((file) => /^(dist\/lib|src)\//.test(file));
    const imported = packagesImportedBy(code.map((file) => join(installed, file)));
    const { dependencies } = readJson(installed, 'package.json');
    expect(Object.keys(dependencies).sort()).toEqual(imported);

    const { packages } = readJson(project, 'package-lock.json');
    expect(Object.keys(packages).filter((path) => ORACLE.test(path))).toEqual([]);
  });

  test('the command and the library verify a credential', async () => {
    const credential = await issueJwt(newIssuer());
    writeFileSync(join(project, 'card.jwt'), credential);
    writeFileSync(join(project, 'none.json'), '[]');
    const report = await run(project, tessera, ['verify', 'card.jwt', '--networks', 'none.json']);
    expect(JSON.parse(report).verdict).toBe('valid');

    // Brotli is loaded late and from outside `dist`, so no other use here would miss it.
    const code = `
      import { createRequire } from 'node:module';
      import { createResolver, verify } from 'tessera-wallet';
      const report = await verify(credential, { resolver: createResolver({ networks: [] }) });
      console.log(report.verdict); // → valid
      const brotli = createRequire(import.meta.resolve('tessera-wallet'))('#brotli');
      console.log(typeof brotli.compress); // → function`;
    await runInNode({ name: 'library', code }, { credential }, { cwd: project });
  });

  test.each([
    ['nodenext', 'nodenext'],
    ['bundler', 'preserve'],
  ])('the types hold under %s resolution', (moduleResolution, module) => {
    expect(typeErrorsOf(project, 'typed-site.ts', { module, moduleResolution })).toEqual([]);
  });

  test('`tessera start` opens the wallet, and `testing` signs in to its demo site', async () => {
    const before = filesUnder(installed);
    const options = { cwd: project, env: confinedBrowser(project) };
    const child = spawn(tessera, ['start', '--port', '0'], options);
    const exited = once(child, 'exit');
    onTestFinished(async () => void (child.kill(), await exited));

    let output = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (it) => (output += it));
    await expect.poll(() => output, { timeout: 60_000 }).toMatch(/Ctrl\+C|tessera: /);
    expect(output).toContain('Close the browser');

    const [, origin] = /Demo site: (\S+)/.exec(output);
    await runInNode(exampleNamed('sites.md', 'sign-in-test'), { origin }, options);

    child.kill('SIGINT');
    expect(await exited).toEqual([0, null]);
    const state = readdirSync(join(project, '.tessera')).sort();
    expect(state).toEqual(['.gitignore', 'networks.json', 'profile', 'sandbox']);
    expect(filesUnder(installed)).toEqual(before);
  }, 120_000);
}
