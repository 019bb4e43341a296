import { createHash, randomBytes } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';

export interface Options {
  version?: '1.0' | 'draft-13';
  path?: string;
  grant?: 'pre-authorized' | 'authorization-code';
  transactionCode?: string;
  dpop?: boolean;
  /** Whether a sign-in must be pushed first, which is the default. */
  par?: boolean;
  deferred?: boolean;
  batchSize?: number;
  binding?: 'jwk' | 'did:key' | 'did:jwk';
  alg?: 'EdDSA' | 'ES256';
}

/** `url` is the issuer's identifier, and `base` the same without a trailing slash. */
export type Site = Options & { url: string; base: string; isDraft: boolean };

export interface Call {
  url: string;
  query: URLSearchParams;
  headers: IncomingHttpHeaders;
  body: string;
}

interface Reply {
  status?: number;
  headers?: Record<string, string>;
  json?: object;
  html?: string;
}

export type Routes = Record<string, (call: Call) => Reply | Promise<Reply>>;

export class Refusal extends Error {
  reply: Reply;

  constructor(
    error: string,
    { status = 400, headers = {}, ...members }: Record<string, unknown> = {},
  ) {
    super(error);
    this.reply = { status, headers, json: { error, ...members } } as Reply;
  }
}

export function demand(condition: unknown, error: string, details?: Record<string, unknown>) {
  if (!condition) throw new Refusal(error, details);
}

/** Looks up what may be used only once. */
export function take<T>(map: Map<string, T>, key: string) {
  const value = map.get(key);
  map.delete(key);
  return value;
}

export const random = () => randomBytes(18).toString('base64url');
export const digest = (text: string) => createHash('sha256').update(text).digest('base64url');
