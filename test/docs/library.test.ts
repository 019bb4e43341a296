import ts from 'typescript';
import { afterAll, describe, expect, test } from 'vitest';
import { startRebasedNode } from '../../tools/sandbox/rebased/index.ts';
import { connectOracle } from '../oracles/iota-identity.ts';
import { issueJwt, newIssuer } from '../support/issuer.ts';
import { newSignIn } from '../support/sign-in.ts';
import { publicExports, typeErrorsIn } from './doc-comments.ts';
import { examplesIn, runInNode } from './examples.ts';

// The examples import the built package, so `npm run build` comes first.

const node = await startRebasedNode({ port: 0 });
afterAll(() => node.close());

const networks = [node.network];
const did = await (await (await connectOracle(node.network)).actor()).createDid();
const { token, audience, nonce } = await newSignIn();

describe('library.md', () => {
  test.each(examplesIn('library.md'))('the example $name prints what it says', async (example) => {
    await runInNode(example, { networks, did, input: token, audience, nonce });
  });

  test('an example that prints something else fails', async () => {
    const example = { name: 'wrong', code: "console.log('invalid'); // → valid" };
    await expect(runInNode(example, {})).rejects.toThrow('but printed:\ninvalid');
  });
});

describe('doc comments', () => {
  const exported = publicExports();
  const examples = exported.flatMap(({ name, examples }) =>
    examples.map((code) => ({ name, code })),
  );

  // An example may use every export, and these.
  const preamble = [
    ...exported.map(
      ({ name, entry, isValue }) => `import ${isValue ? '' : 'type'} { ${name} } from '${entry}';`,
    ),
    'declare const networks: Network[], resolver: Resolver, report: Report, wallet: TestWallet;',
    'declare const did: string, token: string, credential: string, audience: string, nonce: string;',
  ];

  test('every export has one, with an example', () => {
    const names = exported.map(({ name }) => name);
    expect(names).toEqual(expect.arrayContaining(['verify', 'IdentityProvider', 'launchWallet']));
    const lacking = exported.filter(({ summary, examples }) => !summary || examples.length === 0);
    expect(lacking.map(({ name }) => name)).toEqual([]);
  });

  test('their examples compile', () => {
    const blocks = examples.map(({ code }) => `{\n${code}\n}`);
    const errors = typeErrorsIn([...preamble, ...blocks, 'report.noSuchField;'].join('\n'));
    expect(errors).toEqual([expect.stringContaining('report.noSuchField')]);
  });

  test('those that need no browser print what they say', async () => {
    const values = exported.filter(({ isValue, entry }) => isValue && entry.includes('/src/'));
    const module = [
      `import { ${values.map(({ name }) => name).join()} } from 'tessera-wallet';`,
      'const resolver = createResolver({ networks });',
      'const report = await verify(token, { resolver, audience, nonce });',
      ...examples
        .filter(({ code }) => !/\b(window|wallet|launchWallet)\b/.test(code))
        .map(({ name, code }) => `{\nconsole.log('${name}:'); // → ${name}:\n${code}\n}`),
    ].join('\n');
    const code = ts.transpile(module, { target: ts.ScriptTarget.ESNext });
    const credential = await issueJwt(newIssuer());
    const given = { networks, did, token, credential, audience, nonce };
    expect(await runInNode({ name: 'doc comments', code }, given)).toContain('createResolver:');
  });
});
