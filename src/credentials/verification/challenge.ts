import { type Check, expect } from '../core/checks.ts';
import type { Presentation } from '../core/format.ts';

/** What the verifier expects the holder to have signed. Either one makes holder binding a must. */
export interface Challenge {
  audience?: string | null;
  nonce?: string | null;
}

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

export function checkChallenge(presentation: Presentation, challenge: Challenge): Check[] {
  const { audience, nonce } = challenge;
  const checks: Check[] = [];
  if (audience) {
    const reason = `It was not made for ${audience}.`;
    checks.push(expect('audience', presentation.audiences.includes(audience), reason));
  } else if (audience !== undefined) {
    checks.push(lacking('audience'));
  }
  if (nonce) {
    const reason = 'It answers another request: the nonce differs.';
    checks.push(expect('nonce', presentation.nonce === nonce, reason));
  } else if (nonce !== undefined) {
    checks.push(lacking('nonce'));
  }
  return checks;
}

function lacking(name: keyof Challenge): Check {
  return expect(name, false, `The expected ${name} is missing or empty, so nothing can match it.`);
}
