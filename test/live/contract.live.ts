// Runs the contract suite against whichever nodes the person names. `npm test` never runs it.
import { signerOf } from '../../src/crypto/private-key.ts';
import { publicKeyOf } from '../../src/did/method-key.ts';
import { accountPath, deriveKey } from '../../src/keys/derivation.ts';
import { parsePhrase, seedOf } from '../../src/keys/phrase.ts';
import { createMethods } from '../../src/methods/index.ts';
import { parseNetworksFile } from '../../src/methods/networks.ts';
import { readText } from '../../tools/cli/command.ts';
import { describeDidMethod } from '../contract/did-method.ts';

const { TESSERA_NETWORKS, TESSERA_PHRASE } = process.env;
if (!TESSERA_NETWORKS || !TESSERA_PHRASE) {
  throw new Error('Set TESSERA_NETWORKS to a networks file and TESSERA_PHRASE to a funded phrase.');
}

const networks = parseNetworksFile(await readText(TESSERA_NETWORKS));
const seed = await seedOf(parsePhrase(TESSERA_PHRASE));
const actors = [0, 1].map((index) => {
  const account = signerOf(deriveKey(seed, accountPath(index), 'Ed25519'));
  const keyFor = async (method) =>
    publicKeyOf(method).x === account.publicJwk.x ? account : undefined;
  return { account, sponsored: false, keyFor };
});

let turn = 0;
const newActor = async () => actors[turn++ % actors.length];

/** A tenth of a coin covers the suite. */
async function topUp(ledger) {
  const { funds } = ledger;
  const currency = await funds.currency();
  const enough = 10n ** BigInt(currency.decimals - 1);
  const [first, second] = actors.map(({ account }) => funds.addressOf(account.publicJwk));
  const isShort = async (address) => BigInt(await funds.balanceOf(address)) < enough;

  if (await isShort(first)) await funds.requestFunds?.(first);
  if (await isShort(first)) throw new Error(`Send some ${currency.symbol} to ${first} first.`);
  if (await isShort(second)) {
    await ledger.submit(await (await funds.send(second, String(enough), actors[0])).sign());
  }
}

for (const method of (await createMethods(networks, { fetch, clock: Date.now })).all) {
  // The suite ends by deactivating, so it needs a DID that is made for the purpose.
  const { creation, ledger } = method.lifecycle ?? {};
  if (!creation?.create) continue;
  if (ledger.funds) await topUp(ledger);
  describeDidMethod(`did:${method.name} on ${ledger.name}`, { method, newActor });
}
