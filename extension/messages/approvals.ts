import * as v from 'valibot';
import type { NothingToDecide } from '../../src/approvals/handler.ts';
import type { Claim } from '../../src/credentials/core/claims.ts';
import type { Offer, OfferedCredential } from '../../src/openid/issuance/types.ts';
import type { VerifierName } from '../../src/openid/presentation/types.ts';
import type { CredentialDetail } from '../../src/wallet/credentials/credentials.ts';
import { type QueryAnswer, selectionSchema } from '../../src/wallet/credentials/selection.ts';
import type { IdentitySummary } from '../../src/wallet/identities/views.ts';
import type { Order } from '../../src/wallet/issuing/order.ts';
import type { Intent } from '../../src/wallet/writes/kinds/index.ts';
import { termsSchema } from '../../src/wallet/writes/plan.ts';

export interface IdentityReview {
  kind: 'connect' | 'sign-in';
  privateDid: string;
  identities: IdentitySummary[];
  /** The identity that the site sees now, if that is not its private one. */
  identityId?: string;
}

export interface StoreReview {
  kind: 'store';
  credential: CredentialDetail;
}

export interface PresentReview {
  kind: 'present';
  purpose?: string;
  answer: QueryAnswer;
  /** Over OpenID4VP, where neither need be the site that the person is on. */
  verifier?: VerifierName;
  destination?: string;
}

export interface OfferReview {
  kind: 'offer';
  /** Its origin. */
  issuer: string;
  grant: Offer['grant'];
  credentials: (OfferedCredential & { title: string })[];
}

export interface UpdateReview {
  kind: 'update';
  identityName: string;
  intent: Intent;
}

export interface IssueReview {
  kind: 'issue';
  issuer: string;
  /** Absent for the site's private identity. */
  issuerName?: string;
  title: string;
  order: Order;
  claims: Claim[];
}

/** What the approval window shows. */
export type Review =
  | IdentityReview
  | StoreReview
  | PresentReview
  | UpdateReview
  | IssueReview
  | OfferReview
  | NothingToDecide;

export const choiceSchema = v.object({
  identityId: v.optional(v.string()),
  /** The DID that was shown as the issuer. */
  issuer: v.optional(v.string()),
  selection: v.optional(selectionSchema),
  transactionCode: v.optional(v.string()),
  /** Where the issuer's sign-in ended. */
  redirectUrl: v.optional(v.string()),
  terms: v.optional(termsSchema),
});

/** What the person chose in the approval window. */
export type Choice = v.InferOutput<typeof choiceSchema>;
