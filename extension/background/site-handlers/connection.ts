import type { Asked } from '../../../src/approvals/handler.ts';
import { privateDidFor } from '../../../src/wallet/sites/site-keys.ts';
import type { Wallet } from '../../../src/wallet/wallet.ts';
import type { IdentityReview, Review } from '../../messages/approvals.ts';
import type { SiteHandlers } from './types.ts';

type Methods = 'getIdentity' | 'disconnect' | 'connect' | 'authenticate';

export function connectionHandlers({ sites, views, vault }: Wallet): Pick<SiteHandlers, Methods> {
  async function currentIdentity({ origin }: Asked<unknown>): Promise<{ did: string } | undefined> {
    const connection = await sites.connectionOf(origin);
    return connection && { did: connection.did };
  }

  async function reviewIdentity(kind: IdentityReview['kind'], origin: string): Promise<Review> {
    const identities = (await views.list()).filter(({ canSignIn }) => canSignIn);
    const current = (await sites.connectionOf(origin))?.identityId;
    return {
      kind,
      privateDid: await privateDidFor(vault, origin),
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
  };
}
