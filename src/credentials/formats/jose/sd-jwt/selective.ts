import { type Claim, type Path } from '../../../core/claims.ts';
import type { Disclosure } from './disclosures.ts';
import type { SdJwt } from './token.ts';

const keyOf = (path: Path): string => JSON.stringify(path);

function keysOfPrefixes(path: Path): string[] {
  return path.map((_, index) => keyOf(path.slice(0, index + 1)));
}

/** To show a value takes the disclosures on the way to it, and those inside it. */
export function disclosuresToSend(
  { disclosures, conditionPaths }: SdJwt,
  chosen: Path[],
): Disclosure[] {
  const wanted = [...chosen, ...conditionPaths];
  const targets = new Set(wanted.map(keyOf));
  const onTheWay = new Set(wanted.flatMap(keysOfPrefixes));
  return disclosures.filter(
    ({ path }) => onTheWay.has(keyOf(path)) || keysOfPrefixes(path).some((key) => targets.has(key)),
  );
}

/** A claim is seen unless it, or something around it, is behind a disclosure that is held back. */
export function claimsSeenWith(claims: Claim[], all: Disclosure[], sent: Disclosure[]): Claim[] {
  const isSent = new Set(sent);
  const heldBack = new Set(all.filter((it) => !isSent.has(it)).map(({ path }) => keyOf(path)));
  return claims.filter(({ path }) => !keysOfPrefixes(path).some((key) => heldBack.has(key)));
}
