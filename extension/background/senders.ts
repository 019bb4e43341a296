import type { Runtime } from 'webextension-polyfill';
import { TesseraError } from '../../src/base/errors.ts';
import { isLoopback, parseUrl } from '../../src/base/http.ts';

/** Both browsers fill in `origin`, and a page cannot forge it. */
export type Sender = Pick<Runtime.MessageSender, 'frameId'> & {
  origin?: string;
  tab?: { id?: number; url?: string };
  documentLifecycle?: string;
};

/** Never by `sender.url`: a sandboxed frame has its real URL and no origin. */
export function siteOriginOf(sender: Sender | undefined): string {
  const origin = sender?.origin ?? 'null';
  const url = parseUrl(origin);
  if (!url || !sender?.tab) throw refused('Tessera does not talk to sandboxed or opaque pages.');

  if (url.protocol !== 'https:' && !(url.protocol === 'http:' && isLoopback(url.hostname))) {
    throw refused('Tessera talks only to https sites, and to http on localhost.');
  }
  if (sender.documentLifecycle === 'prerender') {
    throw refused('Tessera does not talk to a page before it is shown.');
  }
  if (sender.frameId !== 0 && parseUrl(sender.tab.url ?? '')?.origin !== origin) {
    throw refused('Tessera does not talk to a frame from another site than its page.');
  }
  return origin;
}

function refused(message: string): TesseraError {
  return new TesseraError('forbidden', message);
}
