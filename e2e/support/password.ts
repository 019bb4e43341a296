import type { Page } from '@playwright/test';
import { go } from './popup.ts';

export async function fillNewPassword(page: Page, current: string, next: string) {
  await go(page, '/settings/password');
  await page.getByLabel('Current password').fill(current);
  await page.getByLabel('New password').fill(next);
  await page.getByLabel('Repeat it').fill(next);
}
