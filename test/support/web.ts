import { listenOnLoopback } from '../../tools/sandbox/http.ts';

/** A web that exists only in a table of URLs. No request leaves the test. */
export function fakeWeb(pages = {}) {
  const asked = [];
  async function fetch(url, init) {
    asked.push({ url, init });
    const page = pages[url];
    if (page === undefined) return new Response('', { status: 404 });
    if (typeof page === 'function') return page();
    return typeof page === 'string' ? new Response(page) : Response.json(page);
  }
  return { fetch, pages, asked };
}

/** A loopback site whose pages can be changed while it runs. */
export async function startWebsite() {
  const pages = { '/': '<h1>A site</h1>' };
  const server = await listenOnLoopback((request, response) => {
    const page = pages[request.url];
    response.writeHead(page ? 200 : 404, { 'content-type': 'text/html' });
    response.end(typeof page === 'object' ? JSON.stringify(page) : page);
  });
  return { ...server, pages };
}
