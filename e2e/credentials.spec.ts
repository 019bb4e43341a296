import encodeQR from 'qr';
import { createResolver, verify } from '../src/index.ts';
import { newAuthority, newCertificate } from '../test/support/certificates.ts';
import { issue } from '../test/support/formats.ts';
import { issueJwt, newIssuer } from '../test/support/issuer.ts';
import { startWebsite } from '../test/support/web.ts';
import { capture } from './support/camera.ts';
import { expect, test } from './support/fixtures.ts';
import * as ui from './support/popup.ts';
import { approveAs, approved, ask } from './support/site.ts';

const MARKUP = '<img src=x onerror="document.title=1"><b>bold</b>';
const REVERSED = 'invoice\u202egpj.exe';

/** The text, and all that can be decoded from any part of it. */
const everythingIn = (value) =>
  JSON.stringify(value)
    .split(/[^\w-]+/)
    .flatMap((part) => [part, Buffer.from(part, 'base64url').toString()])
    .join('\n');

test('the site gets only the chosen claims, and claims stay text', async ({
  wallet,
  site,
  popup,
  sandbox,
}) => {
  const { did } = await approved(wallet, site, 'connect');
  const claims = { adult: true, nickname: MARKUP, file: REVERSED, diagnosis: 'very-private' };
  const { encoded } = await issue('dc+sd-jwt', {
    issuer: newIssuer(),
    type: 'HealthCard',
    subject: did,
    confirmation: { kid: `${did}#${did.split(':')[2]}` },
    claims,
    selective: Object.keys(claims).map((name) => [name]),
    now: Date.now(),
  });
  const { id } = await approved(wallet, site, 'storeCredential', { credential: encoded });

  const query = {
    credentials: [
      {
        id: 'card',
        format: 'dc+sd-jwt',
        meta: { vct_values: ['HealthCard'] },
        claims: ['adult', 'nickname', 'file'].map((name) => ({ id: name, path: [name] })),
        claim_sets: [['adult', 'nickname', 'file'], ['adult']],
      },
    ],
  };
  const answer = ask(site, 'requestPresentation', { query, nonce: 'n', purpose: MARKUP });
  const window = await wallet.approvalWindow();
  await expect(window.getByRole('checkbox', { name: 'Adult: Yes Required' })).toBeChecked();
  await expect(window.getByRole('checkbox', { name: /^Nickname/ })).not.toBeChecked();
  await expect(window.locator('[data-noun="linked DID"]')).toContainText('did:jwk:');
  await window.getByRole('checkbox', { name: /^File/ }).check();
  await capture(window, 'approve-selective');

  await ui.go(popup, `/credentials/${id}`);
  for (const page of [window, popup]) {
    await expect(page.getByText(MARKUP).first()).toBeVisible();
    await expect(page.getByText('invoice\ufffdgpj.exe')).toBeVisible();
    await expect(page.locator('main img, main b')).toHaveCount(0);
    expect(await page.locator('body').innerText()).not.toContain('\u202e');
  }
  await expect(window.getByText('very-private')).toHaveCount(0);
  await wallet.approve();

  const received = await answer;
  expect(everythingIn(received)).toContain('gpj.exe');
  expect(everythingIn(received)).not.toMatch(/very-private|diagnosis|onerror|nickname/);
  const options = {
    resolver: createResolver({ networks: [] }),
    audience: `origin:${sandbox.demoUrl}`,
    nonce: 'n',
  };
  expect(await verify(received.vp_token.card[0], options)).toMatchObject({
    verdict: 'valid',
    claims: { adult: true },
  });

  await ui.follow(popup, 'Present…');
  await ui.fill(popup, 'Audience', 'https://clinic.example');
  await ui.fill(popup, 'Nonce', 'n');
  await popup.getByRole('checkbox', { name: /^Diagnosis/ }).check();
  await ui.press(popup, 'Sign presentation');
  const byHand = everythingIn(await popup.getByRole('group', { name: 'Presentation' }).innerText());
  expect([byHand.includes('very-private'), byHand.includes('adult')]).toEqual([true, false]);
});

test('issuing, revoking and proving a website', async ({ wallet, popup, site, sandbox }) => {
  const website = await startWebsite();
  const resolver = createResolver({ networks: sandbox.networks });
  const did = await ui.publishedIdentity(popup, 'Ferry');
  await ui.addService(popup, 'home', website.url);
  await ui.publish(popup);

  await ui.follow(popup, 'Issued credentials');
  await capture(popup, 'register-empty');
  await ui.press(popup, 'Turn on…');
  await ui.confirmWrite(popup, 'Turn on');

  const issued = [];
  for (const [type, format] of [
    ['DayPass', 'dc+sd-jwt'],
    ['YearPass', 'eddsa-rdfc-2022'],
  ]) {
    await ui.follow(popup, 'Issue a credential');
    await ui.fill(popup, 'Type', type);
    await ui.fill(popup, 'To', did);
    await ui.fill(popup, 'Claim 1 name', 'zone');
    await ui.fill(popup, 'Claim 1 value', 'Outer islands');
    await popup.getByLabel('Format').selectOption(format);
    if (issued.length === 0) await capture(popup, 'issue');
    await ui.press(popup, 'Sign and issue');
    issued.push(await popup.getByRole('group', { name: 'Credential' }).innerText());
    if (issued.length === 1) await capture(popup, 'issued');
    await ui.follow(popup, 'Back');
  }
  const verdicts = () =>
    Promise.all(
      issued.map(
        async (text) =>
          (await verify(text[0] === '{' ? JSON.parse(text) : text, { resolver })).verdict,
      ),
    );
  expect(await verdicts()).toEqual(['valid', 'valid']);
  const { id } = await approved(wallet, site, 'storeCredential', {
    credential: JSON.parse(issued[1]),
  });

  await popup.bringToFront();
  await popup.getByLabel('Revoke Day pass').check();
  await popup.getByLabel('Revoke Year pass').check();
  await ui.press(popup, 'Revoke 2…');
  await expect(popup.getByText('You pay at most')).toBeVisible();
  await capture(popup, 'revoke');
  await ui.confirmWrite(popup, 'Revoke 2');
  expect(await verdicts()).toEqual(['invalid', 'invalid']);
  await popup.getByLabel('Restore Day pass').check();
  await capture(popup, 'register');
  await ui.press(popup, 'Restore 1…');
  await ui.confirmWrite(popup, 'Restore 1');
  expect(await verdicts()).toEqual(['valid', 'invalid']);

  await test.step('the website is proven once it serves the file and its host is allowed', async () => {
    await ui.openIdentity(popup, 'Ferry');
    await ui.follow(popup, 'Websites');
    await expect(popup.getByText('is not among the allowed hosts')).toBeVisible();
    website.pages['/.well-known/did-configuration.json'] = await ui.downloaded(
      popup,
      'Get the file',
    );

    await ui.go(popup, '/settings/trust');
    await ui.press(popup, 'Edit hosts');
    await ui.fill(popup, 'Hosts', website.url);
    await ui.confirmDialog(popup, 'Save');
    await expect(popup.getByText('Except for')).toBeVisible();
    await capture(popup, 'trust');
    await ui.openIdentity(popup, 'Ferry');
    await ui.follow(popup, 'Websites');
    await expect(popup.getByText('Proven', { exact: true })).toBeVisible();
    await capture(popup, 'websites');

    await ui.go(popup, `/credentials/${id}`);
    await expect(popup.getByText('Revoked', { exact: true })).toBeVisible();
    await expect(popup.getByText(new URL(website.url).host)).toBeVisible();
    await capture(popup, 'revoked');
    await website.close();
  });

  await test.step('a connected site asks for a credential', async () => {
    const order = {
      format: 'vc+jwt',
      type: 'Endorsement',
      subject: newIssuer().did,
      claims: { skill: 'Knots' },
    };
    expect(await ask(site, 'issueCredential', order)).toMatchObject({
      error: { code: 'not-connected' },
    });
    const connecting = ask(site, 'connect');
    await approveAs(wallet, 'Ferry');
    await connecting;
    for (const change of [{ format: 'mso_mdoc' }, { type: 'DomainLinkageCredential' }]) {
      expect(await ask(site, 'issueCredential', { ...order, ...change })).toMatchObject({
        error: { code: 'unsupported' },
      });
    }

    const answer = ask(site, 'issueCredential', order);
    const window = await wallet.approvalWindow();
    await expect(window.getByText('Knots')).toBeVisible();
    await capture(window, 'approve-issue');
    await wallet.approve();
    expect(await verify((await answer).credential, { resolver })).toMatchObject({
      verdict: 'valid',
      credentials: [{ issuer: did, subject: order.subject }],
    });
  });
});

test('import, search, export and verify', async ({ wallet }) => {
  const issuer = newIssuer();
  const named = (type, more) =>
    issueJwt(issuer, { vc: { type: ['VerifiableCredential', type] }, ...more });
  const [gym, bus, zoo, old] = await Promise.all([
    named('Gym'),
    named('Bus'),
    named('Zoo'),
    named('Old', { exp: 1e9 }),
  ]);
  const authority = await newAuthority();
  const leaf = await newCertificate({ issuer: authority, dnsNames: ['town.example'] });
  const certified = `${await leaf.signJwt({ typ: 'dc+sd-jwt', x5c: leaf.x5c }, { iss: 'https://town.example', vct: 'Permit' })}~`;

  const tab = await wallet.openTab();
  await tab.setViewportSize({ width: 900, height: 860 });
  await ui.go(tab, '/credentials');
  await ui.press(tab, 'Import');
  const file = (name, content, mimeType = 'text/plain') => ({
    name,
    mimeType,
    buffer: Buffer.from(content),
  });
  await tab
    .getByLabel('Choose files')
    .setInputFiles([
      file(
        'notepad.txt',
        Buffer.from(`\ufeff"${gym.match(/.{1,70}/g).join('\r\n')}"\r\n\r\n`, 'utf16le'),
      ),
      file('several.json', JSON.stringify([{ credential: bus }, old, gym, certified])),
      file('code.gif', encodeQR(zoo, 'gif', { scale: 4, ecc: 'low' }), 'image/gif'),
      file('photo.png', 'not a picture', 'image/png'),
    ]);
  await expect(
    tab.getByRole('heading', { name: '4 added, 1 already here, 2 refused' }),
  ).toBeVisible();
  await expect(tab.getByRole('listitem').first()).toContainText(
    /several\.json, item 2.*The credential expired/,
  );
  await capture(tab, 'import');

  await ui.follow(tab, 'Back');
  await tab.getByRole('searchbox').fill('zoo GOLD');
  await expect(tab.getByRole('listitem')).toHaveText([/Zoo/]);
  await tab.getByRole('searchbox').fill('');
  await tab.getByLabel('Show').selectOption('Unchecked');
  await expect(tab.getByRole('listitem')).toHaveText([/Permit.*Could not check/]);
  expect(JSON.parse(await ui.downloaded(tab, 'Export all'))).toEqual([gym, bus, certified, zoo]);

  await ui.go(tab, '/settings/trust');
  await ui.press(tab, 'Add certificate');
  await ui.fill(tab, 'Certificate', authority.pem);
  await ui.confirmDialog(tab, 'Trust it');
  await expect(tab.getByRole('listitem')).toHaveCount(1);

  await ui.go(tab, '/credentials/verify');
  await tab.getByLabel('Choose a file').setInputFiles(file('permit.txt', certified));
  await expect(tab.getByText('Valid.', { exact: true })).toBeVisible();
  await ui.fill(tab, 'Credential or presentation', old);
  await expect(tab.getByText('Valid.', { exact: true })).toHaveCount(0);
  await ui.press(tab, 'Verify');
  await expect(tab.getByText('The credential expired on 2001-09-09')).toBeVisible();
  await capture(tab, 'verify');

  await tab.getByText('The whole report').click();
  const report = await verify(old, { resolver: createResolver({ networks: [] }) });
  expect(JSON.parse(await tab.locator('pre').innerText())).toEqual(
    JSON.parse(JSON.stringify(report)),
  );
});
