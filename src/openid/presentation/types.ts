import type { JsonObject } from '../../base/json.ts';
import type { Exchange } from '../../credentials/core/format.ts';
import type { DcqlQuery } from '../../credentials/query/types.ts';
import type { Encryption } from './encryption.ts';

// All of these are plain JSON, because a request is stored while the person decides.

/** Who is asking, and how far that was proven. */
export interface VerifierName {
  /** A host name, a DID, or a certificate's subject. */
  name: string;
  proof:
    /** Unsigned. Only the address that the answer goes to is certain. */
    | 'none'
    /** Unsigned, but the browser vouches for the page's origin. */
    | 'origin'
    /** Signed by a key of that DID. */
    | 'did'
    /** Signed with a certificate that leads to no authority that the person added. */
    | 'unanchored-certificate'
    | 'certificate';
}

/** A `fragment` or `query` route carries only the error that Tessera does not use those. */
export type Route = { by: 'api' } | { by: 'post' | 'fragment' | 'query'; address: string };

/** How to answer. */
export interface Delivery {
  route: Route;
  state?: string;
  encryption?: Encryption;
}

interface Answerable {
  /** The origin that the answer goes to. */
  destination: string;
  protocol: Delivery;
}

/** Its audience is the full client id, or `origin:` and the origin. */
export interface PresentationRequest extends Answerable, Exchange {
  verifier: VerifierName;
  query: DcqlQuery;
}

/** A sound request for something that Tessera does not do. The verifier is told so. */
export interface UnsupportedRequest extends Answerable {
  /** The protocol's error code. */
  error: string;
  /** In a plain sentence. */
  reason: string;
}

export interface Answered {
  /** Where the verifier wants the browser to go next. Already checked. */
  redirect?: string;
  /** Over the Digital Credentials API: the `data` to hand to the page. */
  data?: JsonObject;
}
