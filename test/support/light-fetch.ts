import { request } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { isLoopback } from '../../src/base/http.ts';

/** What the wallet reads of a `Response`. Making a real one costs more than a local node's work. */
export function lightReply(content, status = 200, headers = {}) {
  const chunks = [Buffer.from(content)];
  const read = async () => ({ done: chunks.length === 0, value: chunks.pop() });
  const body = { getReader: () => ({ read }) };
  return { status, ok: status < 300, headers: new Map(Object.entries(headers)), body };
}

/** For tests that make thousands of requests. It reads each reply whole, and has no time limit. */
export async function lightFetch(url, { method, headers, body }) {
  if (!isLoopback(new URL(url).hostname)) throw new Error(`A test tried to reach ${url}`);
  const reply = await new Promise((resolve, reject) => {
    request(url, { method, headers }, resolve).on('error', reject).end(body);
  });
  return lightReply(await buffer(reply), reply.statusCode, reply.headers);
}
