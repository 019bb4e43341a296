import { TesseraError } from '../../src/base/errors.ts';
import { hostOf } from '../../src/wallet/sites/sites.ts';
import { privateDidFor } from '../../src/wallet/sites/site-keys.ts';
import type { Wallet } from '../../src/wallet/wallet.ts';
import type { Intent } from '../../src/wallet/writes/intent.ts';
import type { Choice, IdentityReview, Review } from '../messages/approvals.ts';
import type {
  ApprovalMethod,
  SiteMethod,
  SiteParams,
  SiteResult,
} from '../messages/site-requests.ts';

export interface Asked<Params> {
  origin: string;
  params: Params;
}

/** The stages of a request that needs the person. Any of them may run again after a worker stop. */
export interface ApprovalHandler<Params = unknown, Result = unknown> {
  /** Refuses bad input before a window opens. It must reveal nothing about the wallet. */
  screen?(asked: Asked<Params>): Promise<unknown>;
  /** The answer, when an earlier consent already covers the request. */
  remembered?(asked: Asked<Params>): Promise<Result | undefined>;
  review(asked: Asked<Params>): Promise<Review>;
  carryOut(asked: Asked<Params>, choice: Choice): Promise<Result>;
}

export type SiteHandlers = {
  [Method in SiteMethod]: Method extends ApprovalMethod
    ? ApprovalHandler<SiteParams<Method>, SiteResult<Method>>
    : (asked: Asked<SiteParams<Method>>) => Promise<SiteResult<Method>>;
};

/** Thrown from `carryOut` when the site must hear it, and the person has nothing left to decide. */
export class FinalError extends TesseraError {}

export function siteHandlers(wallet: Wallet): SiteHandlers {
  const { sites, credentials, presentations } = wallet;

  async function currentIdentity({ origin }: Asked<unknown>): Promise<{ did: string } | undefined> {
    const connection = await sites.connectionOf(origin);
    return connection && { did: connection.did };
  }

  async function reviewIdentity(kind: IdentityReview['kind'], origin: string): Promise<Review> {
    const identities = (await wallet.views.list()).filter(({ canSignIn }) => canSignIn);
    const current = (await sites.connectionOf(origin))?.identityId;
    return {
      kind,
      privateDid: await privateDidFor(wallet.vault, origin),
      identities,
      identityId: identities.find(({ id }) => id === current)?.id,
    };
  }

  return {
    getIdentity: async (asked) => (await currentIdentity(asked)) ?? null,

    disconnect: ({ origin }) => sites.disconnect(origin),

    connect: {
      remembered: currentIdentity,
      review: ({ origin }) => reviewIdentity('connect', origin),
      carryOut: async ({ origin }, { identityId }) => ({
        did: await sites.connect(origin, identityId),
      }),
    },

    authenticate: {
      review: ({ origin }) => reviewIdentity('sign-in', origin),
      carryOut: ({ origin, params }, { identityId }) =>
        sites.signIn(origin, params.nonce, identityId),
    },

    storeCredential: {
      screen: ({ params }) => credentials.screen(params.credential),
      review: async ({ origin, params }) => ({
        kind: 'store',
        credential: await credentials.preview(params.credential, origin),
      }),
      carryOut: async ({ origin, params }) => ({
        id: (await credentials.store(params.credential, origin)).id,
      }),
    },

    requestPresentation: {
      screen: ({ params }) => presentations.parseQuery(params.query),
      review: async ({ params }) => ({
        kind: 'present',
        purpose: params.purpose,
        answer: await presentations.answer(await presentations.parseQuery(params.query)),
      }),
      async carryOut({ origin, params }, { selection = [] }) {
        const query = await presentations.parseQuery(params.query);
        const audience = `origin:${origin}`;
        const verifier = { audience, nonce: params.nonce, name: hostOf(origin), origin };
        return { vp_token: await presentations.present(query, selection, verifier) };
      },
    },

    requestUpdate: updateHandler(wallet),
  };
}

function updateHandler(wallet: Wallet): SiteHandlers['requestUpdate'] {
  type Request = Asked<SiteParams<'requestUpdate'>>;

  async function intentFor({ origin, params }: Request): Promise<Intent & { kind: 'update' }> {
    const connection = await wallet.sites.connectionOf(origin);
    if (!connection) throw new TesseraError('not-connected', 'Call connect() first.');
    if (connection.identityId === undefined) {
      const message = 'The site sees a private did:key, whose document cannot change.';
      throw new TesseraError('unsupported', message);
    }
    return { kind: 'update', identityId: connection.identityId, updates: params.updates };
  }

  return {
    async review(asked) {
      const intent = await intentFor(asked);
      const { name } = await wallet.views.detail(intent.identityId);
      if ((await wallet.writes.quote(intent)).price?.proposes) {
        const message = 'Several controllers must agree to change this identity.';
        throw new TesseraError('unsupported', message);
      }
      return { kind: 'update', identityName: name, intent };
    },

    async carryOut(asked, { terms }) {
      if (!terms) throw new TesseraError('invalid-input', 'The cost has not been agreed to.');
      const { outcome } = await wallet.writes.confirm(await intentFor(asked), terms);
      if (outcome?.status === 'failed') {
        throw new TesseraError(outcome.failure.code, outcome.failure.message);
      }
      if (!outcome?.did || !outcome.versionId || outcome.proposed) {
        const message = 'The update is signed but not confirmed yet. It may still take effect.';
        throw new FinalError('unreachable', message);
      }
      return { did: outcome.did, versionId: outcome.versionId };
    },
  };
}
