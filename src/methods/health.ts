import * as v from 'valibot';
import { hasCode } from '../base/errors.ts';
import type { Fetch } from '../base/http.ts';
import { jsonFromBytes } from '../crypto/encoding.ts';
import { driverOf } from './index.ts';
import type { Network } from './networks.ts';
import { NodePool } from './node-pool.ts';

/** What is wrong with a node, or null. The question reveals no DID and no account. */
export async function askForHealth(
  network: Network,
  url: string,
  fetch: Fetch,
): Promise<string | null> {
  const { path, request = {}, expected } = driverOf(network).healthProbe(network);
  try {
    const reply = await new NodePool([url], { fetch, clock: Date.now }).request(url, request, path);
    if (!reply.ok) return `The node answers with HTTP ${reply.status}.`;

    const json = jsonFromBytes(reply.body, 'unreachable', 'The node’s reply');
    const [issue] = v.safeParse(expected, json).issues ?? [];
    if (!issue) return null;
    return issue.type === 'literal'
      ? issue.message
      : 'The server does not answer as such a node does.';
  } catch (error) {
    if (hasCode(error, 'unreachable', 'too-large')) return error.message;
    throw error;
  }
}
