import { expect, test } from 'vitest';
import { fakeWeb } from '../../test/support/web.ts';
import { guardedFetch } from './guarded-fetch.ts';

// The fetch here is a table, so no request leaves the test whatever the guard does.

const redirect = (location) => () => new Response('', { status: 302, headers: { location } });

test.each([
  'http://site.example/',
  'file:///etc/hosts',
  'data:text/plain,hi',
  'https://user:secret@site.example/',
  'https://localhost/',
  'https://localhost./',
  'https://app.localhost/',
  'https://printer/',
  'https://nas.local/',
  'https://127.0.0.1/',
  'https://2130706433/',
  'https://0x7f.1/',
  'https://0.0.0.0/',
  'https://10.1.2.3/',
  'https://172.31.0.1/',
  'https://192.168.0.1/',
  'https://169.254.1.1/',
  'https://100.64.0.1/',
  'https://[::1]/',
  'https://[::ffff:10.0.0.1]/',
  'https://[fd00::1]/',
  'https://[fe80::1]/',
  'https://[2002:a00:1::]/',
])('%s is refused, directly and through a redirect', async (url) => {
  const web = fakeWeb({ 'https://site.example/away': redirect(url) });
  for (const start of [url, 'https://site.example/away']) {
    await expect(guardedFetch(web.fetch)(start)).rejects.toMatchObject({ code: 'unreachable' });
  }
  expect(web.asked.map((request) => request.url)).toEqual(['https://site.example/away']);
});

test('exceptions are as narrow as they were given', async () => {
  const reaches = (url, policy) =>
    guardedFetch(
      fakeWeb().fetch,
      policy,
    )(url).then(
      () => true,
      () => false,
    );
  expect(await reaches('https://172.32.0.1/', {})).toBe(true);
  expect(await reaches('http://localhost:8080/', { allowLoopback: true })).toBe(true);
  expect(await reaches('https://10.0.0.1/', { allowLoopback: true })).toBe(false);
  expect(await reaches('https://nas.local:8443/', { allowedHosts: ['nas.local:8443'] })).toBe(true);
  expect(await reaches('https://nas.local:22/', { allowedHosts: ['nas.local:8443'] })).toBe(false);
  expect(await reaches('http://nas.local/', { allowedHosts: ['nas.local'] })).toBe(false);
});

test('follows a few redirects without cookies, and never with a body or a token', async () => {
  const web = fakeWeb({
    'https://a.example/': redirect('https://b.example/'),
    'https://b.example/': 'here',
    'https://loop.example/': redirect('/'),
  });
  const fetch = guardedFetch(web.fetch);
  expect(Buffer.from((await fetch('https://a.example/')).body).toString()).toBe('here');
  expect(web.asked[1].init).toMatchObject({ credentials: 'omit', redirect: 'manual' });

  await expect(fetch('https://loop.example/')).rejects.toThrow('redirects');
  await expect(fetch('https://a.example/', { method: 'POST' })).rejects.toThrow('redirects');
  await expect(fetch('https://a.example/', { headers: { authorization: 'x' } })).rejects.toThrow(
    'redirects',
  );
});

test('stops reading an endless reply at the cap', async () => {
  const endless = () =>
    new Response(new ReadableStream({ pull: (it) => it.enqueue(new Uint8Array(65_536)) }));
  const { fetch } = fakeWeb({ 'https://a.example/': endless });
  await expect(guardedFetch(fetch)('https://a.example/')).rejects.toThrow('larger than 2 MB');
});
