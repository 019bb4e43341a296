import type { IdentityError } from '../../src/provider.ts';
import { call, isForBrowser } from './calls.ts';

interface DigitalOptions extends CredentialRequestOptions {
  digital?: { requests?: unknown };
}

const OUR_PROTOCOLS: unknown[] = ['openid4vp-v1-unsigned', 'openid4vp-v1-signed', 'openid4vp'];

function isOurs(request: unknown): boolean {
  return OUR_PROTOCOLS.includes((request as { protocol?: unknown } | null)?.protocol);
}

/** Answers OpenID4VP over `navigator.credentials.get`. Every other call goes on as it came. */
export function takeDigitalCredentialCalls(): void {
  // A page that is not a secure context has none.
  if (typeof CredentialsContainer === 'undefined') return;

  const { prototype } = CredentialsContainer;
  // A proxy, so that the function's name, length and look stay the browser's own.
  prototype.get = new Proxy(Reflect.get(prototype, 'get'), {
    apply(original, container, args: [DigitalOptions?]) {
      const passOn = (): Promise<unknown> => Reflect.apply(original, container, args);
      const { digital, signal, publicKey } = args[0] ?? {};
      const requests = Array.isArray(digital?.requests) ? digital.requests.filter(isOurs) : [];
      return requests.length > 0 && !publicKey ? answer(requests, signal, passOn) : passOn();
    },
  });
}

async function answer(
  requests: unknown[],
  signal: AbortSignal | undefined,
  passOn: () => Promise<unknown>,
): Promise<unknown> {
  signal?.throwIfAborted();
  try {
    const { protocol, data } = await call('getDigitalCredential', { requests }, signal);
    return asCredential({ type: 'digital', id: '', protocol, data });
  } catch (error) {
    signal?.throwIfAborted();
    if (isForBrowser(error)) return passOn();
    const { code, message } = error as IdentityError;
    throw code === 'invalid-request'
      ? new TypeError(message)
      : new DOMException(message, 'NotAllowedError');
  }
}

/** Its own members hide those of the prototype, which work only on what the browser made. */
function asCredential(members: object): unknown {
  const native = (window as { DigitalCredential?: { prototype: object } }).DigitalCredential;
  const credential = { ...members, toJSON: () => members };
  return Object.setPrototypeOf(credential, native?.prototype ?? Object.prototype);
}
