import { TesseraError } from '../../base/errors.ts';
import type { OutsideFetch } from '../../base/guarded-fetch.ts';
import { parseUrl } from '../../base/http.ts';
import { isObject, parseJson } from '../../base/json.ts';
import { unique } from '../../base/lists.ts';
import { parseWith } from '../../base/schema.ts';
import type { FormatRegistry } from '../../credentials/core/registry.ts';
import { jsonFromBytes } from '../../crypto/encoding.ts';
import type { OpenIdContext } from '../context.ts';
import { shownText } from './display.ts';
import { isTemporary, offerExpired, unavailable } from './failures.ts';
import { fetchIssuer, fetchServer, isSameIdentifier } from './metadata.ts';
import { describeOffered } from './offered.ts';
import {
  type Configuration,
  configurationSchema,
  type IssuerMetadata,
  type OfferParameters,
  offerSchema,
  PRE_AUTHORIZED,
} from './schemas.ts';
import type { Dialect, Offer, Protocol } from './types.ts';

// Not by @openid4vc, which decodes an offer twice and refuses all metadata for one flawed entry.

const MAX_DESCRIPTION_LENGTH = 300;

export async function resolveOffer(
  link: string,
  { fetchOutside, formats }: OpenIdContext,
): Promise<Offer> {
  const parameters = checkedOffer(await readLink(link, fetchOutside));
  const issuer = await fetchIssuer(parameters.credential_issuer, fetchOutside);
  const offered = unique(parameters.credential_configuration_ids).map(
    (id) => [id, configurationOf(issuer, id)] as const,
  );
  const configurations = offered.map(([, configuration]) => configuration);

  const preAuthorized = parameters.grants?.[PRE_AUTHORIZED];
  const signIn = parameters.grants?.authorization_code;
  const serverId = chooseServer(issuer, (preAuthorized ?? signIn)?.authorization_server);
  const { credential_endpoint, nonce_endpoint, deferred_credential_endpoint } = issuer;
  const protocol: Protocol = {
    issuer: { credential_endpoint, nonce_endpoint, deferred_credential_endpoint },
    server: await fetchServer(serverId, fetchOutside),
    delegates: issuer.authorization_servers !== undefined,
    dialect: dialectOf(issuer, configurations, formats),
    configurations: Object.fromEntries(
      offered.map(([id, { format, scope, vct, doctype, credential_definition }]) => [
        id,
        { format, scope, vct, doctype, credential_definition },
      ]),
    ),
    preAuthorizedCode: preAuthorized?.['pre-authorized_code'],
    issuerState: signIn?.issuer_state,
  };

  return {
    issuer: issuer.credential_issuer,
    credentials: offered.map(([id, configuration]) =>
      describeOffered(issuer, id, configuration, formats),
    ),
    grant: grantOf(parameters),
    protocol,
  };
}

async function readLink(link: string, fetch: OutsideFetch): Promise<unknown> {
  const query = parseUrl(link.trim())?.searchParams;
  const value = query?.get('credential_offer');
  if (value) return parseJson(value, 'invalid-input', 'The offer');

  const reference = query?.get('credential_offer_uri');
  if (!reference) throw new TesseraError('invalid-input', 'The link holds no credential offer.');
  const reply = await fetch(reference, { headers: { accept: 'application/json' } });
  if (isTemporary(reply.status)) throw unavailable(reference, reply.status);
  if (!reply.ok) throw offerExpired();
  return jsonFromBytes(reply.body, 'invalid-input', 'The offer');
}

function checkedOffer(input: unknown): OfferParameters {
  if (isObject(input) && input.credentials && !input.credential_configuration_ids) {
    throw new TesseraError('unsupported', 'The offer follows an OpenID4VCI draft older than 13.');
  }
  return parseWith(offerSchema, input, 'invalid-input', 'The offer');
}

function configurationOf(issuer: IssuerMetadata, id: string): Configuration {
  const known = issuer.credential_configurations_supported;
  if (!Object.hasOwn(known, id)) {
    throw new TesseraError(
      'invalid-input',
      'The offer names a credential that its issuer does not list.',
    );
  }
  const what = "The issuer's description of the credential";
  return parseWith(configurationSchema, known[id], 'invalid-input', what);
}

/** Anyone can write an offer, so it may only choose among the servers that the issuer lists. */
function chooseServer(issuer: IssuerMetadata, named?: string): string {
  const listed = issuer.authorization_servers ?? [];
  const server = (listed.length > 0 ? listed : [issuer.credential_issuer]).find(
    (it) => named === undefined || isSameIdentifier(it, named),
  );
  if (server) return server;
  throw new TesseraError(
    'invalid-input',
    'The offer names an authorization server that its issuer does not list.',
  );
}

/** Metadata states no version, so it is told by the members that each version brought. */
function dialectOf(
  issuer: IssuerMetadata,
  configurations: Configuration[],
  formats: FormatRegistry,
): Dialect {
  if (configurations.some((it) => it.credential_metadata)) return '1.0';
  const hasNewName = ({ format }: Configuration): boolean =>
    formats.all.some(({ id, sinceDraft = 0 }) => id === format && sinceDraft >= 15);
  const isSinceDraft15 =
    issuer.nonce_endpoint !== undefined ||
    configurations.some((it) => hasNewName(it) || Array.isArray(it.claims));
  if (!isSinceDraft15) return 'draft-13';
  return configurations.some((it) => it.display ?? it.claims) ? 'draft-15' : '1.0';
}

function grantOf({ grants }: OfferParameters): Offer['grant'] {
  const preAuthorized = grants?.[PRE_AUTHORIZED];
  if (!preAuthorized) return { kind: 'sign-in' };
  if (!preAuthorized.tx_code) return { kind: 'pre-authorized' };

  const { description, length = 0, input_mode: mode } = preAuthorized.tx_code;
  const code = {
    description: shownText(description, MAX_DESCRIPTION_LENGTH),
    length: Number.isInteger(length) && length > 0 ? length : undefined,
    numeric: mode !== 'text',
  };
  return { kind: 'pre-authorized', code };
}
