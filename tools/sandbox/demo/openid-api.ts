import { HttpError } from '../http.ts';
import type { Route } from './api.ts';
import type { Exchange, OpenIdParty } from './openid-exchange.ts';
import { qrCodeOf } from './qr-code.ts';
import type { Session } from './sessions.ts';

/** Lets the page begin an exchange at `path`, and follow it at `path/progress`. */
export function exchangeRoutes(path: string, party: OpenIdParty): Record<string, Route> {
  // By session, so that someone who has only seen the QR code cannot read what was disclosed.
  const latest = new WeakMap<Session, Exchange>();

  return {
    [path]: (session) => {
      const exchange = party.begin();
      latest.set(session, exchange);
      return { link: exchange.link, qrCode: qrCodeOf(exchange.link) };
    },

    [`${path}/progress`]: (session) => {
      const exchange = latest.get(session);
      if (!exchange) throw new HttpError(404, 'That code is no longer known. Show a new one.');
      return exchange.progress();
    },
  };
}
