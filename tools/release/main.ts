// Packs the existing build for the stores and for npm, into `release` or the folder that is given.
import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import packageJson from '../../package.json' with { type: 'json' };
import { inPackage } from '../package-root.ts';
import { packVerifier } from './verifier/pack.ts';
import { BROWSERS, reproducibleZip, sourceFiles, storeFiles } from './zips.ts';

const [folder = 'release'] = process.argv.slice(2);
const { version } = packageJson;

function write(name: string, bytes: Uint8Array): void {
  const path = join(folder, name);
  writeFileSync(path, bytes);

  const sha256 = createHash('sha256').update(bytes).digest('hex');
  console.log(`${path}\n  ${bytes.length.toLocaleString('en')} bytes, SHA-256 ${sha256}`);
}

mkdirSync(folder, { recursive: true });
for (const browser of BROWSERS) {
  const files = storeFiles(inPackage('dist', browser));
  write(`tessera-${version}-${browser}.zip`, reproducibleZip(files));
}
write(`tessera-${version}-source.zip`, reproducibleZip(sourceFiles(inPackage())));
write(`tessera-verifier-${version}.tgz`, await packVerifier());
