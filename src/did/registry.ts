import { TesseraError } from '../base/errors.ts';
import { type Did, methodNameOf } from './did.ts';
import type { DidMethod } from './method.ts';

/** The configured methods. The first that handles a DID is its method. */
export class MethodRegistry {
  constructor(readonly all: readonly DidMethod[]) {}

  forDid(did: Did): DidMethod {
    const method = this.all.find((candidate) => candidate.handles(did));
    if (method) return method;
    throw new TesseraError('method-not-supported', `did:${methodNameOf(did)} is not supported.`);
  }

  find(id: string): DidMethod | undefined {
    return this.all.find((method) => method.id === id);
  }

  byId(id: string): DidMethod {
    const method = this.find(id);
    if (method) return method;
    throw new TesseraError(
      'network-not-configured',
      'Its network is no longer in the list. Add it again under Settings, Networks.',
    );
  }
}

/** An optional member of a method, for code that the UI reaches only when the member exists. */
export function supported<T>(member: T | undefined, what: string): T {
  if (member !== undefined) return member;
  throw new TesseraError('unsupported', `This kind of identity does not support ${what}.`);
}
