export type LinkKind = 'offer' | 'request';

/** The schemes that only a wallet can open. */
export const WALLET_SCHEME =
  /^(openid-credential-offer|openid4vp|eudi-openid4vp|haip(-vci|-vp)?):/i;

/** A pasted or scanned link may also be an https one, so it is known by its parameters. */
export function kindOfLink(link: string): LinkKind | undefined {
  if (!WALLET_SCHEME.test(link) && !/^https?:/i.test(link)) return undefined;
  if (/[?&]credential_offer(_uri)?=/.test(link)) return 'offer';
  return /[?&](client_id|request_uri|request)=/.test(link) ? 'request' : undefined;
}
