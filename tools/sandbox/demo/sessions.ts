import { randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { HttpError } from '../http.ts';

const NONCE_LIFETIME = 10 * 60_000;

/** One visitor. A nonce belongs to a session, so that nobody can answer another's challenge. */
export class Session {
  did?: string;
  #challenge?: { nonce: string; expiresAt: number };

  newNonce(): string {
    this.#challenge = { nonce: randomUUID(), expiresAt: Date.now() + NONCE_LIFETIME };
    return this.#challenge.nonce;
  }

  /** A nonce serves once, which is what makes a copied token worthless. */
  takeNonce(): string {
    const challenge = this.#challenge;
    this.#challenge = undefined;
    if (challenge && Date.now() < challenge.expiresAt) return challenge.nonce;
    throw new HttpError(400, 'That challenge is used up or too old. Try again.');
  }
}

/** Stands in for the session middleware of a real site. */
export class Sessions {
  readonly #byId = new Map<string, Session>();

  of(request: IncomingMessage, response: ServerResponse): Session {
    const [, id = ''] = /(?:^|; )demo-session=([\w-]+)/.exec(request.headers.cookie ?? '') ?? [];
    const known = this.#byId.get(id);
    if (known) return known;

    const [newId, session] = [randomUUID(), new Session()];
    this.#byId.set(newId, session);
    response.setHeader('set-cookie', `demo-session=${newId}; HttpOnly; SameSite=Strict; Path=/`);
    return session;
  }
}
