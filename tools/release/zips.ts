import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';

/** Contents by path, with `/` between folders. */
type Files = Map<string, Uint8Array>;

export const BROWSERS = ['chrome', 'firefox'] as const;

/** What file managers, editors and merges leave behind. */
const STRAY = /^\.|^(Thumbs\.db|desktop\.ini)$|(~|\.(orig|rej|swp|log))$/i;
const TEST_ONLY = /\.test\.tsx?$|\/test\//;

// Not asked of git, so that the unpacked archive can make itself again.
const SOURCE_FOLDERS = ['extension', 'public', 'src', 'tools'];
const SOURCE_FILES = [
  'LICENSE',
  'README.md',
  'docs/shipping.md',
  'manifest.json',
  'package-lock.json',
  'package.json',
  'tsconfig.json',
  'tsconfig.lib.json',
  'vite.config.ts',
];

const UNIX = 3;
const PLAIN_FILE = 0o100644;

/** A built extension as a store takes it. */
export function storeFiles(folder: string): Files {
  // Chrome's store refuses a `key`: it gives the extension an id of its own.
  const { key, ...manifest } = JSON.parse(
    readFileSync(join(folder, 'manifest.json'), 'utf8'),
  ) as Record<string, unknown>;

  const files = read(folder, pathsUnder(folder));
  return files.set('manifest.json', Buffer.from(`${JSON.stringify(manifest, null, 2)}\n`));
}

/** All that a reviewer needs to build the same extension. */
export function sourceFiles(root: string): Files {
  const paths = SOURCE_FOLDERS.flatMap((folder) => pathsUnder(root, `${folder}/`));
  return read(root, [...SOURCE_FILES, ...paths.filter((path) => !TEST_ONLY.test(path))]);
}

/** The bytes depend on the paths and contents alone: not on order, time, zone or permissions. */
export function reproducibleZip(files: Files): Uint8Array {
  const entries = [...files].sort(([a], [b]) => (a < b ? -1 : 1));
  return zipSync(Object.fromEntries(entries), {
    level: 9,
    // A zip holds wall-clock time, so only a local date is the same in every zone.
    mtime: new Date(2000, 0, 1, 12),
    os: UNIX,
    attrs: PLAIN_FILE << 16,
  });
}

export function pathsUnder(root: string, prefix = ''): string[] {
  return readdirSync(join(root, prefix), { withFileTypes: true })
    .filter(({ name }) => !STRAY.test(name))
    .flatMap((entry) =>
      entry.isDirectory() ? pathsUnder(root, `${prefix}${entry.name}/`) : [prefix + entry.name],
    );
}

function read(root: string, paths: string[]): Files {
  return new Map(paths.map((path) => [path, readFileSync(join(root, path))]));
}
