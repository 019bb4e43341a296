import { hostOf } from '../../base/display/text.ts';
import { hasCode, TesseraError } from '../../base/errors.ts';
import { asList, isObject, type JsonObject } from '../../base/json.ts';
import { DAY, SECOND } from '../../base/time.ts';
import type { DidSigner, Encoded } from '../../credentials/core/format.ts';
import type { Signer } from '../../crypto/private-key.ts';
import type { OpenIdContext } from '../context.ts';
import { malformed, refusal } from './failures.ts';
import { makeProofs } from './proofs.ts';
import { type Reply, Session } from './session.ts';
import type { Access, Delivery, Dialect, Offer, OfferedCredential } from './types.ts';

const DEFAULT_INTERVAL = 5 * SECOND;

interface Request {
  access: Access;
  dpop: Signer;
  configurationId: string;
}

interface Outcome {
  delivery: Delivery;
  /** Replaces the one that was given: tokens and nonces change with use. */
  access: Access;
}

/** Not by @openid4vc, which cannot ask by `credential_identifier`. */
export async function requestCredentials(
  offer: Offer,
  { access, dpop, configurationId, holders }: Request & { holders: DidSigner[] },
  context: OpenIdContext,
): Promise<Outcome> {
  const offered = offeredAs(offer, configurationId);
  if (offered.binding && holders.length === 0) {
    throw new TesseraError('invalid-input', 'The credential needs a key to be bound to.');
  }
  const { issuer, dialect } = offer.protocol;
  const session = new Session(offer, access, dpop, context);

  const batch = holders.slice(0, offered.batchSize);
  const makeBody = async (): Promise<JsonObject> => ({
    ...naming(offer, configurationId, session.tokens),
    ...(offered.binding &&
      proofMember(dialect, await makeProofs(offer, offered, batch, session, context))),
  });

  const url = issuer.credential_endpoint;
  let reply = await session.post(url, makeBody);
  if (reply.body.error === 'invalid_nonce' || reply.body.error === 'invalid_proof') {
    reply = await session.post(url, makeBody);
  }
  const delivery = deliveryOf(reply, url);
  // Fails now, while the person is there, if the credential could never be collected.
  if ('transactionId' in delivery) deferredEndpoint(offer);
  return { delivery, access: session.tokens };
}

/** Not by @openid4vc, which refuses the single `credential` that a draft 13 issuer answers with. */
export async function requestDeferred(
  offer: Offer,
  { access, dpop, transactionId }: Request & { transactionId: string },
  context: OpenIdContext,
): Promise<Outcome> {
  const url = deferredEndpoint(offer);
  const session = new Session(offer, access, dpop, context);
  try {
    const reply = await session.post(url, () => ({ transaction_id: transactionId }));
    return { delivery: deliveryOf(reply, url, transactionId), access: session.tokens };
  } catch (error) {
    // A refresh token may work only once, so its successor must reach the caller.
    const wasRefreshed = session.tokens.accessToken !== access.accessToken;
    if (!wasRefreshed || !hasCode(error, 'unreachable')) throw error;
    return { delivery: { transactionId, interval: DEFAULT_INTERVAL }, access: session.tokens };
  }
}

function offeredAs({ credentials }: Offer, configurationId: string): OfferedCredential {
  const offered = credentials.find((it) => it.configurationId === configurationId);
  if (!offered) throw new TesseraError('invalid-input', 'The credential is not in the offer.');
  if (offered.unsupported) throw new TesseraError('unsupported', offered.unsupported);
  return offered;
}

function deferredEndpoint(offer: Offer): string {
  const url = offer.protocol.issuer.deferred_credential_endpoint;
  if (url !== undefined) return url;
  throw new TesseraError(
    'invalid-input',
    'The issuer put the credential off, but names no address at which to collect it.',
  );
}

function naming(offer: Offer, configurationId: string, { identifiers }: Access): JsonObject {
  const granted = identifiers.find((it) => it.configurationId === configurationId);
  if (granted) return { credential_identifier: granted.identifier };

  const { dialect, configurations } = offer.protocol;
  if (dialect !== 'draft-13') return { credential_configuration_id: configurationId };
  const {
    format,
    vct,
    doctype,
    credential_definition: definition,
  } = configurations[configurationId] ?? {};
  const types = definition && { '@context': definition['@context'], type: definition.type };
  return { format, vct, doctype, credential_definition: types };
}

function proofMember(dialect: Dialect, jwts: string[]): JsonObject {
  return dialect === '1.0' || jwts.length > 1
    ? { proofs: { jwt: jwts } }
    : { proof: { proof_type: 'jwt', jwt: jwts[0] } };
}

/**
 * Not by @openid4vc, which refuses a deferral with no `interval`, as the drafts send it.
 * `awaited` is the transaction that was asked about, which a draft issuer does not repeat.
 */
function deliveryOf({ ok, status, body }: Reply, url: string, awaited?: string): Delivery {
  const error = typeof body.error === 'string' ? body.error : undefined;
  const isPending = awaited !== undefined && (error === 'issuance_pending' || status === 202);
  if (!ok && !isPending) {
    throw error === 'invalid_transaction_id'
      ? new TesseraError('expired', `${hostOf(url)} no longer knows of this credential.`)
      : refusal(url, 'to issue the credential', error);
  }

  // Draft 13 has `credential`, draft 14 a list of them, and later texts a list of wrappers.
  const credentials = asList(body.credentials ?? body.credential).map((item) =>
    isObject(item) && 'credential' in item ? item.credential : item,
  );
  if (credentials.length > 0) {
    if (credentials.every(isEncoded)) return { credentials };
    throw malformed(url);
  }

  const transactionId = body.transaction_id ?? (isPending ? awaited : undefined);
  if (typeof transactionId !== 'string') throw malformed(url);
  const interval = typeof body.interval === 'number' ? body.interval * SECOND : DEFAULT_INTERVAL;
  return { transactionId, interval: Math.min(Math.max(interval, SECOND), DAY) };
}

function isEncoded(value: unknown): value is Encoded {
  return typeof value === 'string' || isObject(value);
}
