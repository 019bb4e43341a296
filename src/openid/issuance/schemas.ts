import * as v from 'valibot';
import { parseUrl } from '../../base/http.ts';
import { jsonObjectSchema } from '../../base/json.ts';

export const PRE_AUTHORIZED = 'urn:ietf:params:oauth:grant-type:pre-authorized_code';

const text = v.optional(v.string());
const texts = v.optional(v.array(v.string()));
const flag = v.optional(v.boolean());
const address = v.pipe(
  v.string(),
  v.check((url) => /^https?:$/.test(parseUrl(url)?.protocol ?? ''), 'Expected a web address'),
);

export const offerSchema = v.object({
  credential_issuer: address,
  credential_configuration_ids: v.pipe(
    v.array(v.string()),
    v.minLength(1, 'Expected at least one credential'),
    v.maxLength(20, 'Expected at most 20 credentials'),
  ),
  grants: v.nullish(
    v.object({
      authorization_code: v.nullish(
        v.object({ issuer_state: text, authorization_server: v.optional(address) }),
      ),
      [PRE_AUTHORIZED]: v.nullish(
        v.object({
          'pre-authorized_code': v.string(),
          authorization_server: v.optional(address),
          tx_code: v.nullish(
            v.object({ description: text, input_mode: text, length: v.optional(v.number()) }),
          ),
        }),
      ),
    }),
  ),
});

export const issuerSchema = v.object({
  credential_issuer: address,
  credential_endpoint: address,
  nonce_endpoint: v.optional(address),
  deferred_credential_endpoint: v.optional(address),
  authorization_servers: v.optional(v.array(address)),
  batch_credential_issuance: v.optional(v.object({ batch_size: v.number() })),
  credential_request_encryption: v.optional(v.object({ encryption_required: flag })),
  credential_response_encryption: v.optional(v.object({ encryption_required: flag })),
  display: v.optional(v.unknown()),
  // Only the offered ones are checked, so that a flaw in another does not stand in the way.
  credential_configurations_supported: jsonObjectSchema,
});

const looks = { display: v.optional(v.unknown()), claims: v.optional(v.unknown()) };

export const configurationSchema = v.object({
  format: v.string(),
  scope: text,
  vct: text,
  doctype: text,
  credential_definition: v.optional(
    v.object({
      '@context': v.optional(v.unknown()),
      type: texts,
      credentialSubject: v.optional(v.unknown()),
    }),
  ),
  cryptographic_binding_methods_supported: texts,
  proof_types_supported: v.optional(
    v.object({
      jwt: v.optional(
        v.object({
          proof_signing_alg_values_supported: texts,
          key_attestations_required: v.optional(v.unknown()),
        }),
      ),
    }),
  ),
  // 1.0 moved these two members into `credential_metadata`.
  ...looks,
  credential_metadata: v.optional(v.object(looks)),
});

export const serverSchema = v.object({
  issuer: address,
  token_endpoint: address,
  authorization_endpoint: v.optional(address),
  pushed_authorization_request_endpoint: v.optional(address),
  require_pushed_authorization_requests: flag,
  authorization_response_iss_parameter_supported: flag,
  'pre-authorized_grant_anonymous_access_supported': flag,
  grant_types_supported: texts,
  dpop_signing_alg_values_supported: texts,
});

export type OfferParameters = v.InferOutput<typeof offerSchema>;
export type IssuerMetadata = v.InferOutput<typeof issuerSchema>;
export type Configuration = v.InferOutput<typeof configurationSchema>;
export type ServerMetadata = v.InferOutput<typeof serverSchema>;
