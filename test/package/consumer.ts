import { execFile } from 'node:child_process';
import {
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  writeFileSync,
} from 'node:fs';
import { isBuiltin } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import ts from 'typescript';
import lock from '../../package-lock.json';
import { ensureChromium } from '../../tools/testing/find-browser.ts';
import { programOf, typeErrors } from '../support/compiler.ts';

/** Without what `npm run` says about the checkout, as in somebody else's terminal. */
const CLEAN_ENV = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_)|npm_config_local_prefix$|NODE_(PATH|ENV)$|VITEST)/.test(name),
  ),
);

export const temporaryFolder = () => realpathSync(mkdtempSync(join(tmpdir(), 'tessera-package-')));

export async function run(cwd: string, command: string, args: string[], env = {}) {
  const options = { cwd, env: { ...CLEAN_ENV, ...env }, maxBuffer: Infinity };
  return (await promisify(execFile)(command, args, options)).stdout;
}

export const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

export const filesUnder = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name).slice(folder.length + 1));

/** Makes `project` somebody's project that depends on Tessera. */
export async function install(project: string, source: string, ...flags: string[]) {
  mkdirSync(project, { recursive: true });
  writeFileSync(join(project, 'package.json'), '{ "private": true, "type": "module" }');
  const quiet = ['--prefer-offline', '--no-audit', '--no-fund'];
  await run(project, 'npm', ['install', source, ...quiet, ...flags]);
}

/**
 * With the versions in our lock file, which are in npm's cache, and not the newest. npm still leaves
 * out what nothing asks for.
 */
export async function installLocked(project: string, source: string, ...flags: string[]) {
  const shipped = Object.entries(lock.packages).filter(([path, { dev }]) => path && !dev);
  const packages = Object.fromEntries(shipped);
  mkdirSync(project, { recursive: true });
  writeFileSync(join(project, 'package-lock.json'), JSON.stringify({ ...lock, packages }));
  await install(project, source, ...flags);
}

/** The packages that these files import or require, at once or lazily. */
export function packagesImportedBy(paths: string[]) {
  const names = paths
    .map((path) => ts.preProcessFile(readFileSync(path, 'utf8'), true, true))
    .flatMap(({ importedFiles }) => importedFiles.map(({ fileName }) => fileName))
    .filter((name) => !/^[.#]/.test(name) && !isBuiltin(name))
    .map((name) => /^(@[^/]+\/)?[^/]+/.exec(name)[0]);
  return [...new Set(names)].sort();
}

/** The type errors in a file of `project`, and in the declarations that Tessera installed there. */
export function typeErrorsOf(project: string, fixture: string, settings: object) {
  const path = join(project, fixture);
  copyFileSync(join(import.meta.dirname, fixture), path);
  const strict = { strict: true, skipLibCheck: false, types: [], ...settings };
  const { options } = ts.convertCompilerOptionsFromJson(strict, project);

  // Checking the declarations of other packages as well would take most of the time.
  const ours = /\/node_modules\/tessera-\w+\/(?!node_modules\/)/;
  return typeErrors(programOf([path], options), (name) => name === path || ours.test(name));
}

/** Variables under which Tessera starts a Chromium that needs no screen and sees only loopback. */
export function confinedBrowser(folder: string) {
  const flags = [
    '--headless',
    '--disable-gpu',
    '--no-proxy-server',
    '--host-resolver-rules="MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost"',
  ];
  const script = `#!/bin/sh\nexec "${ensureChromium()}" ${flags.join(' ')} "$@"\n`;
  writeFileSync(join(folder, 'chromium'), script, { mode: 0o755 });
  return { ...CLEAN_ENV, TESSERA_CHROMIUM: join(folder, 'chromium'), DISPLAY: 'unused' };
}
