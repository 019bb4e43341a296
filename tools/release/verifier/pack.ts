// Makes `tessera-verifier`: what src/index.ts reaches, with the dependencies that this imports.
import { execSync } from 'node:child_process';
import { chmodSync, cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, posix } from 'node:path';
import { build } from 'vite';
import wallet from '../../../package.json' with { type: 'json' };
import { inPackage } from '../../package-root.ts';
import { licenceNotices } from '../licences.ts';
import { pathsUnder } from '../zips.ts';

/**
 * The IOTA SDK installs 40 MB, most of it a compiler for its GraphQL client, and declares Node 24.
 * micro-eth-signer installs 6 MB, with a second, pinned copy of noble. Any other package stays a
 * dependency, so that a server can audit it and take its fixes.
 */
const BUNDLED = /^(@iota\/|micro-eth-signer$)/;

const PACKAGE_NAME = /^(?![.#\0]|node:)(@[^/]+\/)?[\w.-]+(?=\/|$)/;
/** As tsc writes them, with the comments removed. */
const TYPE_IMPORT = /\b(?:from |import |import\()["'](.+?)["']/g;

/** Gives the tarball's bytes. The types come from `dist/lib`, so `npm run build` comes first. */
export async function packVerifier(): Promise<Uint8Array> {
  const folder = mkdtempSync(join(tmpdir(), 'tessera-verifier-'));
  try {
    const imported = [...(await bundleLibrary(folder)), ...copyTypes(folder)];
    writeFileSync(join(folder, 'package.json'), JSON.stringify(manifestWith(imported), null, 2));
    for (const path of ['LICENSE', 'tools/release/verifier/README.md']) {
      cpSync(inPackage(path), join(folder, basename(path)));
    }
    // npm keeps the permissions, which would make the bytes depend on the umask.
    for (const path of pathsUnder(folder)) chmodSync(join(folder, path), 0o644);

    const tarball = execSync('npm pack --loglevel=warn', { cwd: folder, encoding: 'utf8' });
    return readFileSync(join(folder, tarball.trim()));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Gives the packages that the bundle imports, at once or lazily. */
async function bundleLibrary(folder: string): Promise<string[]> {
  const imported: string[] = [];
  const external = (specifier: string, importer = ''): boolean => {
    const name = PACKAGE_NAME.exec(specifier)?.[0];
    // What a bundled package imports is bundled too: it may want other versions than ours.
    if (!name || BUNDLED.test(name) || importer.includes('node_modules')) return false;
    imported.push(name);
    return true;
  };

  await build({
    configFile: false,
    root: inPackage(),
    publicDir: false,
    logLevel: 'warn',
    plugins: [licenceNotices()],
    ssr: { noExternal: true },
    build: {
      ssr: 'src/index.ts',
      outDir: folder,
      emptyOutDir: false,
      rolldownOptions: {
        external,
        // Or the entry would also export all that the chunks share with it.
        preserveEntrySignatures: 'strict',
        output: { chunkFileNames: 'chunks/[name].js' },
      },
    },
  });
  return imported;
}

/** Gives the packages that the declarations import. */
function copyTypes(folder: string): string[] {
  const imported: string[] = [];
  const paths = new Set(['index.d.ts']);
  for (const path of paths) {
    const source = inPackage('dist/lib/src', path);
    cpSync(source, join(folder, 'types', path));

    const code = readFileSync(source, 'utf8').replace(/\/\*\*[^]*?\*\//g, '');
    for (const [, specifier = ''] of code.matchAll(TYPE_IMPORT)) {
      const name = PACKAGE_NAME.exec(specifier)?.[0];
      if (name) imported.push(name);
      else paths.add(posix.join(path, '..', specifier).replace(/\.[jt]s$/, '.d.ts'));
    }
  }
  return imported;
}

function manifestWith(imported: string[]): object {
  const ranges: Partial<Record<string, string>> = wallet.dependencies;
  const undeclared = imported.find((name) => !ranges[name]);
  if (undeclared) throw new Error(`The library imports ${undeclared}, which is not a dependency.`);

  return {
    name: 'tessera-verifier',
    version: wallet.version,
    description: 'Resolves DIDs, and verifies credentials, presentations and sign-in tokens.',
    license: wallet.license,
    type: 'module',
    engines: wallet.engines,
    // For TypeScript's `node10` resolution, which many servers have and which ignores `exports`.
    types: './types/index.d.ts',
    exports: {
      '.': { types: './types/index.d.ts', default: './index.js' },
      './package.json': './package.json',
    },
    dependencies: Object.fromEntries(
      Object.entries(ranges).filter(([name]) => imported.includes(name)),
    ),
  };
}
