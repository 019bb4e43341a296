import { extended, type JsonObject } from '../../base/json.ts';
import { fragmentOf, isDid } from '../../did/did.ts';
import type { ResolutionResult } from '../../did/resolver.ts';
import { isKeyDid } from '../../did/single-key.ts';
import {
  type Challenge,
  checkChallenge,
  demandsBinding,
  exchangeFor,
  type Expected,
} from './challenge.ts';
import { type Check, checkFromError, checkThat, type Outcome, verdictOf } from '../core/checks.ts';
import type {
  Credential,
  CredentialSummary,
  Presentation,
  Proven,
  VerifyContext,
} from '../core/format.ts';
import type { FormatId } from '../formats/index.ts';
import type { FormatRegistry } from '../core/registry.ts';
import { checkStatus } from '../status/index.ts';
import { soleItemIn } from './pasted-text.ts';
import { checkValidity } from '../core/validity.ts';

/**
 * What a credential says of itself. Its times are milliseconds since 1970.
 *
 * @example
 * const { credentials } = await verify(credential, { resolver });
 * const first: ReportedCredential | undefined = credentials[0];
 * console.log(first?.issuer); // → did:…
 */
export interface ReportedCredential extends CredentialSummary {
  format: FormatId;
  /** The id under which the issuer publishes the key that signed it, once that is proven. */
  keyId?: string;
  /** The credential as the paths of a DCQL query address it. */
  content: JsonObject;
}

/**
 * What `verify` found.
 *
 * @example
 * const { verdict, kind }: Report = await verify(token, { resolver, audience, nonce });
 * console.log(verdict, kind); // → valid sign-in
 */
export interface Report {
  /** `valid` says who signed. Whether they deserve trust is for the caller to decide. */
  verdict: Outcome;
  /** Absent when the input could not be read. */
  kind?: 'credential' | 'presentation' | 'sign-in';
  checks: Check[];
  /** The signed payload. Nothing in it is proven unless the verdict is `valid`. */
  claims: JsonObject;
  /** The DID that signed the presentation or the sign-in, with nothing after it. */
  holder?: string;
  /** The credential, or those in the presentation. */
  credentials: ReportedCredential[];
}

/** The checks of one signed thing, and what its signature showed. */
interface Examined extends Proven {
  signature: Check;
  /** That of the signature first. */
  checks: Check[];
}

type Presenter = Examined & Pick<Presentation, 'holder' | 'derived'>;

/** Never throws for bad input: that is a report with a failed `format` check. */
export async function verifySigned(
  input: unknown,
  sharedContext: VerifyContext,
  challenge: Expected = {},
): Promise<Report> {
  const context = resolvingOnce(sharedContext);
  let parsed: Credential | Presentation;
  let credentials: Credential[];
  try {
    parsed = context.formats.parse(input);
    credentials = parsed.kind === 'credential' ? [parsed] : context.formats.credentialsIn(parsed);
  } catch (error) {
    return unreadable(error);
  }

  const [ofPresentation, examined] = await Promise.all([
    parsed.kind === 'credential' ? undefined : examinePresentation(parsed, context, challenge),
    Promise.all(credentials.map((credential) => examineCredential(credential, context))),
  ]);
  const checks: Check[] = [{ name: 'format', outcome: 'valid' }, ...(ofPresentation?.checks ?? [])];
  for (const [index, { summary, checks: own }] of examined.entries()) {
    if (ofPresentation) {
      const isDerived = credentials[index] === ofPresentation.derived;
      const all = [...own, ...checkHolder(summary, isDerived, ofPresentation, challenge)];
      checks.push(...all.map((check) => extended(check, { credential: index })));
    } else {
      checks.push(...own, ...checkUnpresented(challenge));
    }
  }
  return {
    verdict: verdictOf(checks),
    kind: parsed.kind,
    checks,
    claims: parsed.payload,
    ...(isDid(ofPresentation?.holder) && { holder: ofPresentation.holder }),
    credentials: examined.map(({ summary }) => summary),
  };
}

/** For what a person pasted or saved, with its quotes, line breaks and wrappers. */
export async function verifyText(
  text: string,
  formats: FormatRegistry,
  check: (item: unknown) => Promise<Report>,
): Promise<Report> {
  let item: unknown;
  try {
    item = soleItemIn(text, formats);
  } catch (error) {
    return unreadable(error);
  }
  return check(item);
}

function unreadable(error: unknown): Report {
  const check = checkFromError('format', error);
  return { verdict: check.outcome, checks: [check], claims: {}, credentials: [] };
}

export async function checkCredential(
  credential: Credential,
  context: VerifyContext,
): Promise<Check[]> {
  return (await examineCredential(credential, context)).checks;
}

async function examineCredential(
  credential: Credential,
  context: VerifyContext,
): Promise<{ checks: Check[]; summary: ReportedCredential }> {
  const { summary, content } = credential;
  const checkSignature = (): Promise<Proven> => credential.checkSignature(context);
  const { checks, keyId } = await examine(credential, checkSignature, context);
  return { checks, summary: extended(summary, { keyId, content }) as ReportedCredential };
}

async function examinePresentation(
  presentation: Presentation,
  context: VerifyContext,
  challenge: Expected,
): Promise<Presenter> {
  // A pinned key is the issuer's, and does not speak for a list that the holder publishes.
  const ofHolder = extended(context, { issuerKey: undefined });
  const { signature, checks, keyId } = await examine(
    presentation,
    () => presentation.checkSignature(context, exchangeFor(presentation, challenge)),
    ofHolder,
  );
  checks.push(...checkChallenge(presentation, challenge, signature));
  return { holder: presentation.holder, derived: presentation.derived, keyId, signature, checks };
}

/** Everything that is signed goes through here, so that no kind skips its dates or its status. */
async function examine(
  signed: Credential | Presentation,
  checkSignature: () => Promise<Proven>,
  context: VerifyContext,
): Promise<Examined> {
  let signature: Check = { name: 'signature', outcome: 'valid' };
  let keyId: string | undefined;
  try {
    ({ keyId } = await checkSignature());
  } catch (error) {
    signature = checkFromError('signature', error);
  }

  const [signer = '', validity] =
    signed.kind === 'credential'
      ? [signed.summary.issuer, signed.summary]
      : [signed.holder, signed];
  const checks = [signature, checkValidity(validity, context.at, `The ${signed.kind}`)];
  // A forgery must not get to choose an address for us to fetch.
  if (signature.outcome !== 'invalid' && signed.status.length > 0) {
    checks.push(...(await checkStatus(signed.status, signer, context)));
  }
  return { signature, checks, keyId };
}

function checkUnpresented(challenge: Challenge): Check[] {
  const reason = 'A bare credential could have been copied by anyone. No holder signed it.';
  return demandsBinding(challenge) ? [checkThat('holder', false, reason)] : [];
}

function checkHolder(
  summary: CredentialSummary,
  isDerived: boolean,
  presenter: Presenter,
  challenge: Challenge,
): Check[] {
  if (summary.holder === undefined) {
    // A derived proof shows that its maker has the credential, and claims no more.
    if (isDerived) return [];
    const reason = 'The credential names no holder, so anyone could present it.';
    return demandsBinding(challenge) ? [checkThat('holder', false, reason)] : [];
  }
  if (summary.holder !== presenter.holder) {
    return [checkThat('holder', false, 'The credential was issued to someone else.')];
  }
  const reason = "The credential is bound to another of its holder's keys.";
  return [checkThat('holder', !isOtherKey(summary, presenter), reason)];
}

/** Putting a credential into a presentation must not free it from the one key that it names. */
function isOtherKey(
  { holderKeyId }: CredentialSummary,
  { holder = '', keyId, signature }: Presenter,
): boolean {
  if (holderKeyId === undefined || holderKeyId === holder || isKeyDid(holder)) return false;
  return signature.outcome === 'valid' && fragmentOf(holderKeyId) !== fragmentOf(keyId ?? '');
}

/** One verification sees one version of each DID, and asks for it once. */
function resolvingOnce(context: VerifyContext): VerifyContext {
  const results = new Map<string, Promise<ResolutionResult>>();
  const resolve = (did: string): Promise<ResolutionResult> => {
    const result = results.get(did) ?? context.resolver.resolve(did);
    results.set(did, result);
    return result;
  };
  return { ...context, resolver: { resolve } };
}
