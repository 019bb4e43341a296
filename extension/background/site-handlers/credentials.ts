import { hostOf } from '../../../src/base/display/text.ts';
import { TesseraError } from '../../../src/base/errors.ts';
import { leavesOf } from '../../../src/credentials/core/claims.ts';
import { titleOf } from '../../../src/wallet/credentials/records.ts';
import type { Wallet } from '../../../src/wallet/wallet.ts';
import { requireConnection, type SiteHandlers } from './types.ts';

type Methods = 'storeCredential' | 'requestPresentation' | 'issueCredential';

/** These speak for the issuer's DID itself, which nobody can judge from a list of claims. */
const NOT_FOR_SITES = /DomainLinkage|StatusList|RevocationList/;

/** The person must be able to read all that they sign. */
const MAX_CLAIMS = 100;
const MAX_CLAIM_LENGTH = 300;

export function credentialHandlers(wallet: Wallet): Pick<SiteHandlers, Methods> {
  const { credentials, presentations } = wallet;

  return {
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
      review: async ({ origin, params }) => ({
        kind: 'present',
        purpose: params.purpose,
        answer: await presentations.answer(await presentations.parseQuery(params.query), origin),
      }),
      async carryOut({ origin, params }, { selection = [] }) {
        const query = await presentations.parseQuery(params.query);
        const audience = `origin:${origin}`;
        const verifier = { audience, nonce: params.nonce, name: hostOf(origin), origin };
        return { vp_token: await presentations.present(query, selection, verifier) };
      },
    },

    issueCredential: {
      async screen({ params }) {
        wallet.formats.issuerFor(params.format);
        if (NOT_FOR_SITES.test(params.type)) {
          throw new TesseraError('unsupported', `A site cannot ask for a ${params.type}.`, {
            path: 'type',
          });
        }
        const claims = leavesOf(params.claims);
        const isTooLong = claims.some(({ value }) => String(value).length > MAX_CLAIM_LENGTH);
        if (claims.length > MAX_CLAIMS || isTooLong) {
          const limits = `${MAX_CLAIMS} claims of ${MAX_CLAIM_LENGTH} characters`;
          throw new TesseraError('too-large', `A site may ask for at most ${limits}.`, {
            path: 'claims',
          });
        }
      },
      async review({ origin, params }) {
        const { did, identityId } = await requireConnection(wallet, origin);
        return {
          kind: 'issue',
          issuer: did,
          issuerName: identityId && (await wallet.views.detail(identityId)).name,
          title: titleOf({ types: [params.type] }),
          order: params,
          claims: leavesOf(params.claims),
        };
      },
      async carryOut({ id, origin, params }, { issuer }) {
        const { did } = await requireConnection(wallet, origin);
        if (did !== issuer) {
          const message = 'The site now sees another identity. Decline its request.';
          throw new TesseraError('conflict', message, { did });
        }
        return { credential: await wallet.issuer.issue(id, did, params, origin) };
      },
    },
  };
}
