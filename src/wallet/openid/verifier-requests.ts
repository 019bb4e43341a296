import { hostOf } from '../../base/display/text.ts';
import type { JsonObject } from '../../base/json.ts';
import type {
  Answered,
  PresentationRequest,
  UnsupportedRequest,
} from '../../openid/presentation/types.ts';
import type { Presentations } from '../credentials/presentations.ts';
import type { Selection } from '../credentials/selection.ts';
import type { OpenIdContextFor } from './site-context.ts';

export type ResolvedRequest = PresentationRequest | UnsupportedRequest;

/** A link, or one request of the Digital Credentials API with the origin of the page. */
export type IncomingRequest =
  { link: string } | { protocol: string; data: JsonObject; origin: string };

const protocol = (): Promise<typeof import('../../openid/presentation/index.ts')> =>
  import('../../openid/presentation/index.ts');

/** Answers verifiers over OpenID4VP. `site` is the site on which the request was found. */
export class VerifierRequests {
  constructor(
    private readonly openIdFor: OpenIdContextFor,
    private readonly presentations: Presentations,
  ) {}

  async resolve(incoming: IncomingRequest, site?: string): Promise<ResolvedRequest> {
    return (await protocol()).resolveRequest(incoming, await this.openIdFor(site));
  }

  async share(
    request: PresentationRequest,
    selection: Selection,
    site?: string,
  ): Promise<Answered> {
    const { audience, nonce, responseUri, encryptionKey, query, destination } = request;
    const exchange = { audience, nonce, responseUri, encryptionKey };
    const verifier = { ...exchange, name: hostOf(destination), origin: destination };
    const vpToken = await this.presentations.present(query, selection, verifier);
    return (await protocol()).answerRequest(request, { vpToken }, await this.openIdFor(site));
  }

  /** Declining and holding nothing that fits look the same to the verifier. */
  async refuse(request: ResolvedRequest, site?: string): Promise<Answered> {
    const error = 'error' in request ? request.error : 'access_denied';
    return (await protocol()).answerRequest(request, { error }, await this.openIdFor(site));
  }
}
