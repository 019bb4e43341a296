import type { Wallet } from '../../../src/wallet/wallet.ts';
import { connectionHandlers } from './connection.ts';
import { credentialHandlers } from './credentials.ts';
import { openIdHandlers } from './openid.ts';
import type { SiteHandlers } from './types.ts';
import { updateHandler } from './update.ts';

export function siteHandlers(wallet: Wallet): SiteHandlers {
  return {
    ...connectionHandlers(wallet),
    ...credentialHandlers(wallet),
    ...openIdHandlers(wallet),
    requestUpdate: updateHandler(wallet),
  };
}
