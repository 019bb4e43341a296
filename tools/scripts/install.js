// Installs the dependencies when they are missing or differ from the lock file.
// Plain JavaScript, because it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

const STAMP = 'node_modules/.lock-hash';

/** The IOTA SDK declares Node 24, but the tests run what Tessera uses of it on Node 20. */
const SDK_ENGINE_WARNING =
  /^.*EBADENGINE Unsupported engine {\n.*package: '@iota\/iota-sdk@[^]*?EBADENGINE }\n/m;

function install() {
  console.log('Installing the dependencies…');
  // Run from `prepare`, it would inherit the --global of `npm install --global git+…`.
  const { status, stderr } = spawnSync('npm ci --global=false --include=dev --no-audit --no-fund', {
    shell: true,
    stdio: ['inherit', 'inherit', 'pipe'],
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  process.stderr.write(status === 0 ? stderr.replace(SDK_ENGINE_WARNING, '') : stderr);
  if (status !== 0) throw new Error('`npm ci` failed. Its output is above.');
}

const wanted = createHash('sha256').update(readFileSync('package-lock.json')).digest('hex');
if (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== wanted) {
  install();
  writeFileSync(STAMP, wanted);
}
