#!/usr/bin/env node
import { hasCode, messageOf } from '../../src/base/errors.ts';
import { type Command, UsageError } from './command.ts';

const USAGE = `Usage:
  tessera start [--port N] [--home FOLDER] [--indexer-lag MS]
      Starts the sandbox, and a browser with the wallet and the demo site.
  tessera sandbox [--port N] [--home FOLDER] [--indexer-lag MS]
      Starts the local nodes and the demo site. The first line printed is the networks file.
  tessera resolve DID [--networks FILE] [--history] [--version-id ID | --version-time TIME]
      Prints the resolution result. Exits 0 if it resolved, 1 if not.
  tessera verify FILE|- [--networks FILE] [--at TIME] [--audience A] [--nonce N] [--issuer-key FILE]
      Prints the report. Exits 0 if valid, 1 if invalid, 3 if that could not be told.

Both take --allow-host HOST for a did:web or a status list on a private host, and verify takes
--trust-anchor FILE for a certificate authority. Either may be repeated.

A wrong command line exits 2.`;

// Each is loaded on demand, so that `resolve` does not wait for Playwright.
const COMMANDS = new Map<string, () => Promise<{ run: Command }>>([
  ['start', () => import('./start.ts')],
  ['sandbox', () => import('./sandbox.ts')],
  ['resolve', () => import('./resolve.ts')],
  ['verify', () => import('./verify.ts')],
]);

async function main([name = '', ...args]: string[]): Promise<number> {
  if (name === 'help' || [name, ...args].includes('--help')) {
    console.log(USAGE);
    return 0;
  }

  try {
    const load = COMMANDS.get(name);
    if (!load) throw new UsageError(name ? `There is no command "${name}".` : 'Give a command.');
    return await (await load()).run(args);
  } catch (error) {
    console.error(`tessera: ${messageOf(error)}`);
    if (!isUsageError(error)) return 1;
    console.error('See tessera --help.');
    return 2;
  }
}

function isUsageError(error: unknown): boolean {
  const isFromParser = String((error as { code?: unknown }).code).startsWith('ERR_PARSE_ARGS');
  return (
    isFromParser || error instanceof UsageError || hasCode(error, 'invalid-input', 'too-large')
  );
}

process.exitCode = await main(process.argv.slice(2));
