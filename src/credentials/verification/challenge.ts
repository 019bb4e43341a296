import { TesseraError } from '../../base/errors.ts';
import { extended } from '../../base/json.ts';
import { type Check, checkThat } from '../core/checks.ts';
import type { Exchange, Presentation } from '../core/format.ts';

/** What the verifier expects the holder to have signed. Either one makes holder binding a must. */
export interface Challenge {
  audience?: string | null;
  nonce?: string | null;
}

/** With the rest of the exchange, for a format that signs over that too. */
export type Expected = Challenge & Omit<Exchange, keyof Challenge>;

/**
 * From a program's options. `{ audience, nonce: session.nonce }` means both to be checked, so a
 * value that has gone missing becomes null, which nothing matches, and does not turn its check off.
 */
export function challengeIn(options: Challenge): Challenge {
  if (!demandsBinding(options)) return {};
  return {
    audience: 'audience' in options ? (options.audience ?? null) : undefined,
    nonce: 'nonce' in options ? (options.nonce ?? null) : undefined,
  };
}

export function demandsBinding({ audience, nonce }: Challenge): boolean {
  return audience !== undefined || nonce !== undefined;
}

/** Throws for a signature that cannot be checked, so that no format has to think of that. */
export function exchangeFor(presentation: Presentation, expected: Expected): Partial<Exchange> {
  const [audience, nonce] = [expected.audience ?? undefined, expected.nonce ?? undefined];
  if (presentation.signsOverExchange && !(audience && nonce)) {
    const message =
      "The presentation's signature cannot be checked without its audience and nonce.";
    throw new TesseraError('unsupported', message);
  }
  return extended(expected, { audience, nonce });
}

export function checkChallenge(
  { kind, audiences, nonce, signsOverExchange }: Presentation,
  challenge: Challenge,
  signature: Check,
): Check[] {
  return (['audience', 'nonce'] as const).flatMap((name) => {
    const expected = challenge[name];
    if (expected === undefined) return [];
    if (!expected) {
      const reason = `The expected ${name} is missing or empty, so nothing can match it.`;
      return checkThat(name, false, reason);
    }
    if (signsOverExchange) return { ...signature, name };
    if (name === 'audience') {
      const reason = `The ${kind} was not made for ${expected}.`;
      return checkThat(name, audiences.includes(expected), reason);
    }
    const reason = `The ${kind} answers another request: the nonce differs.`;
    return checkThat(name, nonce === expected, reason);
  });
}
