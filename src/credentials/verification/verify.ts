import { extended, type JsonObject } from '../../base/json.ts';
import { fragmentOf, isDid } from '../../did/did.ts';
import type { ResolutionResult } from '../../did/resolver.ts';
import { isKeyDid } from '../../did/single-key.ts';
import { type Challenge, checkChallenge, demandsBinding } from './challenge.ts';
import { type Check, checkFromError, expect, type Outcome, verdictOf } from '../core/checks.ts';
import type {
  Credential,
  CredentialSummary,
  Presentation,
  Proven,
  VerifyContext,
} from '../core/format.ts';
import { parseCredential, parseSigned } from '../formats/index.ts';
import { checkStatus } from '../status/index.ts';
import { soleItemIn } from './pasted-text.ts';
import { checkValidity, type Validity } from '../core/validity.ts';

export interface ReportedCredential extends CredentialSummary {
  /** The id under which the issuer publishes the key that signed it, once that is proven. */
  keyId?: string;
  /** The credential as the paths of a DCQL query address it. */
  content: JsonObject;
}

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
  checks: Check[];
}

interface Presenter extends Examined {
  holder: string;
}

/** Never throws for bad input: that is a report with a failed `format` check. */
export async function verifySigned(
  input: unknown,
  sharedContext: VerifyContext,
  challenge: Challenge = {},
): Promise<Report> {
  const context = resolvingOnce(sharedContext);
  let parsed: Credential | Presentation;
  let credentials: Credential[];
  try {
    parsed = parseSigned(input);
    credentials = parsed.kind === 'credential' ? [parsed] : parsed.credentials.map(parseCredential);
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
      const all = [...own, ...checkHolder(summary, ofPresentation, challenge)];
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
  check: (item: unknown) => Promise<Report>,
): Promise<Report> {
  let item: unknown;
  try {
    item = soleItemIn(text);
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
  const { checks, keyId } = await examine(credential, summary.issuer, summary, context);
  return { checks, summary: extended(summary, { keyId, content }) };
}

async function examinePresentation(
  presentation: Presentation,
  context: VerifyContext,
  challenge: Challenge,
): Promise<Presenter> {
  const { holder } = presentation;
  // A pinned key is the issuer's, and does not speak for a list that the holder publishes.
  const ofHolder = extended(context, { issuerKey: undefined });
  const { checks, keyId } = await examine(presentation, holder, presentation, ofHolder);
  return { holder, keyId, checks: [...checks, ...checkChallenge(presentation, challenge)] };
}

/** Everything that is signed goes through here, so that no kind skips its dates or its status. */
async function examine(
  signed: Credential | Presentation,
  signer: string,
  validity: Validity,
  context: VerifyContext,
): Promise<Examined> {
  let signature: Check = { name: 'signature', outcome: 'valid' };
  let keyId: string | undefined;
  try {
    ({ keyId } = await signed.checkSignature(context));
  } catch (error) {
    signature = checkFromError('signature', error);
  }

  const checks = [signature, checkValidity(validity, context.at)];
  // A forgery must not get to choose an address for us to fetch.
  if (signature.outcome !== 'invalid' && signed.status.length > 0) {
    checks.push(...(await checkStatus(signed.status, signer, context)));
  }
  return { checks, keyId };
}

function checkUnpresented(challenge: Challenge): Check[] {
  const reason = 'This is a bare credential, which anyone could have copied. No holder signed it.';
  return demandsBinding(challenge) ? [expect('holder', false, reason)] : [];
}

function checkHolder(
  summary: CredentialSummary,
  presenter: Presenter,
  challenge: Challenge,
): Check[] {
  if (summary.holder === undefined) {
    const reason = 'The credential names no holder, so anyone could present it.';
    return demandsBinding(challenge) ? [expect('holder', false, reason)] : [];
  }
  if (summary.holder !== presenter.holder) {
    return [expect('holder', false, 'The credential was issued to someone else.')];
  }
  const reason = "The credential is bound to another of its holder's keys.";
  return [expect('holder', !isOtherKey(summary, presenter), reason)];
}

/** Putting a credential into a presentation must not free it from the one key that it names. */
function isOtherKey(
  { holderKeyId }: CredentialSummary,
  { holder, keyId, checks }: Presenter,
): boolean {
  if (holderKeyId === undefined || holderKeyId === holder || isKeyDid(holder)) return false;
  const isProven = checks.some(({ name, outcome }) => name === 'signature' && outcome === 'valid');
  return isProven && fragmentOf(holderKeyId) !== fragmentOf(keyId ?? '');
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
