import type { Wallet } from '../../../src/wallet/wallet.ts';
import { connectionHandlers } from './connection.ts';
import { credentialHandlers } from './credentials.ts';
import type { SiteHandlers } from './types.ts';
import { updateHandler } from './update.ts';

export function siteHandlers(wallet: Wallet): SiteHandlers {
  return {
    ...connectionHandlers(wallet),
    ...credentialHandlers(wallet),
    requestUpdate: updateHandler(wallet),
  };
}
