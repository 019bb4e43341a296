import { expect, type Page } from '@playwright/test';
import { press } from '../../tools/testing/screens.ts';

// Steps through the popup that several specs share.

export { press };

export async function follow(page: Page, name: string | RegExp) {
  await page.bringToFront();
  await page.getByRole('link', { name }).first().click();
}

export const confirmDialog = (page: Page, name: string) =>
  page.getByRole('dialog').getByRole('button', { name, exact: true }).click();

export const fill = (page: Page, label: string, value: string) =>
  page.getByRole('textbox', { name: label, exact: true }).fill(value);

/** The text of the file that a button saves. */
export async function downloaded(page: Page, button: string) {
  const [download] = await Promise.all([page.waitForEvent('download'), press(page, button)]);
  return Buffer.concat(await (await download.createReadStream()).toArray()).toString();
}

export async function go(page: Page, route: string) {
  await page.evaluate((hash) => (location.hash = hash), route);
}

/** Opening the popup makes the wallet look at the ledger, as its alarm does. */
export async function reopen(page: Page) {
  await go(page, '/identities');
  await page.reload();
}

export async function identifier(page: Page, noun: string) {
  return (await page.locator(`[data-noun="${noun}"]:visible`).first().getAttribute('data-value'))!;
}

export async function openIdentity(page: Page, name: string | RegExp) {
  await go(page, '/identities');
  await follow(page, name);
  await expect(page.getByRole('link', { name: 'Manage' })).toBeVisible();
}

async function accountAddress(page: Page) {
  await go(page, '/funds');
  await expect(page.getByRole('heading', { name: 'Main account' })).toBeVisible();
  return identifier(page, 'address');
}

/** Returns the address of the funded account. */
export async function getFunds(page: Page) {
  const address = await accountAddress(page);
  await press(page, 'Get free test funds');
  await expect(page.getByText('10 IOTA', { exact: true })).toBeVisible();
  return address;
}

export async function newIdentity(page: Page, name: string, kind = 'Public', method?: string) {
  await go(page, '/identities');
  await follow(page, 'New identity');
  await fill(page, 'Name', name);
  await page.getByRole('radio', { name: kind }).check();
  if (method) await page.getByRole('combobox').first().selectOption({ label: method });
  await press(page, 'Create');
  await expect(page.getByRole('heading', { name, level: 1, exact: true })).toBeVisible();
}

export async function addToChanges(page: Page) {
  await press(page, 'Add to changes');
  await expect(page.getByRole('link', { name: 'Manage' })).toBeVisible();
}

export async function addKey(page: Page, name: string, type = 'Ed25519') {
  await follow(page, 'Add key');
  await fill(page, 'Name', name);
  await page.getByLabel('Type').selectOption(type);
  await addToChanges(page);
}

export async function addService(page: Page, name: string, address: string) {
  await follow(page, 'Add service');
  await fill(page, 'Address', address);
  await fill(page, 'Name', name);
  await addToChanges(page);
}

/** From the review of a write to its confirmation, and back to the wallet. */
export async function confirmWrite(page: Page, verb: string) {
  await press(page, verb);
  await expect(page.getByText('The ledger has confirmed it.')).toBeVisible();
  await press(page, 'Done');
}

export async function publish(page: Page, verb = 'Publish') {
  await press(page, 'Publish…');
  await confirmWrite(page, verb);
}

/** A funded, published did:iota, with its screen open. Returns its DID. */
export async function publishedIdentity(page: Page, name: string) {
  await getFunds(page);
  await newIdentity(page, name);
  await publish(page);
  return identifier(page, 'DID');
}

/** Only a site that is on loopback itself may lead there, unless the person allows it. */
export async function allowHost(page: Page, url: string) {
  await go(page, '/settings/trust');
  await press(page, 'Edit hosts');
  await fill(page, 'Hosts', new URL(url).origin);
  await confirmDialog(page, 'Save');
  await expect(page.getByText('Except for')).toBeVisible();
}
