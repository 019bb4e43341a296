import { ESLint } from 'eslint';
import ts from 'typescript-eslint';
import { expect, test } from 'vitest';

// The project's own configuration, so that a rule that another replaces is noticed.
const eslint = new ESLint({
  overrideConfig: ts.configs.disableTypeChecked,
  ruleFilter: ({ ruleId }) => ruleId.endsWith('-imports'),
});

async function complaints(filePath, code) {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  return messages.map(({ message }) => message);
}

test.each([
  "import { a } from '../writes/a.ts';",
  "import type { A } from '../writes/a.ts';",
  "import '../../wallet/writes/a.ts';",
  "export { a } from '../writes/a.ts';",
  "export * from '../writes/a.ts';",
  "await import('../writes/a.ts');",
  'await import(`../writes/${name}.ts`);',
  "type A = import('../writes/a.ts').A;",
])('a folder may not import a later one: %s', async (code) => {
  expect(await complaints('src/wallet/core/new.ts', code)).toEqual([
    expect.stringContaining('src/wallet/core may not import src/wallet/writes'),
  ]);
});

test.each([
  ['src/wallet/core/new.ts', '../credentials/a.ts', 'may not import src/wallet/credentials'],
  ['src/wallet/core/new.ts', '../wallet.ts', 'may not import src/wallet/wallet.ts'],
  ['src/wallet/unheard-of/new.ts', './a.ts', 'Give src/wallet/unheard-of its place'],
  ['src/did/new.ts', '../vault/a.ts', 'src/did may not import src/vault'],
  ['src/wallet/core/new.ts', '../../methods/ethr/a.ts', 'Only src/methods/index.ts'],
  ['src/methods/web/new.ts', '../ethr/a.ts', 'Only src/methods/index.ts'],
  ['src/wallet/core/new.ts', 'node:fs', 'in the worker and in Node alike'],
])('%s may not import %s', async (file, target, complaint) => {
  expect(await complaints(file, `import '${target}';`)).toEqual([
    expect.stringContaining(complaint),
  ]);
});

test.each([
  ['src/wallet/writes/new.ts', '../core/a.ts'],
  ['src/wallet/core/new.ts', '../../credentials/verify.ts'],
  ['src/wallet/wallet.ts', './backup/a.ts'],
  ['src/methods/index.ts', './ethr/a.ts'],
  ['src/wallet/core/new.test.ts', '../writes/a.ts'],
])('%s may import %s', async (file, target) => {
  expect(await complaints(file, `import '${target}';`)).toEqual([]);
});
