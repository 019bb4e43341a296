import { expect, test } from 'vitest';
import { siteOriginOf } from './senders.ts';

const top = (origin) => ({ origin, frameId: 0, tab: { url: `${origin}/page` } });

test.each(['https://site.example', 'http://localhost:3000', 'http://127.0.0.1', 'http://[::1]:80'])(
  '%s is a site',
  (origin) => expect(siteOriginOf(top(origin))).toBe(origin),
);

test.each([
  top('http://site.example'),
  top('http://localhost.evil.example'),
  top('http://127.0.0.1.evil.example'),
  top('file://'),
  { ...top('https://site.example'), origin: 'null', url: 'https://site.example/' },
  { ...top('https://site.example'), origin: undefined },
  { ...top('https://site.example'), origin: 'https://ad.example', frameId: 3 },
  { ...top('https://site.example'), tab: undefined },
  { ...top('https://site.example'), documentLifecycle: 'prerender' },
])('%j is not', (sender) => {
  expect(() => siteOriginOf(sender)).toThrow(expect.objectContaining({ code: 'forbidden' }));
});
