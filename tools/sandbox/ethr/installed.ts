/** Finds the two optional packages that the chain needs. */
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const ARTIFACT = 'artifacts/contracts/EthereumDIDRegistry.sol/EthereumDIDRegistry.json';

export class NotInstalledError extends Error {
  override readonly name = 'NotInstalledError';
}

export function anvilBinary(): string {
  const { platform, arch } = process;
  const name = `@foundry-rs/anvil-${platform}-${arch === 'x64' ? 'amd64' : arch}`;
  return fileOf(name, `${name}/package.json`, platform === 'win32' ? 'bin/anvil.exe' : 'bin/anvil');
}

export function registryArtifact(): string {
  // The package exports only its entry point.
  return fileOf('ethr-did-registry', 'ethr-did-registry', ARTIFACT);
}

function fileOf(name: string, neighbour: string, path: string): string {
  const problem = `The optional package ${name} is not installed.`;
  let file: string;
  try {
    file = join(dirname(createRequire(import.meta.url).resolve(neighbour)), path);
  } catch (cause) {
    throw new NotInstalledError(problem, { cause });
  }
  if (!existsSync(file)) throw new NotInstalledError(problem);
  return file;
}
