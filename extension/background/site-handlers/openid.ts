import type { Waiting } from '../../../src/approvals/handler.ts';
import { kindOfLink } from '../../../src/base/display/links.ts';
import { TesseraError } from '../../../src/base/errors.ts';
import type { Offer } from '../../../src/openid/issuance/types.ts';
import type { Answered } from '../../../src/openid/presentation/types.ts';
import { titleOfOffered } from '../../../src/wallet/openid/issuances.ts';
import type { ResolvedRequest } from '../../../src/wallet/openid/verifier-requests.ts';
import type { Wallet } from '../../../src/wallet/wallet.ts';
import { browser } from '../../browser.ts';
import type { Review } from '../../messages/approvals.ts';
import { handlesLinks } from '../link-handling.ts';
import type { SiteHandlers } from './types.ts';

type Methods = 'openLink' | 'getDigitalCredential';

export type Prepared = { offer: Offer } | { request: ResolvedRequest; protocol?: string };

export function preparedOf({ prepared }: Pick<Waiting<unknown>, 'prepared'>): Prepared {
  if (!prepared) throw new TesseraError('expired', 'The request has not been read yet.');
  return prepared as Prepared;
}

/** A link that the person pasted comes from no site. */
export function siteOf({ origin }: { origin: string }): string | undefined {
  return origin || undefined;
}

export function openIdHandlers(wallet: Wallet): Pick<SiteHandlers, Methods> {
  const { credentialOffers, verifierRequests, presentations } = wallet;

  async function requireHandling(): Promise<void> {
    if (await handlesLinks()) return;
    throw new TesseraError('forbidden', 'Tessera is set to leave wallet links and requests alone.');
  }

  async function review(waiting: Waiting<unknown>): Promise<Review> {
    const prepared = preparedOf(waiting);
    if ('offer' in prepared) {
      const { issuer, grant, credentials } = prepared.offer;
      const offered = credentials.map((it) => ({ ...it, title: titleOfOffered(it) }));
      return { kind: 'offer', issuer: new URL(issuer).origin, grant, credentials: offered };
    }

    const { request } = prepared;
    if ('error' in request) return { kind: 'refused', reason: request.reason };
    const { query, verifier, destination } = request;
    return {
      kind: 'present',
      verifier,
      destination,
      answer: await presentations.answer(query, destination),
    };
  }

  async function followRedirect({ redirect }: Answered): Promise<void> {
    if (redirect) await browser.tabs.create({ url: redirect });
  }

  return {
    openLink: {
      async screen({ params, fromPerson }) {
        if (!fromPerson) await requireHandling();
        if (!kindOfLink(params.link)) {
          const message = 'The link is not a credential offer or a request for one.';
          throw new TesseraError('invalid-input', message, { path: 'link' });
        }
      },
      prepare: async ({ params: { link }, ...asked }): Promise<Prepared> =>
        kindOfLink(link) === 'offer'
          ? { offer: await credentialOffers.resolve(link, siteOf(asked)) }
          : { request: await verifierRequests.resolve({ link }, siteOf(asked)) },
      review,
      async carryOut(waiting, { selection = [], transactionCode, redirectUrl }) {
        const prepared = preparedOf(waiting);
        const site = siteOf(waiting);
        if ('offer' in prepared) {
          await credentialOffers.accept(
            waiting.id,
            prepared.offer,
            { transactionCode, redirectUrl },
            site,
          );
        } else if ('query' in prepared.request) {
          await followRedirect(await verifierRequests.share(prepared.request, selection, site));
        }
        return null;
      },
      // Whatever happened, the page hears the same, or it could probe other hosts through us.
      async onDecline(waiting) {
        const prepared = waiting.prepared && preparedOf(waiting);
        if (prepared && 'request' in prepared) {
          // In the background: a verifier that is down must not keep the window open.
          verifierRequests.refuse(prepared.request, siteOf(waiting)).catch(() => undefined);
        }
        return null;
      },
    },

    getDigitalCredential: {
      screen: requireHandling,
      async prepare({ origin, params }): Promise<Prepared> {
        const attempts = params.requests.map(async ({ protocol, data }) => ({
          protocol,
          request: await verifierRequests.resolve({ protocol, data, origin }, origin),
        }));
        // A page may ask in several ways at once, such as for an mdoc or else an SD-JWT.
        const settled = await Promise.allSettled(attempts);
        const read = settled.flatMap((it) => (it.status === 'fulfilled' ? [it.value] : []));
        return read.find(({ request }) => 'query' in request) ?? read[0] ?? Promise.race(attempts);
      },
      review,
      async carryOut(waiting, { selection = [] }) {
        const prepared = preparedOf(waiting);
        if (!('request' in prepared) || 'error' in prepared.request) {
          throw new TesseraError(
            'invalid-input',
            'The request asks for nothing that can be shared.',
          );
        }
        const { data = {} } = await verifierRequests.share(
          prepared.request,
          selection,
          waiting.origin,
        );
        return { protocol: prepared.protocol ?? '', data };
      },
      async onDecline(waiting) {
        const prepared = waiting.prepared && preparedOf(waiting);
        if (!prepared || !('request' in prepared) || !('error' in prepared.request))
          return undefined;
        return { protocol: prepared.protocol ?? '', data: { error: prepared.request.error } };
      },
    },
  };
}
