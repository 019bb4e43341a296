import { TesseraError } from '../base/errors.ts';
import { type Did, methodNameOf } from './did.ts';
import type { DidMethod } from './method.ts';

/** The configured methods. The first that handles a DID is its method. */
export class MethodRegistry {
  constructor(readonly all: readonly DidMethod[]) {}

  forDid(did: Did): DidMethod {
    const method = this.all.find((candidate) => candidate.handles(did));
    if (method) return method;
    const name = methodNameOf(did);
    throw new TesseraError('method-not-supported', `did:${name} is not supported.`, {
      did,
      method: name,
    });
  }

  find(id: string): DidMethod | undefined {
    return this.all.find((method) => method.id === id);
  }

  byId(id: string): DidMethod {
    const method = this.find(id);
    if (method) return method;
    throw networkGone(id);
  }
}

export function networkGone(id: string): TesseraError {
  return new TesseraError(
    'network-not-configured',
    `The network ${id} is no longer in the list. Add it again under Settings, Networks.`,
    { network: id },
  );
}

/** An optional member of a method or ledger, for code that the UI reaches only when it exists. */
export function supported<T>(member: T | undefined | false, feature: string): T {
  if (member !== undefined && member !== false) return member;
  const message = `This kind of identity or network does not support ${feature}.`;
  throw new TesseraError('unsupported', message, { feature });
}
