import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { createResolver } from '../src/index.ts';
import { inPackage } from '../tools/package-root.ts';
import * as ui from './support/firefox-screens.ts';
import { FIREFOX_EXTENSION, test } from './support/firefox.ts';
import { expect, PASSWORD } from './support/fixtures.ts';

// A Firefox and the linter side by side would starve each other on two cores.
test.describe.configure({ mode: 'default' });

test("the Firefox build passes Mozilla's add-on linter", async () => {
  test.slow();
  const linter = inPackage('node_modules', 'addons-linter', 'bin', 'addons-linter');
  const args = [linter, '--output=json', FIREFOX_EXTENSION];
  const { stdout } = await promisify(execFile)(process.execPath, args).catch((failure) => {
    // Errors in the extension make it exit with 1, and the report names them.
    if (!failure.stdout) throw failure;
    return failure;
  });

  const { errors, warnings, metadata } = JSON.parse(stdout);
  expect(metadata.name).toBe('Tessera');
  expect(errors).toEqual([]);
  // From React's unused innerHTML path, and from `Function()` in zod and a setImmediate shim.
  const known = ['UNSAFE_VAR_ASSIGNMENT', 'DANGEROUS_EVAL'];
  expect(warnings.filter(({ code }) => !known.includes(code))).toEqual([]);
});

test('the main journey in Firefox', async ({ firefox, sandbox, deadEnd }) => {
  test.slow();
  const resolver = createResolver({ networks: sandbox.networks });
  const approvalWindow = () => ui.walletPage(firefox, 'approval.html');
  const tab = await ui.walletPage(firefox, 'tab.html');

  await test.step('first run', async () => {
    await ui.importNetworks(tab, sandbox.networks);
    await ui.createWallet(tab, PASSWORD);
  });

  const did = await test.step('get funds and publish a did:iota', async () => {
    await ui.follow(tab, 'Funds');
    await ui.press(tab, 'Get free test funds');
    await ui.see(tab, /^10 IOTA$/m);
    const did = await ui.publishIdentity(tab, 'Work');
    expect((await resolver.resolve(did)).didDocument.authentication).toEqual([`${did}#key-1`]);
    return did;
  });

  await test.step('publish on the Tangle, which needs Brotli in WebAssembly', async () => {
    const did = await ui.publishIdentity(tab, 'Archive', 'did:iota on local (Tangle)');
    expect((await resolver.resolve(did)).didDocumentMetadata.versionId).toBe('1.0');
  });

  const site = await firefox.newPage();
  await site.goto(sandbox.demoUrl);

  await test.step('sign in', async () => {
    await ui.press(site, 'Sign in with Tessera');
    const window = await approvalWindow();
    await ui.choose(window, 'Work');
    await ui.approve(window);
    await ui.see(site, `Signed in as ${did}`);
  });

  await test.step('receive a credential', async () => {
    await ui.press(site, 'Get a library card');
    await ui.approve(await approvalWindow());
    await ui.see(site, 'Your card is in your wallet.');
  });

  await test.step('lock, then unlock to present it', async () => {
    await ui.follow(tab, 'Identities');
    await ui.press(tab, 'Lock');
    await ui.see(tab, 'Welcome back');

    await ui.press(site, 'Enter the reading room');
    const window = await approvalWindow();
    await ui.fill(window, 'Password', 'not the password');
    await ui.press(window, 'Unlock');
    await ui.see(window, 'That password is not right.');
    await ui.fill(window, 'Password', PASSWORD);
    await ui.press(window, 'Unlock');

    const cardNumber = await ui.see(window, /HL-\d+/);
    await ui.approve(window);
    await ui.see(site, `Card ${cardNumber} is valid.`);
    await ui.see(tab, 'Archive');
  });

  await test.step('follow an OpenID offer link', async () => {
    await ui.press(site, 'Show an offer');
    await ui.follow(site, 'Open the offer in a wallet');
    await ui.approve(await approvalWindow());
    await ui.see(site, 'The wallet has taken the card.');
  });

  const publicNodes = deadEnd.asked.filter((address) => address.includes('iota'));
  expect(publicNodes, 'no node but those of the sandbox is contacted').toEqual([]);
});
