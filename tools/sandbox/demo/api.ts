// In your own site, import these from 'tessera-wallet'.
import { type Report, type Resolver, verify } from '../../../src/index.ts';
import { HttpError } from '../http.ts';
import { type Issuer, MEMBERSHIP_TYPE } from './issuer.ts';
import type { Session } from './sessions.ts';

export type Route = (session: Session, body: { token?: unknown }) => object | Promise<object>;

interface Site {
  /** Configured, and never read from a request header, which a client could forge. */
  origin: string;
  resolver: Resolver;
  issuer: Issuer;
}

/** The server's half of signing in, issuing a credential, and asking for it. */
export function apiRoutes({ origin, resolver, issuer }: Site): Record<string, Route> {
  return {
    '/api/session': (session) => ({ did: session.did ?? null }),

    '/api/challenge': (session) => ({ nonce: session.newNonce() }),

    '/api/sign-in': async (session, { token }) => {
      const report = await verify(token, {
        resolver,
        audience: origin,
        nonce: session.takeNonce(),
      });
      requireValid(report, 'sign-in');
      session.did = report.holder;
      return { did: session.did };
    },

    '/api/sign-out': (session) => {
      session.did = undefined;
      return {};
    },

    '/api/card': async (session) => {
      if (!session.did) throw new HttpError(401, 'Sign in first.');
      return { credential: await issuer.issueCard(session.did) };
    },

    '/api/reading-room': async (session, { token }) => {
      const audience = `origin:${origin}`;
      const report = await verify(token, { resolver, audience, nonce: session.takeNonce() });
      requireValid(report, 'presentation');

      // "Valid" says who signed. That it is the right credential from the right issuer is up to us.
      const card = report.credentials.find(
        (credential) =>
          credential.issuer === issuer.did && credential.types.includes(MEMBERSHIP_TYPE),
      );
      if (!card) throw new HttpError(403, 'That is not one of our library cards.');
      return { card: card.content.credentialSubject };
    },
  };
}

function requireValid(report: Report, kind: Report['kind']): void {
  if (report.verdict === 'valid' && report.kind === kind) return;
  const reasons = report.checks.flatMap(({ reason }) => reason ?? []);
  throw new HttpError(401, reasons.join(' ') || `That is not a ${kind ?? 'token'}.`);
}
