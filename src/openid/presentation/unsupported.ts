import type { FormatRegistry } from '../../credentials/core/registry.ts';
import { formatsIn } from '../../credentials/query/match.ts';
import { quoted } from './errors.ts';
import type { RequestParameters } from './parameters.ts';
import type { Delivery, UnsupportedRequest } from './types.ts';

type Refusal = Pick<UnsupportedRequest, 'error' | 'reason'>;

/** The first thing in a request that Tessera does not do, with its code from section 8.5. */
export function findUnsupported(
  parameters: RequestParameters,
  { route, encryption }: Delivery,
  formats: FormatRegistry,
): Refusal | undefined {
  const { response_type: type, response_mode: mode = 'fragment', dcql_query: query } = parameters;
  const plainMode = route.by === 'api' ? 'dc_api' : 'direct_post';

  if (type !== 'vp_token') {
    return refusal('unsupported_response_type', `asks for ${quoted(type)}, a kind of answer`);
  }
  if (mode !== plainMode && mode !== `${plainMode}.jwt`) {
    return refusal('invalid_request', `asks for ${quoted(mode)}, a way of answering`);
  }
  if (mode !== plainMode && !encryption) {
    return refusal('invalid_request', 'wants its answer encrypted with a kind of key or cipher');
  }
  if (parameters.transaction_data !== undefined) {
    return refusal('invalid_transaction_data', 'asks you to sign a kind of transaction');
  }
  if (parameters.presentation_definition ?? parameters.presentation_definition_uri) {
    return refusal('invalid_request', 'asks in Presentation Exchange, an older query language');
  }
  if (!query) {
    if (parameters.scope === undefined) return undefined;
    return refusal('invalid_scope', `asks by the name ${quoted(parameters.scope)}, a scope`);
  }

  // Before the query is parsed, since the parser takes an unknown format for a mistake.
  const names = formatsIn(query);
  if (names.length === 0 || names.some((name) => formats.find(name))) return undefined;
  const wanted =
    names.map((name) => formats.missing.get(name)).find(Boolean) ?? quoted(names.join(', '));
  return refusal('vp_formats_not_supported', `asks for ${wanted}, a credential format`);
}

function refusal(error: string, wish: string): Refusal {
  return { error, reason: `The verifier ${wish} that Tessera does not support.` };
}
