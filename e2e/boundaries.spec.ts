import { SITE_REQUESTS } from '../extension/messages/site-requests.ts';
import { TO_PAGE, TO_RELAY } from '../extension/messages/site-wire.ts';
import { UI_REQUESTS } from '../extension/messages/ui-requests.ts';
import { listenOnLoopback } from '../tools/sandbox/http.ts';
import { expect, test as base } from './support/fixtures.ts';
import { approved, ask, contentScriptOf } from './support/site.ts';

const UI_METHODS = Object.keys(UI_REQUESTS);

/** One server under several names gives several origins. `/frames` embeds the other kinds. */
const test = base.extend({
  // eslint-disable-next-line no-empty-pattern
  server: async ({}, use) => {
    const server = await listenOnLoopback((request, response) => {
      const frames = `
        <iframe name="same" src="/"></iframe>
        <iframe name="sandboxed" src="/" sandbox="allow-scripts"></iframe>
        <iframe name="foreign" src="http://localhost:${server.port}/"></iframe>`;
      response.writeHead(200, {
        'content-type': 'text/html',
        ...(request.url === '/opaque' && { 'content-security-policy': 'sandbox allow-scripts' }),
      });
      response.end(`<script>window.early = typeof window.identity?.connect</script>
        ${request.url === '/frames' ? frames : ''}`);
    });
    await use(server);
    await server.close();
  },
});

/** Sends each method through the relay as a page could, without the provider. */
function throughRelay(frame, methods) {
  return frame.evaluate(
    ([names, toRelay, toPage]) =>
      Promise.all(
        names.map(
          (method, index) =>
            new Promise((resolve) => {
              const id = 1000 + index;
              window.addEventListener(toPage, ({ detail }) => {
                const reply = JSON.parse(detail);
                if (reply.id === id) resolve(reply.error?.code ?? 'answered');
              });
              const detail = JSON.stringify({ id, method, params: {} });
              window.dispatchEvent(new CustomEvent(toRelay, { detail }));
            }),
        ),
      ),
    [methods, TO_RELAY, TO_PAGE],
  );
}

test('no page or frame can send a UI message through the relay', async ({ wallet, server }) => {
  const page = await wallet.context.newPage();
  await page.goto(`${server.url}/frames`);
  const methods = [...UI_METHODS, 'constructor', '__proto__', 'toString'];
  expect(page.frames()).toHaveLength(4);

  for (const frame of page.frames()) {
    expect(await throughRelay(frame, methods)).toEqual(methods.map(() => 'unsupported'));
  }
});

test('a content script cannot send a UI message either', async ({ wallet, server }) => {
  for (const path of ['/', '/opaque']) {
    const page = await wallet.context.newPage();
    await page.goto(server.url + path);
    const inContentScript = await contentScriptOf(wallet, page);
    const codes = await inContentScript(`Promise.all(${JSON.stringify(UI_METHODS)}.map((method) =>
      chrome.runtime.sendMessage({ method, params: {} }).then((reply) => reply.error?.code)))`);
    expect(codes).toEqual(UI_METHODS.map(() => 'forbidden'));
  }
});

test('only a page and its own frames are sites', async ({ wallet, server }) => {
  const page = await wallet.context.newPage();
  await page.goto(`${server.url}/frames`);
  expect(await page.evaluate(() => window.early), 'there before the first script').toBe('function');

  const identity = await approved(wallet, page, 'connect');
  expect(await ask(page.frame('same'), 'getIdentity')).toEqual(identity);

  const opaque = await wallet.context.newPage();
  await opaque.goto(`${server.url}/opaque`);
  const siteMethods = Object.keys(SITE_REQUESTS);
  for (const frame of [page.frame('sandboxed'), page.frame('foreign'), opaque]) {
    expect(await throughRelay(frame, siteMethods)).toEqual(siteMethods.map(() => 'unsupported'));
  }
});

test('each origin has its own identity, and is named in punycode', async ({ wallet, server }) => {
  const dids = [];
  for (const host of ['127.0.0.1', 'bücher.localhost']) {
    const page = await wallet.context.newPage();
    await page.goto(`http://${host}:${server.port}/`);
    const answer = ask(page, 'connect');
    const heading = (await wallet.approvalWindow()).getByRole('heading', { level: 1 });
    await expect(heading).toContainText(host.replace('bücher', 'xn--bcher-kva'));
    await wallet.approve();
    dids.push((await answer).did);
  }
  expect(new Set(dids).size).toBe(2);
});

test('a page keeps its own global named identity', async ({ site }) => {
  await site.goto(site.url());
  const result = await site.evaluate(() => {
    window.identity = (value) => value;
    return window.identity(3);
  });
  expect(result).toBe(3);
});

test('a site is told which part of its own argument is wrong', async ({ site }) => {
  const failure = await site.evaluate(() =>
    window.identity.authenticate({ nonce: 7 }).catch(({ code, details }) => ({ code, details })),
  );
  expect(failure).toEqual({ code: 'invalid-request', details: { path: 'nonce' } });
});
