import { PASSWORD } from '../../support/wallet.ts';

/** An action on one of the writes that the wallet lists, which is possible only if one fits. */
function withWrite(weight, fits, act) {
  const run = (person) =>
    person.work((wallet) => act(wallet, person.dice.pick(person.listed.filter(fits)), person));
  return [weight, run, ({ listed }) => listed.some(fits)];
}

const replacing =
  (how) =>
  (wallet, { id, methodId }, person) =>
    person.write(
      wallet,
      { kind: 'replace', networkId: methodId, writeId: id, how },
      how === 'speed-up' ? person.billOf(id) : undefined,
    );

/** Works on one of the identities, and makes the first. */
const withIdentity = (act) => (person) =>
  person.work(async (wallet) => {
    const known = person.dice.pick(await wallet.views.list());
    await act(wallet, known?.id ?? (await createIdentity(wallet, person)), person);
  });

function createIdentity(wallet, { ledger: { methodId } }) {
  return wallet.identities.create({ name: 'Work', methodId });
}

async function changeKeys(wallet, identityId, { dice }) {
  const { keys } = await wallet.views.detail(identityId);
  const old = dice.pick(keys.filter(({ fragment }) => !fragment.startsWith('controller')));
  if (old) return wallet.drafts.rotateKey(identityId, old.fragment);
  const key = { fragment: 'key-1', curve: 'Ed25519', relationships: ['authentication'] };
  return wallet.drafts.addKey(identityId, key);
}

const publish = (wallet, identityId, person) =>
  person.write(wallet, { kind: 'publish', identityId });

function payNewBill(person) {
  const { methodId, recipient } = person.ledger;
  const to = recipient(person.bills.length);
  const bill = {
    intent: { kind: 'send', networkId: methodId, account: 0, to, amount: '5' },
    writeIds: [],
  };
  person.bills.push(bill);
  return person.work((wallet) => person.write(wallet, bill.intent, bill));
}

function payAgain(person) {
  const bill = person.dice.pick(person.unpaidBills());
  return person.work((wallet) => person.write(wallet, bill.intent, bill));
}

async function backUp(person) {
  person.backups.push(await person.wallet.backups.create(PASSWORD));
}

function dismiss(wallet, { id }, person) {
  Object.assign(person.billOf(id) ?? {}, { isRisked: true });
  return wallet.outbox.dismiss(id);
}

function changeBrowser(person) {
  person.browser = person.dice.pick(person.browsers.filter((it) => it !== person.browser));
  return person.readOutcomes();
}

const someBackup = ({ dice, backups }) => dice.pick(backups);
const hasBackup = ({ backups }) => backups.length > 0;
const isFree = ({ listed }) => listed.every(({ hold }) => hold);

/** What the person does: its weight, how it is done, and when it is possible. */
export const ACTIONS = {
  pays: [6, payNewBill, isFree],
  'pays without waiting': [1, payNewBill],
  'pays again': [12, payAgain, (person) => person.unpaidBills().length > 0],
  stops: withWrite(
    10,
    ({ hold }) => !hold,
    (wallet, { id }) => wallet.outbox.stop(id),
  ),
  'sends a held write': withWrite(
    3,
    (it) => it.canSendAgain,
    (wallet, { id }) => wallet.outbox.sendAgain(id),
  ),
  'speeds up': withWrite(2, (it) => it.canSpeedUp, replacing('speed-up')),
  cancels: withWrite(2, (it) => it.canCancel, replacing('cancel')),
  // Dismissing a creation accepts a twin, which would be no fault of the wallet's.
  dismisses: withWrite(1, ({ hold, identityId }) => hold && !identityId, dismiss),
  waits: [
    5,
    (person) => person.work((wallet) => wallet.catchUp({ force: true })),
    ({ entries }) => entries.length > 0,
  ],

  'creates an identity': [
    1,
    (person) =>
      person.work(async (wallet) => publish(wallet, await createIdentity(wallet, person), person)),
  ],
  'drafts a key': [2, withIdentity(changeKeys), isFree],
  publishes: [2, withIdentity(publish), isFree],
  'publishes a new key': [
    4,
    withIdentity(async (...subject) => {
      await changeKeys(...subject);
      await publish(...subject);
    }),
    isFree,
  ],

  'backs up': [4, backUp],
  'restores a backup': [4, (person) => person.restore(someBackup(person)), hasBackup],
  'merges a backup': [
    2,
    (person) => person.work((wallet) => wallet.restore(someBackup(person), PASSWORD)),
    hasBackup,
  ],
  'starts again from the phrase': [1, (person) => person.setUp()],
  'goes to another browser': [3, changeBrowser, ({ browsers }) => browsers.length > 1],
};
