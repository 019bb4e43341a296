import type { IncomingMessage, ServerResponse } from 'node:http';
import { readBody } from '../http.ts';

export type Progress =
  | { state: 'waiting' }
  | { state: 'done'; claims?: Record<string, unknown> }
  | { state: 'failed'; reason: string };

/** One offer or one request: what the page shows, and what it then waits for. */
export interface Exchange {
  link: string;
  progress(): Progress;
}

/** Answers a wallet with JSON. The message of an `HttpError` is the protocol's error code. */
export type Endpoint = (
  request: IncomingMessage,
  response: ServerResponse,
) => object | Promise<object>;

export interface OpenIdParty {
  begin(): Exchange;
  /** By method and path, such as `POST /token`. */
  endpoints: Record<string, Endpoint>;
}

export async function readForm(request: IncomingMessage): Promise<URLSearchParams> {
  return new URLSearchParams((await readBody(request)).toString());
}

/** A query may hold `:`, `/` and `,` as they are (RFC 3986, 3.4), which keeps its QR code small. */
export function walletLink(scheme: string, parameters: Record<string, string>): string {
  const query = new URLSearchParams(parameters).toString();
  return `${scheme}://?${query.replace(/%3A|%2F|%2C/g, decodeURIComponent)}`;
}
