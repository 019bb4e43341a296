import type { IncomingMessage } from 'node:http';
import * as v from 'valibot';
import { type Resolver, verify } from '../../../src/index.ts';
import { HttpError } from '../http.ts';
import { CARD_VCT, type Issuer } from './issuer.ts';
import {
  type Exchange,
  type OpenIdParty,
  type Progress,
  readForm,
  walletLink,
} from './openid-exchange.ts';
import { newSecret, Tickets } from './tickets.ts';

const QUERY = {
  credentials: [
    {
      id: 'card',
      format: 'dc+sd-jwt',
      meta: { vct_values: [CARD_VCT] },
      claims: [{ path: ['card_number'] }],
    },
  ],
};

const vpTokenSchema = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({ card: v.strictTuple([v.string()]) }),
);

/** OpenID4VP 1.0 with `direct_post`. A `redirect_uri` client cannot sign, so it asks by value. */
export function openIdVerifier(origin: string, issuer: Issuer, resolver: Resolver): OpenIdParty {
  const responseUri = `${origin}/answer`;
  const clientId = `redirect_uri:${responseUri}`;
  const states = new Tickets<{ nonce: string; progress: Progress }>();

  function begin(): Exchange {
    const asked = { nonce: newSecret(), progress: { state: 'waiting' } as Progress };
    const link = walletLink('openid4vp', {
      client_id: clientId,
      response_type: 'vp_token',
      response_mode: 'direct_post',
      response_uri: responseUri,
      nonce: asked.nonce,
      state: states.add(asked),
      dcql_query: JSON.stringify(QUERY),
      client_metadata: JSON.stringify({ vp_formats_supported: { 'dc+sd-jwt': {} } }),
    });
    return { link, progress: () => asked.progress };
  }

  async function takeAnswer(request: IncomingMessage): Promise<object> {
    const form = await readForm(request);
    const asked = states.take(form.get('state'));
    if (!asked) throw new HttpError(400, 'invalid_request');

    // A refusal is a sound answer too, and is acknowledged like any other (section 8.2).
    if (form.has('error')) {
      asked.progress = failed('The wallet shared nothing.');
      return {};
    }
    asked.progress = await judge(form.get('vp_token'), asked.nonce);
    if (asked.progress.state === 'failed') throw new HttpError(400, 'invalid_request');
    return {};
  }

  async function judge(vpToken: string | null, nonce: string): Promise<Progress> {
    const parsed = v.safeParse(vpTokenSchema, vpToken);
    if (!parsed.success) return failed('The answer holds no card.');

    const report = await verify(parsed.output.card[0], { resolver, audience: clientId, nonce });
    if (report.verdict !== 'valid' || report.kind !== 'presentation') {
      const reasons = report.checks.flatMap(({ reason }) => reason ?? []);
      return failed(reasons.join(' ') || 'That is not a presentation.');
    }

    // "Valid" says who signed. That it is the right credential from the right issuer is up to us.
    const card = report.credentials.find(
      (credential) => credential.issuer === issuer.did && credential.types.includes(CARD_VCT),
    );
    if (!card) return failed('That is not one of our library cards.');
    const { card_number, plan } = card.content;
    if (card_number === undefined) return failed('The card number was not disclosed.');
    return { state: 'done', claims: { card_number, plan } };
  }

  return { begin, endpoints: { 'POST /answer': takeAnswer } };
}

function failed(reason: string): Progress {
  return { state: 'failed', reason };
}
