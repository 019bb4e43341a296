import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';
import { folderImports } from './tools/lint/folder-imports.js';
import { LAYERS, VARIANT_LISTS } from './tools/lint/folders.js';

const TESTS = ['**/*.test.ts', 'test/**', 'e2e/**'];

const folders = (names, message) => ({
  regex: `^(\\.\\./)+(${names.join('|')})/`,
  message,
});

/** A file takes only the last of these that matches it, so their `files` must not overlap. */
const restrict = (files, patterns) => ({
  files,
  ignores: TESTS,
  rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
});

const importDirections = [
  {
    files: ['{src,extension,tools}/**'],
    // A benchmark measures the insides of a method or a format.
    ignores: [...TESTS, 'tools/bench/**'],
    plugins: { tessera: { rules: { 'folder-imports': folderImports } } },
    rules: {
      'tessera/folder-imports': [
        'error',
        { root: import.meta.dirname, layers: LAYERS, variantLists: VARIANT_LISTS },
      ],
    },
  },
  restrict(
    ['src/**'],
    [
      folders(['extension', 'tools'], '`src` imports neither the extension nor the tools.'),
      {
        regex: '^(node:|react|zustand|@tanstack/|webextension-polyfill)',
        message: '`src` runs in the worker and in Node alike.',
      },
    ],
  ),
  restrict(
    ['extension/ui/**', 'extension/content/**'],
    [
      folders(['background', 'tools'], 'Talk to the worker through `messages`.'),
      {
        regex: '/src/(?!base/display/)',
        message: 'Only types and display helpers may come from `src`.',
        allowTypeImports: true,
      },
    ],
  ),
  restrict(
    ['extension/background/**', 'extension/messages/**'],
    [folders(['ui', 'content', 'tools'], 'The worker and the request tables stand alone.')],
  ),
  restrict(
    ['tools/sandbox/{rebased,stardust,nova,utxo}/**'],
    [folders(['src'], 'A stand-in node shares no logic with the client that it checks.')],
  ),
];

export default defineConfig(
  globalIgnores(['dist', 'test-results', '.tessera']),
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  {
    files: ['{src,extension,tools}/**/*.{ts,tsx}'],
    ignores: TESTS,
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': [
        'error',
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
      // An async function turns a throw into a rejection, which is reason enough to be one.
      '@typescript-eslint/require-await': 'off',
    },
  },
  {
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-unused-vars': [
        'error',
        { ignoreRestSiblings: true, argsIgnorePattern: '^_' },
      ],
    },
  },
  { files: ['extension/ui/**'], extends: [reactHooks.configs.flat.recommended] },
  importDirections,
);
