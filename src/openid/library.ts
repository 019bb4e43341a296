// Import this module before any @openid4vc package: they make their schemas as they load.
import './without-eval.ts';
import { sha256, sha384, sha512 } from '@noble/hashes/sha2.js';
import { randomBytes } from '@noble/hashes/utils.js';
import type { CallbackContext } from '@openid4vc/oauth2';
import { setGlobalConfig } from '@openid4vc/utils';
import type { OpenIdContext } from './context.ts';

// The guarded fetch decides where plain http is allowed, and it knows the person's settings.
setGlobalConfig({ allowInsecureUrls: true });

export type CommonCallbacks = Required<Pick<CallbackContext, 'fetch' | 'hash' | 'generateRandom'>>;

const HASHES = { 'sha-256': sha256, 'sha-384': sha384, 'sha-512': sha512 };
const BODILESS_STATUSES = [204, 205, 304];

export function callbacksFor({ fetchOutside }: OpenIdContext): CommonCallbacks {
  return {
    hash: (data, algorithm) => HASHES[algorithm](data),
    generateRandom: (length) => randomBytes(length),
    fetch: async (input, { method, headers, body } = {}) => {
      const url = input instanceof Request ? input.url : input.toString();
      // The guard follows a redirect only for a request that names no method.
      const isGet = method === undefined || method.toUpperCase() === 'GET';
      const reply = await fetchOutside(url, isGet ? { headers } : { method, headers, body });
      const content = BODILESS_STATUSES.includes(reply.status) ? null : new Uint8Array(reply.body);
      return new Response(content, { status: reply.status, headers: reply.headers });
    },
  };
}
