import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { decodeTextFile, NOT_TEXT } from '../../src/base/display/text-file.ts';
import { messageOf } from '../../src/base/errors.ts';
import { createResolver, type Resolver } from '../../src/index.ts';
import { parseNetworksFile } from '../../src/methods/networks.ts';

/** Takes the arguments after the command's name, and gives the exit status. */
export type Command = (args: string[]) => Promise<number>;

/** The command line, or a file that it names, is wrong. Exit status 2. */
export class UsageError extends Error {}

export function soleArgument(positionals: string[], name: string): string {
  const [first, ...rest] = positionals;
  if (first === undefined || rest.length > 0) throw new UsageError(`Give exactly one ${name}.`);
  return first;
}

/** `-` is standard input. */
export async function readText(path: string, decode = decodeTextFile): Promise<string> {
  const bytes = await (path === '-' ? buffer(process.stdin) : readFile(path)).catch(
    (error: unknown) => {
      throw new UsageError(`Cannot read ${path}: ${messageOf(error)}`);
    },
  );
  const text = decode(bytes);
  if (text === undefined) throw new UsageError(`${path} ${NOT_TEXT}`);
  return text;
}

export const RESOLVER_OPTIONS = {
  networks: { type: 'string' },
  'allow-host': { type: 'string', multiple: true },
} as const;

export async function resolverFrom(values: {
  networks?: string;
  'allow-host'?: string[];
}): Promise<Resolver> {
  const file = values.networks;
  const networks = file === undefined ? undefined : parseNetworksFile(await readText(file));
  return createResolver({ networks, allowedHosts: values['allow-host'] });
}

export function printJson(value: unknown): void {
  console.log(JSON.stringify(value, null, 2));
}
