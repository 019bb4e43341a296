import { fork } from 'node:child_process';
import { once } from 'node:events';
import type { ChrysalisNetwork } from '../sandbox/chrysalis/index.ts';

/** In a process of its own, so that its work is not counted as either client's. */
export async function withTangleNode<T>(
  task: (network: ChrysalisNetwork) => Promise<T>,
): Promise<T> {
  const child = fork(new URL('tangle-node-process.js', import.meta.url), { execArgv: [] });
  try {
    const [network] = (await once(child, 'message')) as [ChrysalisNetwork];
    return await task(network);
  } finally {
    child.disconnect();
  }
}
