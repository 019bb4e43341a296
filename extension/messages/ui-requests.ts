import * as v from 'valibot';
import type { Failure } from '../../src/base/errors.ts';
import { base64Schema, textSchema } from '../../src/base/schema.ts';
import type { Linkage } from '../../src/credentials/verification/domain-linkage.ts';
import type { Encoded } from '../../src/credentials/core/format.ts';
import type { Report } from '../../src/credentials/verification/verify.ts';
import { CURVE_NAMES } from '../../src/crypto/curves.ts';
import type { ResolutionResult } from '../../src/did/resolver.ts';
import { relationshipsSchema, updateSchema } from '../../src/did/update.ts';
import type { Network } from '../../src/methods/networks.ts';
import { type Passkey, passkeyEntries } from '../../src/vault/passkey.ts';
import type { Health } from '../../src/vault/mirrored-store.ts';
import type { VaultStatus } from '../../src/vault/vault.ts';
import type { Account } from '../../src/wallet/core/accounts.ts';
import type { ActivityEntry } from '../../src/wallet/journal/activity.ts';
import type { Difference } from '../../src/wallet/backup/arbiter.ts';
import type { Search } from '../../src/wallet/backup/recovery.ts';
import type { BackupState } from '../../src/wallet/core/backup-reminder.ts';
import type { Outlook } from '../../src/wallet/consequences/consequence.ts';
import { actionSchema } from '../../src/wallet/consequences/consequences.ts';
import type { CredentialDetail } from '../../src/wallet/credentials/credentials.ts';
import type { ImportResult } from '../../src/wallet/credentials/imports.ts';
import { type Listing, listingSchema } from '../../src/wallet/credentials/listing.ts';
import type { TrustAnchor } from '../../src/wallet/credentials/trust.ts';
import type { Diagnostics } from '../../src/wallet/diagnostics/report.ts';
import type { FundsOverview } from '../../src/wallet/sync/funds.ts';
import type { LedgerInfo, MethodInfo } from '../../src/wallet/identities/method-info.ts';
import type { HistoryView } from '../../src/wallet/identities/identities.ts';
import type {
  IdentityDetail,
  IdentitySummary,
  KeyView,
} from '../../src/wallet/identities/views.ts';
import type { IssuedView, IssuingFormat } from '../../src/wallet/issuing/issuer.ts';
import { orderSchema, pathsSchema } from '../../src/wallet/issuing/order.ts';
import type { Notice } from '../../src/wallet/journal/notices.ts';
import type { AwaitedCredential } from '../../src/wallet/openid/credential-offers.ts';
import { type Settings, settingsSchema } from '../../src/wallet/core/settings.ts';
import type { Connection } from '../../src/wallet/sites/sites.ts';
import type { TimestampEntry, TimestampReport } from '../../src/wallet/timestamps/timestamps.ts';
import { intentSchema } from '../../src/wallet/writes/kinds/index.ts';
import { accountIndexSchema, termsSchema } from '../../src/wallet/writes/plan.ts';
import type { WriteStatus } from '../../src/wallet/outbox/records.ts';
import type { UndecidedWrite } from '../../src/wallet/writes/undecided.ts';
import type { Quote } from '../../src/wallet/writes/writes.ts';
import { choiceSchema, type Review } from './approvals.ts';
import { linkSchema } from './site-requests.ts';
import { type InputOf, type ParamsOf, request, type ResultOf } from './table.ts';

function ui<Entries extends v.ObjectEntries>(
  entries: Entries,
): ReturnType<typeof request<'wallet-ui', Entries>> {
  return request('wallet-ui', entries);
}

const id = textSchema(256);
const name = v.pipe(v.string(), v.trim(), textSchema(60));
const typed = v.pipe(v.string(), v.trim(), textSchema(8192));
const password = textSchema(1024);
const secret = base64Schema;
const curve = v.picklist(CURVE_NAMES);

/** Everything that the wallet's own pages can ask, and that no web page can. */
export const UI_REQUESTS = {
  'wallet.status': ui({}).returns<VaultStatus>(),
  'wallet.newPhrase': ui({}).returns<string>(),
  'wallet.checkPhrase': ui({ phrase: v.string() }).returns(),
  'wallet.setUp': ui({ password, phrase: v.string() }).returns(),
  'wallet.unlock': ui({ password }).returns(),
  'wallet.lock': ui({}).returns(),
  /** The person is at work, so the automatic lock waits. */
  'wallet.touch': ui({}).returns(),
  'wallet.checkPassword': ui({ password }).returns(),
  'wallet.changePassword': ui({ current: password, next: password }).returns(),
  'wallet.revealPhrases': ui({ password }).returns<string[]>(),
  'wallet.passkey': ui({}).returns<Passkey | undefined>(),
  'wallet.addPasskey': ui({ password, ...passkeyEntries, secret }).returns(),
  'wallet.removePasskey': ui({}).returns(),
  'wallet.unlockWithPasskey': ui({ secret }).returns(),
  'wallet.health': ui({}).returns<Health>(),
  'wallet.dismissDamage': ui({}).returns(),
  'wallet.setAside': ui({}).returns(),
  'wallet.catchUp': ui({}).returns(),

  'backup.state': ui({}).returns<BackupState>(),
  'backup.create': ui({ password }).returns<string>(),
  'backup.restore': ui({
    text: v.string(),
    password,
    bringsBackDeleted: v.optional(v.boolean()),
  }).returns<Difference[]>(),
  'backup.hasSetAside': ui({}).returns<boolean>(),
  'backup.bringBackSetAside': ui({ password }).returns<Difference[]>(),
  'recovery.step': ui({
    networkId: id,
    search: v.optional(
      v.object({ next: accountIndexSchema, end: v.number(), found: v.array(v.string()) }),
    ),
  }).returns<Search>(),

  'settings.get': ui({}).returns<Settings>(),
  'settings.change': ui(v.partial(settingsSchema).entries).returns(),

  'settings.handlesLinks': ui({}).returns<boolean>(),
  'settings.setHandlesLinks': ui({ isOn: v.boolean() }).returns(),

  'diagnostics.read': ui({}).returns<Diagnostics>(),
  'diagnostics.checkNodes': ui({ id }).returns<(string | null)[]>(),

  'networks.list': ui({}).returns<{ id: string; network: Network }[]>(),
  'networks.import': ui({ text: v.string(), replace: v.boolean() }).returns<number>(),
  'networks.remove': ui({ id }).returns(),
  'networks.addPublic': ui({}).returns(),
  'networks.methods': ui({}).returns<MethodInfo[]>(),
  'networks.ledgers': ui({}).returns<LedgerInfo[]>(),

  'identities.list': ui({}).returns<IdentitySummary[]>(),
  'identities.detail': ui({ id }).returns<IdentityDetail>(),
  'identities.create': ui({
    name,
    methodId: id,
    curve: v.optional(curve),
    account: v.optional(accountIndexSchema),
    address: v.optional(typed),
  }).returns<string>(),
  'identities.rename': ui({ id, name }).returns(),
  'identities.remove': ui({ id }).returns(),
  'identities.refresh': ui({ id }).returns(),
  'identities.history': ui({ id }).returns<HistoryView>(),
  'identities.lookUp': ui({ did: typed }).returns<
    ResolutionResult & { keys: KeyView[]; identityId?: string }
  >(),
  'identities.watch': ui({ did: typed }).returns<string>(),
  'identities.consequences': ui({ id, action: actionSchema }).returns<Outlook>(),

  'drafts.enqueue': ui({ id, updates: v.array(updateSchema) }).returns(),
  'drafts.addKey': ui({
    id,
    fragment: textSchema(128),
    curve,
    relationships: relationshipsSchema,
    privateKey: v.optional(v.string()),
  }).returns(),
  'drafts.rotateKey': ui({ id, fragment: id }).returns(),
  'drafts.undo': ui({ id, stepId: id }).returns(),
  'drafts.discard': ui({ id }).returns(),

  'writes.quote': ui({ intent: intentSchema, sponsored: v.boolean() }).returns<
    Quote & { outlook: Outlook }
  >(),
  'writes.confirm': ui({ intent: intentSchema, terms: termsSchema }).returns<WriteStatus>(),
  'writes.status': ui({ id }).returns<WriteStatus | undefined>(),
  'writes.pending': ui({}).returns<UndecidedWrite[]>(),
  'writes.resume': ui({}).returns(),
  'writes.stop': ui({ id }).returns(),
  'writes.sendAgain': ui({ id }).returns(),
  'writes.dismiss': ui({ id }).returns(),

  'accounts.list': ui({ networkId: id }).returns<Account[]>(),
  'accounts.add': ui({ name }).returns<number>(),
  'accounts.rename': ui({ account: accountIndexSchema, name }).returns(),
  'funds.overview': ui({ networkId: id }).returns<FundsOverview>(),
  'funds.askFaucet': ui({ networkId: id, account: accountIndexSchema }).returns(),

  'timestamps.list': ui({}).returns<TimestampEntry[]>(),
  'timestamps.count': ui({}).returns<number>(),
  'timestamps.detail': ui({ id }).returns<TimestampEntry | undefined>(),
  /** Undefined for text that is no receipt. */
  'timestamps.check': ui({ text: v.string() }).returns<TimestampReport | undefined>(),
  'timestamps.delete': ui({ id }).returns(),

  'credentials.list': ui(listingSchema.entries).returns<Listing>(),
  'credentials.detail': ui({ id }).returns<CredentialDetail>(),
  /** So that a large file can be imported a few at a time, with progress. */
  'credentials.itemsIn': ui({ text: v.string() }).returns<unknown[]>(),
  /** For a file that is not text. Null unless it is in a binary format. */
  'credentials.decodeFile': ui({ bytes: base64Schema }).returns<string | null>(),
  'credentials.import': ui({ text: v.string() }).returns<ImportResult[]>(),
  'credentials.export': ui({}).returns<Encoded[]>(),
  'credentials.verify': ui({
    text: v.string(),
    audience: v.optional(typed),
    nonce: v.optional(typed),
  }).returns<Report>(),
  'credentials.awaited': ui({}).returns<AwaitedCredential[]>(),
  'credentials.stopWaiting': ui({ id }).returns(),
  'credentials.recheckStale': ui({}).returns(),
  'credentials.recheck': ui({ id }).returns(),
  'credentials.delete': ui({ id }).returns(),
  'credentials.present': ui({
    id,
    audience: typed,
    nonce: typed,
    disclose: pathsSchema,
  }).returns<Encoded>(),

  'issuer.formats': ui({}).returns<IssuingFormat[]>(),
  'issuer.issue': ui({ id, did: typed, order: orderSchema }).returns<Encoded>(),
  'issuer.register': ui({ did: typed }).returns<IssuedView[]>(),

  'linkage.ofIssuer': ui({ issuer: v.string(), source: v.optional(typed) }).returns<Linkage>(),
  'linkage.ofWebsite': ui({ did: typed, origin: typed }).returns<Linkage>(),
  'linkage.configuration': ui({ did: typed, origin: typed }).returns<object>(),

  'trust.anchors': ui({}).returns<TrustAnchor[]>(),
  'trust.addAnchors': ui({ text: v.string() }).returns(),
  'trust.removeAnchor': ui({ fingerprint: id }).returns(),
  'trust.allowHosts': ui({ hosts: v.array(typed) }).returns(),

  'sites.list': ui({}).returns<Connection[]>(),
  'sites.switchIdentity': ui({ origin: typed, identityId: v.optional(id) }).returns(),
  'sites.blocked': ui({}).returns<string[]>(),
  'sites.setBlocked': ui({ origin: typed, isBlocked: v.boolean() }).returns(),
  'sites.disconnect': ui({ origin: typed }).returns(),

  'activity.search': ui({ text: v.string() }).returns<ActivityEntry[]>(),
  'activity.clear': ui({}).returns(),
  'notices.list': ui({}).returns<Notice[]>(),
  'notices.dismiss': ui({ id }).returns(),

  /** Works while locked, so that the password prompt can say who is asking. */
  'approvals.origin': ui({ id }).returns<string>(),
  /** Asked whether or not the wallet is locked, so that the site cannot tell from the fetch. */
  'approvals.linkage': ui({ id }).returns<Linkage>(),
  /** For a link that the person pasted or scanned. `site` is the page that it was scanned from. */
  'approvals.openLink': ui({ link: linkSchema, site: v.optional(typed) }).returns(),
  'approvals.beginSignIn': ui({ id, redirectUri: typed }).returns<string>(),
  'approvals.isRepeating': ui({ id }).returns<boolean>(),
  'approvals.review': ui({ id }).returns<Review>(),
  'approvals.approve': ui({ id, choice: choiceSchema }).returns(),
  'approvals.decline': ui({ id }).returns(),
};

type Table = typeof UI_REQUESTS;

export type UiMethod = keyof Table;
export type UiInput<Method extends UiMethod> = InputOf<Table[Method]>;
export type UiParams<Method extends UiMethod> = ParamsOf<Table[Method]>;
export type UiResult<Method extends UiMethod> = ResultOf<Table[Method]>;

export type UiReply = { result?: unknown } | { error: Failure };
