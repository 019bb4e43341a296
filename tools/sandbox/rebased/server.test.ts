import { afterAll, beforeAll, expect, test } from 'vitest';
import { startRebasedNode, type RebasedNode } from './index.ts';

let node: RebasedNode;
let url: string;

beforeAll(async () => {
  node = await startRebasedNode();
  [url] = node.network.urls;
});
afterAll(() => node.close());

test('listens on loopback, and says so when its port is taken', async () => {
  const { hostname, port } = new URL(url);
  expect(hostname).toBe('127.0.0.1');
  await expect(startRebasedNode({ port: Number(port) })).rejects.toMatchObject({
    code: 'EADDRINUSE',
  });
});

test('answers a preflight without using up a fault', async () => {
  node.faults.status('*', 429);
  const headers = { 'access-control-request-headers': 'authorization' };
  const preflight = await fetch(url, { method: 'OPTIONS', headers });
  expect(preflight.status).toBe(204);
  expect(preflight.headers.get('access-control-allow-headers')).toBe('authorization');

  const limited = await fetch(`${url}/version`);
  expect(limited.status).toBe(429);
  expect(limited.headers.get('access-control-allow-origin')).toBe('*');
});

test('refuses an oversized body and an unknown route', async () => {
  const body = ' '.repeat(1024 * 1024 + 1);
  expect((await fetch(url, { method: 'POST', body })).status).toBe(413);
  expect((await fetch(`${url}/nowhere`)).status).toBe(404);
});
