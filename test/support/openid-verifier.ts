/** An OpenID4VP 1.0 verifier written from the specification. It shares no protocol code with Tessera. */
import { createHash, randomUUID } from 'node:crypto';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import * as jose from 'jose';
import { newAuthority, newCertificate } from './certificates.ts';

type Json = Record<string, unknown>;

export interface SpecRequestOptions {
  query: object;
  /** By default `redirect_uri`, which is the unsigned one. */
  clientId?: 'redirect_uri' | 'decentralized_identifier' | 'x509_san_dns' | 'x509_hash';
  /** By default `direct_post`. */
  responseMode?: string;
  byReference?: boolean | 'post';
  redirect?: string;
  refuseOnce?: boolean;
  /** More request parameters. One that is undefined is left out. */
  extra?: object;
  /** More members for the request object's header. */
  header?: object;
  /** The page's origin, for the Digital Credentials API. */
  origin?: string;
}

export interface SpecResponse {
  claims?: Json;
  holderKey?: jose.JWK;
  error?: string;
}

export interface SpecRequest {
  link: string;
  /** The same request for the Digital Credentials API. */
  api: { protocol: string; data: Json };
  /** Checks the `data` that the API gave the page. */
  receive(data: Json): Promise<void>;
  response(): SpecResponse | undefined;
}

export interface SpecVerifier {
  url: string;
  authorityPem: string;
  request(options: SpecRequestOptions): Promise<SpecRequest>;
  close(): Promise<void>;
}

type Handler = (form: Record<string, string>, method?: string) => Promise<string | Json>;

const DONE_PAGE = '<!doctype html><html lang="en"><title>Thank you</title><h1>Thank you</h1>';
const REQUEST_TYPE = 'oauth-authz-req+jwt';

export async function startSpecVerifier(): Promise<SpecVerifier> {
  const handlers = new Map<string, Handler>();
  const server = createServer((request, reply) => void serve(handlers, request, reply));
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const url = `http://localhost:${(server.address() as AddressInfo).port}`;

  const authority = newAuthority({ name: 'Verifier CA' });
  const leaf = newCertificate({
    name: 'Spec Verifier',
    issuer: authority,
    dnsNames: ['localhost'],
  });
  const did = `did:jwk:${encodeJson(leaf.publicJwk)}`;

  async function request(options: SpecRequestOptions): Promise<SpecRequest> {
    const { clientId: prefix = 'redirect_uri', responseMode = 'direct_post', origin } = options;
    const id = randomUUID();
    const responseUri = `${url}/response/${id}`;
    const isSigned = prefix !== 'redirect_uri';
    const isEncrypted = responseMode.endsWith('.jwt');
    const names = {
      redirect_uri: responseUri,
      decentralized_identifier: did,
      x509_san_dns: 'localhost',
      x509_hash: digest(leaf.der),
    };

    const keys = await jose.generateKeyPair('ECDH-ES');
    const jwk = { ...(await jose.exportJWK(keys.publicKey)), kid: id, alg: 'ECDH-ES', use: 'enc' };
    const parameters: Json = {
      response_type: 'vp_token',
      response_mode: responseMode,
      nonce: randomUUID(),
      dcql_query: options.query,
      ...((isSigned || !origin) && { client_id: `${prefix}:${names[prefix]}` }),
      ...(origin && isSigned && { expected_origins: [origin] }),
      ...(!origin && { response_uri: responseUri, state: randomUUID() }),
      client_metadata: {
        vp_formats_supported: { 'dc+sd-jwt': {}, jwt_vc_json: {} },
        ...(isEncrypted && { jwks: { keys: [jwk] } }),
      },
      ...options.extra,
    };
    const audience = origin ? `origin:${origin}` : String(parameters.client_id);

    async function requestObject(more: Json = {}): Promise<string> {
      const exp = Math.floor(Date.now() / 1000) + 600;
      const payload = { aud: 'https://self-issued.me/v2', exp, ...more, ...parameters };
      const header = { typ: REQUEST_TYPE, ...options.header };
      if (!isSigned) return `${encodeJson({ alg: 'none', ...header })}.${encodeJson(payload)}.`;
      const key = prefix === 'decentralized_identifier' && { kid: `${did}#0`, x5c: undefined };
      return leaf.signJwt({ ...key, ...header }, payload);
    }

    async function decrypt(jwe: unknown): Promise<Json> {
      const { plaintext, protectedHeader } = await jose.compactDecrypt(
        String(jwe),
        keys.privateKey,
      );
      check(protectedHeader.kid === id, 'The response names another key');
      return JSON.parse(Buffer.from(plaintext).toString()) as Json;
    }

    let received: SpecResponse | undefined;
    async function receive(fields: Json): Promise<void> {
      // Section 8.3.1 lets an error go unencrypted.
      const answer = isEncrypted && !fields.error ? await decrypt(fields.response) : fields;
      check(answer.state === parameters.state, 'The state is wrong');
      if (typeof answer.error === 'string') {
        received = { error: answer.error };
        return;
      }
      const [first] = await Promise.all(
        Object.values(answer.vp_token as Record<string, string[]>)
          .flatMap((list) => [...list])
          .map((token) => checkPresentation(token, audience, parameters.nonce)),
      );
      check(first, 'There is no presentation');
      received = first;
    }

    let mustRefuse = options.refuseOnce;
    handlers.set(`/response/${id}`, async (form) => {
      const isRefused = mustRefuse;
      mustRefuse = false;
      check(!isRefused, 'The verifier is not ready');
      await receive({ ...form, vp_token: form.vp_token && (JSON.parse(form.vp_token) as Json) });
      return options.redirect ? { redirect_uri: options.redirect } : {};
    });
    handlers.set(`/request/${id}`, (form, method) => {
      check(method === (options.byReference === 'post' ? 'POST' : 'GET'), 'The method is wrong');
      return requestObject({ wallet_nonce: form.wallet_nonce });
    });

    const { client_id } = parameters;
    const byValue = isSigned ? { client_id, request: await requestObject() } : parameters;
    const byReference = {
      client_id,
      request_uri: `${url}/request/${id}`,
      request_uri_method: options.byReference === 'post' ? 'post' : undefined,
    };
    return {
      link: linkOf(options.byReference ? byReference : byValue),
      api: isSigned
        ? { protocol: 'openid4vp-v1-signed', data: { request: await requestObject() } }
        : { protocol: 'openid4vp-v1-unsigned', data: parameters },
      receive,
      response: () => received,
    };
  }

  function close(): Promise<void> {
    server.closeAllConnections();
    return new Promise((resolve) => server.close(() => resolve()));
  }

  return { url, authorityPem: authority.pem, request, close };
}

async function serve(
  handlers: Map<string, Handler>,
  request: IncomingMessage,
  reply: ServerResponse,
): Promise<void> {
  const send = (status: number, type: string, body: string): void => {
    reply.writeHead(status, { 'content-type': type, 'access-control-allow-origin': '*' }).end(body);
  };
  const [path = ''] = (request.url ?? '').split('?');
  if (path === '/done') return send(200, 'text/html', DONE_PAGE);
  const handler = handlers.get(path);
  if (!handler) return send(404, 'text/plain', 'Not found');

  try {
    const form = Object.fromEntries(new URLSearchParams(await text(request)));
    const result = await handler(form, request.method);
    if (typeof result === 'string') send(200, `application/${REQUEST_TYPE}`, result);
    else send(200, 'application/json', JSON.stringify(result));
  } catch (error) {
    const refusal = { error: 'invalid_request', error_description: (error as Error).message };
    send(400, 'application/json', JSON.stringify(refusal));
  }
}

/** RFC 9901, section 7.3. The issuer's signature is not this verifier's concern. */
async function checkPresentation(
  token: string,
  audience: string,
  nonce: unknown,
): Promise<SpecResponse> {
  check(token.includes('~'), 'Only an SD-JWT is accepted');
  const [issued = '', ...disclosures] = token.split('~');
  const keyBinding = disclosures.pop() ?? '';
  const payload = jose.decodeJwt(issued);
  const holderKey = keyIn(payload.cnf as { jwk?: jose.JWK; kid?: string });

  const key = await jose.importJWK(holderKey, jose.decodeProtectedHeader(keyBinding).alg);
  const bound = await jose.jwtVerify(keyBinding, key, { typ: 'kb+jwt', requiredClaims: ['iat'] });
  check(bound.payload.aud === audience, 'The audience is wrong');
  check(bound.payload.nonce === nonce, 'The nonce is wrong');
  const presented = token.slice(0, -keyBinding.length);
  check(bound.payload.sd_hash === digest(presented), 'The sd_hash is wrong');

  const unused = new Map(disclosures.map((each) => [digest(each), decodeJson(each) as unknown[]]));
  const claims = disclose(payload, unused) as Json;
  check(unused.size === 0, 'A disclosure is not part of the credential');
  return { claims, holderKey };
}

function keyIn({ jwk, kid = '' }: { jwk?: jose.JWK; kid?: string }): jose.JWK {
  if (jwk) return jwk;
  const [, encoded] = /^did:jwk:([\w-]+)/.exec(kid) ?? [];
  check(encoded, 'The holder is neither a JWK nor a did:jwk');
  return decodeJson(encoded) as jose.JWK;
}

function disclose(value: unknown, unused: Map<string, unknown[]>): unknown {
  const take = (hash: string): unknown[][] => {
    const disclosure = unused.get(hash);
    unused.delete(hash);
    return disclosure ? [disclosure] : [];
  };
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) {
    return value
      .flatMap((item: { '...'?: string } | null) =>
        item?.['...'] ? take(item['...']).map(([, content]) => content) : [item],
      )
      .map((item) => disclose(item, unused));
  }
  const { _sd: hashes = [], ...plain } = value as { _sd?: string[] };
  const hidden = hashes.flatMap(take).map(([, name, content]) => [String(name), content] as const);
  return Object.fromEntries(
    [...Object.entries(plain), ...hidden].map(([name, item]) => [name, disclose(item, unused)]),
  );
}

function linkOf(parameters: Json): string {
  const query = new URLSearchParams();
  for (const [name, value] of Object.entries(parameters)) {
    if (value === undefined) continue;
    query.set(name, typeof value === 'string' ? value : JSON.stringify(value));
  }
  return `openid4vp://?${query.toString()}`;
}

function check(condition: unknown, problem: string): asserts condition {
  if (!condition) throw new Error(problem);
}

function digest(data: string | Uint8Array): string {
  return createHash('sha256').update(data).digest('base64url');
}

function encodeJson(value: object): string {
  return Buffer.from(JSON.stringify(value)).toString('base64url');
}

function decodeJson(encoded: string): unknown {
  return JSON.parse(Buffer.from(encoded, 'base64url').toString());
}
