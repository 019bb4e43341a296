import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, type Page } from '@playwright/test';

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

const SCREENS_FOLDER = 'test-results/screens';

/** Holds a screen to what can be checked without eyes. Outside CI, saves it in both themes. */
export async function capture(page: Page, name: string) {
  await expect(page.locator('.loading:visible, [aria-busy="true"]')).toHaveCount(0);
  await page.bringToFront();
  await page.mouse.move(0, 0);
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(AXE);

  for (const colorScheme of ['light', 'dark'] as const) {
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
    const path = `${SCREENS_FOLDER}/${name}-${colorScheme}.png`;
    if (!process.env.CI) await page.screenshot({ path });

    const violations = await page.evaluate(async (onlyColours) => {
      const options = onlyColours ? { runOnly: ['color-contrast'] } : {};
      const results = await window.axe.run({
        ...options,
        resultTypes: ['violations'],
        preload: false,
      });
      return results.violations
        .filter(({ impact }) => impact === 'serious' || impact === 'critical')
        .map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html).join(' ')}`);
    }, colorScheme === 'dark');
    expect.soft(violations, `accessibility of ${name}, ${colorScheme}`).toEqual([]);
  }

  // Other fields end up in spell checkers, autofill and the browser's session files.
  const secretFields = page.getByLabel(
    /password$|^Repeat it|^Recovery phrase|^Private key|^Word \d/i,
  );
  await expect
    .soft(secretFields.and(page.locator('textarea, input:not([type=password])')))
    .toHaveCount(0);

  const overflowing = await page.evaluate(() =>
    [...document.querySelectorAll('html, .screen-body, .rows, .facts, dialog')]
      .filter((element) => element.scrollWidth > element.clientWidth)
      .map((element) => element.className || element.tagName),
  );
  expect.soft(overflowing, `sideways overflow in ${name}`).toEqual([]);

  const spilling = await page
    .locator('.credential')
    .evaluateAll((cards) => cards.filter((it) => it.scrollHeight > it.clientHeight).length);
  expect.soft(spilling, `cards whose text runs over their edge in ${name}`).toBe(0);
}
