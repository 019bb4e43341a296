import { cpSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import * as library from '../../src/index.ts';
import { inPackage } from '../../tools/package-root.ts';
import { exampleNamed, runInNode } from '../docs/examples.ts';
import { credentialIn, NOW } from '../fuzz/samples.ts';
import { newAuthority, newCertificate } from '../support/certificates.ts';
import { newSignIn } from '../support/sign-in.ts';
import { filesUnder, packagesImportedBy, readJson, typeErrorsOf } from './consumer.ts';

const MOST_BYTES = 25_000_000;
const DISK_BLOCK = 4096;

/** What must hold in a project that has installed `tessera-verifier` and nothing else. */
export function testInstalledVerifier(project: string) {
  const modules = join(project, 'node_modules');
  const installed = join(modules, 'tessera-verifier');
  const runThere = (code, given) => runInNode({ name: 'verifier', code }, given, { cwd: project });
  const filesNamed = (pattern) =>
    filesUnder(installed)
      .filter((file) => pattern.test(file) && !file.startsWith('node_modules/'))
      .map((file) => join(installed, file));

  test('it takes at most 25 MB on disk, with its dependencies', () => {
    const blocks = filesUnder(modules)
      .map((file) => Math.ceil(statSync(join(modules, file)).size / DISK_BLOCK))
      .reduce((sum, count) => sum + count);
    expect(blocks * DISK_BLOCK).toBeLessThanOrEqual(MOST_BYTES);
  });

  test('it has the licences of Tessera and of what is bundled', () => {
    expect(readFileSync(join(installed, 'LICENSE'))).toEqual(readFileSync(inPackage('LICENSE')));
    const notices = readFileSync(join(installed, 'LICENSES.txt'), 'utf8');
    expect(notices).toContain('=\n@iota/iota-sdk ');
    expect(notices).toContain('Apache License');
  });

  // Running it would not show a missing one that another dependency happens to bring along.
  test('its dependencies are just what it imports', () => {
    // The bundler rewrites the `require` of Brotli past recognition.
    const imported = [...packagesImportedBy(filesNamed(/\.[jt]s$/)), 'brotli-wasm'];
    const { dependencies } = readJson(installed, 'package.json');
    expect(Object.keys(dependencies).sort()).toEqual(imported.sort());
  });

  test('it has the exports of the library, and each part that is loaded late can be', async () => {
    const code = `
      console.log(Object.keys(await import('tessera-verifier')).join()); // → ${Object.keys(library).sort()}
      for (const chunk of chunks) await import(chunk);`;
    const chunks = filesNamed(/^chunks\//);
    expect(chunks).not.toEqual([]);
    await runThere(code, { chunks });
  });

  test("its README's example holds", async () => {
    const example = exampleNamed(join(installed, 'README.md'), 'verify');
    await runThere(example.code, await newSignIn());
  });

  test('it resolves on each ledger, and verifies with JSON-LD and with X.509', async () => {
    const release = inPackage('test/fixtures/releases/0.1.0');
    cpSync(join(release, 'sandbox'), join(project, 'ledgers'), { recursive: true });
    // The Tangle's documents are packed with Brotli.
    const { Rebased, Tangle, Stardust, Ethereum } = readJson(release, 'facts.json').identities;
    const dids = [Rebased, Tangle, Stardust, Ethereum].map(({ did }) => did);

    const authority = newAuthority();
    const leaf = newCertificate({ issuer: authority, dnsNames: ['issuer.example'] });
    const claims = { iss: 'https://issuer.example', vct: 'Badge' };
    const certified = `${await leaf.signJwt({ typ: 'dc+sd-jwt', x5c: leaf.x5c }, claims)}~`;
    const { encoded: linked } = await credentialIn('eddsa-rdfc-2022');

    const code = `
      import { createResolver, verify } from 'tessera-verifier';
      import { startSandbox } from '${inPackage('dist/lib/tools/sandbox/index.js')}';
      const { networks, close } = await startSandbox({ stateFolder: 'ledgers' });
      const resolver = createResolver({ networks });
      const found = [];
      for (const did of dids) {
        const { didDocument, didResolutionMetadata } = await resolver.resolve(did);
        found.push(didDocument?.id ?? didResolutionMetadata.message);
      }
      await close();
      console.log(found.join()); // → ${dids}
      console.log((await verify(linked, { resolver, at })).verdict); // → valid
      console.log((await verify(certified, { resolver, trustAnchors })).verdict); // → valid`;
    await runThere(code, {
      dids,
      linked,
      at: NOW,
      certified,
      trustAnchors: [authority.pem],
    });
  });

  test.each([
    { module: 'nodenext', moduleResolution: 'nodenext' },
    { module: 'commonjs', moduleResolution: 'node10', ignoreDeprecations: '6.0' },
  ])('its types hold on a server, under $moduleResolution resolution', (modules) => {
    const server = {
      lib: ['es2023'],
      types: ['node'],
      typeRoots: [inPackage('node_modules/@types')],
    };
    expect(typeErrorsOf(project, 'typed-server.ts', { ...modules, ...server })).toEqual([]);
  });
}
