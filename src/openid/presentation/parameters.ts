import * as v from 'valibot';
import { type JsonObject, jsonObjectSchema } from '../../base/json.ts';
import { parseWith, textSchema } from '../../base/schema.ts';

// Not by @openid4vc, whose parser throws on a response type or mode that must get an error reply.

const MAX_TEXT_LENGTH = 8192;
const MAX_KEYS = 50;

const text = textSchema(MAX_TEXT_LENGTH);

const clientMetadataSchema = v.object({
  jwks: v.optional(v.object({ keys: v.pipe(v.array(jsonObjectSchema), v.maxLength(MAX_KEYS)) })),
  encrypted_response_enc_values_supported: v.optional(v.array(text)),
  // The drafts' names.
  authorization_encrypted_response_alg: v.optional(text),
  authorization_encrypted_response_enc: v.optional(text),
});

/** OpenID4VP 1.0, section 5. Parameters that are not listed must be ignored. */
const parametersSchema = v.object({
  response_type: text,
  nonce: text,
  client_id: v.optional(text),
  client_id_scheme: v.optional(text),
  client_metadata: v.optional(clientMetadataSchema),
  response_mode: v.optional(text),
  response_uri: v.optional(text),
  redirect_uri: v.optional(text),
  state: v.optional(v.pipe(v.string(), v.maxLength(MAX_TEXT_LENGTH))),
  expected_origins: v.optional(v.array(text)),
  dcql_query: v.optional(jsonObjectSchema),
  scope: v.optional(v.string()),
  presentation_definition: v.optional(v.unknown()),
  presentation_definition_uri: v.optional(v.unknown()),
  transaction_data: v.optional(v.unknown()),
});

export type ClientMetadata = v.InferOutput<typeof clientMetadataSchema>;
export type RequestParameters = v.InferOutput<typeof parametersSchema>;

export function parseParameters(input: JsonObject): RequestParameters {
  return parseWith(parametersSchema, input, 'invalid-input', 'The request');
}
