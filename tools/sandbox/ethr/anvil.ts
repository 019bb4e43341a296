/** The anvil process, and JSON-RPC calls to it. */
import { spawn } from 'node:child_process';
import { type IncomingMessage, request } from 'node:http';
import { createInterface } from 'node:readline';
import { json } from 'node:stream/consumers';

export const CHAIN_ID = 31_337;
const START_TIMEOUT_MS = 30_000;

const ARGUMENTS = [
  ...['--host', '127.0.0.1', '--port', '0', '--chain-id', String(CHAIN_ID), '--no-cors'],
  // Older states would otherwise spill into the user's home folder. Blocks and logs all stay.
  ...['--prune-history', '500'],
  // Each block is final at once: this chain makes none unless there is a transaction.
  ...['--slots-in-an-epoch', '0'],
  // The same genesis block on every start, so that a restored chain has only one.
  ...['--timestamp', '1700000000'],
];

/** Stands between us and anvil. Its input closes however we end, even by SIGKILL. */
const KEEPER = `
  const [binary, ...args] = process.argv.slice(1);
  const anvil = require('node:child_process').spawn(binary, args, { stdio: ['ignore', 1, 2] });
  const stop = () => anvil.kill('SIGKILL');
  anvil.on('error', (error) => console.error(error.message)).on('close', () => process.exit());
  process.stdin.on('close', stop).resume();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, stop);
`;

export type Rpc = <Result = unknown>(method: string, params?: unknown[]) => Promise<Result>;

export interface Anvil {
  post(body: unknown): Promise<unknown>;
  rpc: Rpc;
  close(): Promise<void>;
}

export async function startAnvil(binary: string): Promise<Anvil> {
  const keeper = spawn(process.execPath, ['-e', KEEPER, binary, ...ARGUMENTS], {
    // These would override or add to the arguments, the host among them.
    env: Object.fromEntries(
      Object.entries(process.env).filter(([name]) => !/^(ANVIL_|NODE_OPTIONS$)/.test(name)),
    ),
  });
  const ended = new Promise((resolve) => keeper.on('close', resolve));
  const close = async (): Promise<void> => {
    keeper.stdin.destroy();
    await ended;
  };

  let complaint = '';
  keeper.stderr.on('data', (chunk) => (complaint = `${complaint}${chunk}`.slice(-1000)));

  let timer: NodeJS.Timeout | undefined;
  try {
    const url = await new Promise<string>((resolve, reject) => {
      timer = setTimeout(() => reject(new Error('anvil did not start in time.')), START_TIMEOUT_MS);
      keeper.on('error', reject);
      void ended.then(() => reject(new Error(`anvil did not start. ${complaint.trim()}`)));
      createInterface(keeper.stdout).on('line', (line) => {
        const address = /^Listening on (127\.0\.0\.1:\d+)/.exec(line)?.[1];
        if (address) resolve(`http://${address}`);
      });
    });
    return { ...clientOf(url), close };
  } catch (error) {
    await close();
    throw error;
  } finally {
    clearTimeout(timer);
  }
}

function clientOf(url: string): Omit<Anvil, 'close'> {
  // Not `fetch`, which takes several times as long as anvil does to answer.
  async function post(body: unknown): Promise<unknown> {
    const options = { method: 'POST', headers: { 'content-type': 'application/json' } };
    const reply = await new Promise<IncomingMessage>((resolve, reject) => {
      request(url, options, resolve).on('error', reject).end(JSON.stringify(body));
    });
    return json(reply);
  }

  async function rpc<Result>(method: string, params: unknown[] = []): Promise<Result> {
    const reply = await post({ jsonrpc: '2.0', id: 1, method, params });
    const { result, error } = reply as { result: Result; error?: { message: string } };
    if (error) throw new Error(`anvil refused ${method}: ${error.message}`);
    return result;
  }

  return { post, rpc };
}
