import { Interface } from 'ethers';
import { createResolver, verify } from '../src/index.ts';
import { resolveOfficially, verifyOfficially } from '../test/oracles/ethr.ts';
import { capture } from './support/camera.ts';
import { expect, test } from './support/fixtures.ts';
import * as ui from './support/popup.ts';
import { approveAs } from './support/site.ts';

test.use({ withEthereum: true });

const METHOD = 'did:ethr on local';
const REGISTRY = new Interface(['function changeOwner(address identity, address newOwner)']);

const algorithmOf = (jwt) => JSON.parse(Buffer.from(jwt.split('.')[0], 'base64url')).alg;

test('a did:ethr changes its controller key both ways', async ({
  wallet,
  popup,
  site,
  sandbox,
}) => {
  const { network, rpc, fund } = sandbox.ethr;
  const resolver = createResolver({ networks: sandbox.networks });

  await ui.newIdentity(popup, 'Ether', 'Public', METHOD);
  const did = await ui.identifier(popup, 'DID');

  async function agreed() {
    const [official, ours] = [await resolveOfficially(network, did), await resolver.resolve(did)];
    expect(ours.didDocument).toEqual(official.didDocument);
    const { verificationMethod, service = [] } = official.didDocument;
    return {
      names: [...verificationMethod, ...service].map(({ id }) => id.split('#')[1]),
      owner: verificationMethod[0].blockchainAccountId.split(':')[2],
      versionId: official.didDocumentMetadata.versionId,
    };
  }

  async function issue() {
    await ui.openIdentity(popup, 'Ether');
    await ui.follow(popup, 'Issued credentials');
    await ui.follow(popup, 'Issue a credential');
    await ui.fill(popup, 'Type', 'DayPass');
    await ui.fill(popup, 'To', did);
    await ui.fill(popup, 'Claim 1 name', 'zone');
    await ui.fill(popup, 'Claim 1 value', 'North');
    await popup.getByLabel('Format').selectOption('jwt_vc_json');
    await ui.press(popup, 'Sign and issue');
    return popup.getByRole('group', { name: 'Credential' }).innerText();
  }

  async function reviewNewController(payer?: string) {
    await ui.openIdentity(popup, 'Ether');
    await ui.follow(popup, /^Control /);
    await ui.follow(popup, 'Change controller');
    await ui.press(popup, 'Use a new account of mine');
    await expect(popup.getByLabel('New controller')).toHaveValue(/^0x/);
    if (payer) await popup.getByLabel('Paid by').selectOption({ label: payer });
    await capture(popup, 'ethr-controller');
    await ui.press(popup, 'Review');
  }

  const first = await agreed();
  expect(first.names).toEqual(['controller', 'controllerKey']);

  await test.step('a key and a service take two transactions, and funds', async () => {
    await ui.follow(popup, 'Add key');
    await popup.getByLabel('Type').selectOption('X25519');
    await ui.addToChanges(popup);
    await ui.follow(popup, 'Add service');
    await ui.fill(popup, 'Address', 'https://ether.example/');
    await ui.addToChanges(popup);
    await ui.press(popup, 'Publish…');
    await ui.press(popup, 'Get free test funds');
    await expect(popup.getByText(/About 0\.\d+ ETH/)).toBeVisible();
    await expect(popup.getByText('Transactions').locator('..')).toContainText('2');
    await capture(popup, 'ethr-review');
    await ui.confirmWrite(popup, 'Publish');
    await capture(popup, 'ethr-identity');
  });
  const edited = await agreed();
  expect(edited.names.toSorted()).toEqual([
    'controller',
    'controllerKey',
    'delegate-1',
    'service-1',
  ]);
  const before = await issue();
  expect(algorithmOf(before)).toBe('ES256K');

  await test.step('directly', async () => {
    await reviewNewController();
    await expect(popup.getByText('that the old key signed will stop being valid')).toBeVisible();
    await capture(popup, 'ethr-handover');
    await ui.confirmWrite(popup, 'Change controller');

    const { names, owner } = await agreed();
    expect(names).not.toContain('controllerKey');
    const data = REGISTRY.encodeFunctionData('changeOwner', [first.owner, first.owner]);
    const callFrom = (from) => rpc('eth_call', [{ from, to: network.registry, data }, 'latest']);
    await callFrom(owner);
    await expect(callFrom(first.owner)).rejects.toThrow('bad_actor');

    await expect(verifyOfficially(network, before)).rejects.toThrow('invalid_signature');
    expect((await verifyOfficially(network, before, edited)).verified).toBe(true);
    expect((await verify(before, { resolver })).verdict).toBe('invalid');
  });

  await test.step('by a signed message, from a key that has no funds', async () => {
    const unfunded = (await agreed()).owner;
    await reviewNewController('Main account');
    await ui.confirmWrite(popup, 'Change controller');
    expect([first.owner, unfunded]).not.toContain((await agreed()).owner);
    expect(await rpc('eth_getTransactionCount', [unfunded, 'latest'])).toBe('0x0');

    const after = await issue();
    expect(algorithmOf(after)).toBe('ES256K-R');
    expect((await verifyOfficially(network, after)).verified).toBe(true);
    expect((await verify(after, { resolver })).verdict).toBe('valid');
  });

  await test.step('the new key updates the document, and a key that it adds signs in', async () => {
    await fund((await agreed()).owner);
    await ui.openIdentity(popup, 'Ether');
    await ui.follow(popup, 'Add key');
    await ui.addToChanges(popup);
    await ui.publish(popup);
    expect((await agreed()).names).toContain('delegate-2');

    await ui.press(site, 'Sign in with Tessera');
    await approveAs(wallet, 'Ether');
    await expect(site.getByText(`Signed in as ${did}`)).toBeVisible();
  });
});
