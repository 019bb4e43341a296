import type { OutsideRequest } from '../../base/guarded-fetch.ts';
import { type HttpReply, isLoopback, parseUrl } from '../../base/http.ts';
import { isObject, type JsonObject } from '../../base/json.ts';
import { quoted } from './errors.ts';

/** Undefined unless it is https, or http on loopback, and free of a user name and password. */
export function webAddress(text: unknown): URL | undefined {
  const url = typeof text === 'string' ? parseUrl(text) : undefined;
  if (!url || url.username || url.password) return undefined;
  const isLocal = url.protocol === 'http:' && isLoopback(url.hostname);
  return url.protocol === 'https:' || isLocal ? url : undefined;
}

export function formOf(fields: JsonObject): string {
  const form = new URLSearchParams();
  for (const [name, value] of Object.entries(fields)) {
    form.set(name, typeof value === 'string' ? value : JSON.stringify(value));
  }
  return form.toString();
}

export function formPost(fields: JsonObject, accept: string): OutsideRequest {
  const headers = { 'content-type': 'application/x-www-form-urlencoded', accept };
  return { method: 'POST', headers, body: formOf(fields) };
}

/** Empty for any other body: many verifiers acknowledge with nothing, or with plain text. */
export function jsonIn({ body }: HttpReply): JsonObject {
  try {
    const json: unknown = JSON.parse(new TextDecoder().decode(body));
    return isObject(json) ? json : {};
  } catch {
    return {};
  }
}

export function causeOfRefusal(reply: HttpReply): string {
  const { error, error_description: description } = jsonIn(reply);
  const cause = [description, error].find((text) => typeof text === 'string' && text !== '');
  return typeof cause === 'string' ? quoted(cause) : `HTTP ${reply.status}`;
}
