// `npm run unused`. knip finds the package's exports, its scripts and the tests by itself.
export default {
  entry: [
    // Named by vite.config.ts or by a page.
    'extension/background/main.ts',
    'extension/content/{provider,relay}.ts',
    'extension/ui/**/main.tsx',
    'src/**/in-worker.js',
    'tools/sandbox/demo/public/*.js',
    // Named on a command line.
    'tools/*/main.ts',
    'tools/scripts/*',
    'test/fixtures/**/{make,vitest.config}.ts',
  ],
  project: [
    '{src,extension,tools,test,e2e}/**/*.{ts,tsx,js,cjs}',
    // Compiled only in a project that has installed a package.
    '!test/package/typed-*.ts',
  ],
  // A type that is part of an exported signature is exported for whoever needs to name it.
  ignoreExportsUsedInFile: { interface: true, type: true },
  // Reached by their paths, from a style sheet and from browser specs.
  ignoreDependencies: ['@fontsource-variable/inter', 'addons-linter', 'axe-core'],
};
