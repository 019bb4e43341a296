import { TesseraError } from '../../src/base/errors.ts';
import {
  linkageOfIssuer,
  linkageOfSite,
} from '../../src/credentials/verification/domain-linkage.ts';
import { verifySigned, verifyText } from '../../src/credentials/verification/verify.ts';
import { base64 } from '../../src/crypto/encoding.ts';
import { keysOf } from '../../src/did/changes.ts';
import { newPhrase, parsePhrase } from '../../src/keys/phrase.ts';
import { networkIdOf, parseNetworksFile } from '../../src/methods/networks.ts';
import { PUBLIC_NETWORKS } from '../../src/methods/presets.ts';
import { importableItems, importCredentials } from '../../src/wallet/credentials/imports.ts';
import { ledgerInfo, methodInfo } from '../../src/wallet/identities/method-info.ts';
import { findIdentity } from '../../src/wallet/identities/records.ts';
import { receiptIn } from '../../src/wallet/timestamps/receipt.ts';
import type { Wallet } from '../../src/wallet/wallet.ts';
import type { UiMethod, UiParams, UiResult } from '../messages/ui-requests.ts';
import { handlesLinks, setHandlesLinks } from './link-handling.ts';
import { preparedOf, siteOf } from './site-handlers/openid.ts';
import type { SiteApprovals } from './site-handlers/types.ts';

export type UiHandlers = {
  [Method in UiMethod]: (params: UiParams<Method>) => UiResult<Method> | Promise<UiResult<Method>>;
};

export function uiHandlers(wallet: Wallet, approvals: SiteApprovals): UiHandlers {
  const { vault, networks, identities, views, drafts, writes, outbox } = wallet;
  const { accounts, funds, credentials, issuer, trust, sites } = wallet;

  return {
    'wallet.status': () => vault.status(),
    'wallet.newPhrase': newPhrase,
    'wallet.checkPhrase': ({ phrase }) => void parsePhrase(phrase),
    'wallet.setUp': ({ password, phrase }) => wallet.setUp(password, phrase),
    'wallet.unlock': ({ password }) => wallet.unlock(password),
    'wallet.lock': () => vault.lock(),
    'wallet.touch': () => vault.keepUnlocked(),
    'wallet.checkPassword': ({ password }) => vault.checkPassword(password),
    'wallet.changePassword': ({ current, next }) => wallet.changePassword(current, next),
    'wallet.revealPhrases': ({ password }) => wallet.revealPhrases(password),
    'wallet.passkey': () => vault.passkey(),
    'wallet.addPasskey': ({ password, secret, ...passkey }) =>
      vault.addPasskey(password, passkey, base64.decode(secret)),
    'wallet.removePasskey': () => vault.removePasskey(),
    'wallet.unlockWithPasskey': ({ secret }) => wallet.unlockWithPasskey(base64.decode(secret)),
    'wallet.health': () => vault.health(),
    'wallet.dismissDamage': () => wallet.dismissDamage(),
    'wallet.setAside': () => vault.setAside(),
    'wallet.catchUp': () => wallet.catchUp({ force: true }),

    'backup.state': () => wallet.backups.state(),
    'backup.create': ({ password }) => wallet.backups.create(password),
    'backup.restore': ({ text, password, ...options }) => wallet.restore(text, password, options),
    'backup.hasSetAside': () => wallet.backups.hasSetAside(),
    'backup.bringBackSetAside': ({ password }) => wallet.bringBackSetAside(password),
    'recovery.step': ({ networkId, search }) => wallet.recovery.step(networkId, search),

    'settings.get': () => wallet.settings(),
    'settings.change': (changes) => wallet.changeSettings(changes),

    'settings.handlesLinks': handlesLinks,
    'settings.setHandlesLinks': ({ isOn }) => setHandlesLinks(isOn),

    'diagnostics.read': () => wallet.diagnostics(),
    'diagnostics.checkNodes': ({ id }) => wallet.checkNodes(id),

    'networks.list': async () =>
      (await networks.list()).map((network) => ({ id: networkIdOf(network), network })),
    'networks.import': async ({ text, replace }) => {
      const imported = parseNetworksFile(text);
      await (replace ? networks.replace(imported) : networks.add(imported));
      return imported.length;
    },
    'networks.remove': ({ id }) => networks.remove(id),
    'networks.addPublic': () => networks.add([...PUBLIC_NETWORKS]),
    'networks.methods': async () =>
      (await networks.methods()).all.filter(({ lifecycle }) => lifecycle).map(methodInfo),
    'networks.ledgers': async () => (await networks.ledgers()).map(ledgerInfo),

    'identities.list': () => views.list(),
    'identities.detail': ({ id }) => views.detail(id),
    'identities.create': (identity) => identities.create(identity),
    'identities.rename': ({ id, name }) => identities.rename(id, name),
    'identities.remove': ({ id }) => wallet.removeIdentity(id),
    'identities.refresh': ({ id }) => identities.refresh(id),
    'identities.history': ({ id }) => identities.history(id),
    'identities.lookUp': async ({ did }) => {
      const result = await (await networks.resolver()).resolve(did);
      const document = result.didDocument;
      const identityId = (await findIdentity(vault, document?.id ?? did))?.id;
      return { ...result, keys: document ? keysOf(document) : [], identityId };
    },
    'identities.watch': ({ did }) => identities.watch(did),
    'identities.consequences': ({ id, action }) => wallet.consequences.ofAction(id, action),

    'drafts.enqueue': ({ id, updates }) => drafts.enqueue(id, updates),
    'drafts.addKey': ({ id, ...key }) => drafts.addKey(id, key),
    'drafts.rotateKey': ({ id, fragment }) => drafts.rotateKey(id, fragment),
    'drafts.undo': ({ id, stepId }) => drafts.undo(id, stepId),
    'drafts.discard': ({ id }) => drafts.discard(id),

    'writes.quote': async ({ intent, sponsored }) => {
      // In one answer, so that nobody can agree to a write before they are told what it ends.
      const quote = await writes.quote(intent, sponsored);
      const outlook = await wallet.consequences.ofWrite(intent, quote.effect);
      return { ...quote, outlook };
    },
    'writes.confirm': ({ intent, terms }) => writes.confirm(intent, terms),
    'writes.status': ({ id }) => outbox.status(id),
    'writes.pending': () => outbox.pending(),
    'writes.stop': ({ id }) => outbox.stop(id),
    'writes.sendAgain': ({ id }) => outbox.sendAgain(id),
    'writes.dismiss': ({ id }) => outbox.dismiss(id),
    'writes.resume': () => outbox.resume(),

    'accounts.list': async ({ networkId }) => accounts.on(await networks.ledger(networkId)),
    'accounts.add': ({ name }) => accounts.add(name),
    'accounts.rename': ({ account, name }) => accounts.rename(account, name),
    'funds.overview': ({ networkId }) => funds.overview(networkId),
    'funds.askFaucet': ({ networkId, account }) => funds.askFaucet(networkId, account),

    'timestamps.list': () => wallet.timestamps.list(),
    'timestamps.count': () => wallet.timestamps.count(),
    'timestamps.detail': ({ id }) => wallet.timestamps.get(id),
    'timestamps.check': ({ text }) => {
      const receipt = receiptIn(text);
      return receipt && wallet.timestamps.check(receipt);
    },
    'timestamps.delete': ({ id }) => wallet.timestamps.delete(id),

    'credentials.list': (request) => credentials.listing(request),
    'credentials.itemsIn': ({ text }) => importableItems(text, wallet.formats),
    'credentials.decodeFile': ({ bytes }) =>
      wallet.formats.decodeFile(base64.decode(bytes)) ?? null,
    'credentials.detail': ({ id }) => credentials.detail(id),
    'credentials.import': ({ text }) => importCredentials(credentials, text),
    'credentials.export': () => credentials.export(),
    'credentials.verify': ({ text, ...challenge }) =>
      verifyText(text, wallet.formats, async (item) =>
        verifySigned(item, await trust.verifyContext(), challenge),
      ),
    'credentials.awaited': () => wallet.credentialOffers.awaited(),
    'credentials.stopWaiting': ({ id }) => wallet.credentialOffers.cancel(id),
    'credentials.recheckStale': () => credentials.recheckStale(),
    'credentials.recheck': ({ id }) => credentials.recheck(id),
    'credentials.delete': ({ id }) => credentials.delete(id),
    'credentials.present': ({ id, ...request }) => wallet.presentations.presentByHand(id, request),

    'issuer.formats': () => issuer.formats(),
    'issuer.issue': ({ id, did, order }) => issuer.issue(id, did, order),
    'issuer.register': ({ did }) => issuer.register(did),

    'linkage.ofIssuer': async ({ issuer: did, source }) =>
      linkageOfIssuer(did, await trust.verifyContext(source), source),
    'linkage.ofWebsite': async ({ did, origin }) =>
      linkageOfSite(origin, await trust.verifyContext(), did),
    'linkage.configuration': ({ did, origin }) => issuer.domainConfiguration(did, origin),

    'trust.anchors': () => trust.anchors(),
    'trust.addAnchors': ({ text }) => trust.addAnchors(text),
    'trust.removeAnchor': ({ fingerprint }) => trust.removeAnchor(fingerprint),
    'trust.allowHosts': ({ hosts }) => trust.allowHosts(hosts),

    'sites.list': () => sites.list(),
    'sites.switchIdentity': async ({ origin, identityId }) => {
      await sites.connect(origin, identityId);
    },
    'sites.blocked': () => wallet.blockedSites.list(),
    'sites.setBlocked': async ({ origin, isBlocked }) => {
      await wallet.blockedSites.set(origin, isBlocked);
      if (isBlocked) await sites.disconnect(origin);
    },
    'sites.disconnect': ({ origin }) => sites.disconnect(origin),

    'activity.search': ({ text }) => wallet.activity.search(text),
    'activity.clear': () => wallet.activity.clear(),
    'notices.list': () => wallet.notices.list(),
    'notices.dismiss': ({ id }) => wallet.notices.dismiss(id),

    'approvals.origin': async ({ id }) => (await approvals.open(id)).origin,
    'approvals.linkage': async ({ id }) => {
      const { origin } = await approvals.open(id);
      if (!origin) return { state: 'none' };
      return linkageOfSite(origin, await trust.contextEvenIfLocked(origin));
    },
    'approvals.openLink': ({ link, site = '' }) =>
      approvals.askForPerson(site, 'openLink', { link }),
    'approvals.beginSignIn': async ({ id, redirectUri }) => {
      const waiting = await approvals.open(id);
      const prepared = preparedOf(waiting);
      if (!('offer' in prepared)) throw new TesseraError('invalid-input', 'The link is no offer.');
      return wallet.credentialOffers.beginSignIn(id, prepared.offer, redirectUri, siteOf(waiting));
    },
    'approvals.isRepeating': ({ id }) => approvals.isRepeating(id),
    'approvals.review': async ({ id }) => {
      // Until the first unlock, the wallet could not know that the site is blocked.
      const { origin, callKey } = await approvals.open(id);
      if (!callKey || !(await wallet.blockedSites.list()).includes(origin))
        return approvals.review(id);
      await approvals.decline(id);
      return { kind: 'done' };
    },
    'approvals.approve': ({ id, choice }) => approvals.approve(id, choice),
    'approvals.decline': ({ id }) => approvals.decline(id),
  };
}
