import { once } from 'node:events';
import { mkdir, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { type Sandbox, startSandbox } from '../sandbox/index.ts';
import { type Command, UsageError } from './command.ts';

const DEFAULT_PORT = '9000';
const DEFAULT_HOME = '.tessera';
/** Leaves room for the servers on the ports after it. */
const HIGHEST_PORT = 65_520;

export const run: Command = async (args) => {
  const { sandbox } = await startFromArguments(args);
  console.log(JSON.stringify(sandbox.networks));
  console.log(`Demo site: ${sandbox.demoUrl}`);
  await interrupted();
  await sandbox.close();
  return 0;
};

export async function startFromArguments(
  args: string[],
): Promise<{ sandbox: Sandbox; home: string }> {
  const { values } = parseArgs({
    args,
    options: {
      port: { type: 'string', default: DEFAULT_PORT },
      home: { type: 'string', default: DEFAULT_HOME },
      'indexer-lag': { type: 'string' },
    },
  });
  const port = /^\d+$/.test(values.port) ? Number(values.port) : NaN;
  if (!(port <= HIGHEST_PORT)) throw new UsageError(`--port takes 0 to ${HIGHEST_PORT}.`);

  const lag = values['indexer-lag'];
  if (lag !== undefined && !/^\d{1,9}$/.test(lag)) {
    throw new UsageError('--indexer-lag takes a whole number of milliseconds.');
  }
  const indexer = lag === undefined ? undefined : { lagMs: Number(lag) };

  const home = resolve(values.home);
  await createHome(home);
  try {
    const sandbox = await startSandbox({ port, stateFolder: join(home, 'sandbox'), indexer });
    for (const warning of sandbox.warnings) console.error(warning);
    return { home, sandbox };
  } catch (error) {
    const { code, port: taken } = error as { code?: string; port?: number };
    if (code !== 'EADDRINUSE') throw error;
    throw new Error(`Port ${taken ?? port} is in use. Stop what uses it, or give --port.`, {
      cause: error,
    });
  }
}

/** It often lies in somebody's project and holds keys, so a new one hides itself from git. */
async function createHome(home: string): Promise<void> {
  const isNew = (await mkdir(home, { recursive: true })) !== undefined;
  if (isNew) await writeFile(join(home, '.gitignore'), '*\n');
}

export async function interrupted(): Promise<void> {
  await Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM')]);
}
