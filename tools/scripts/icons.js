// Renders the extension's PNG icons from public/icons/logo.svg. Run it after `npm run build`.
import { readFileSync } from 'node:fs';
import { chromium } from 'playwright-core';
import { ensureChromium } from '../../dist/lib/tools/testing/find-browser.js';

const logo = readFileSync('public/icons/logo.svg', 'utf8');
const browser = await chromium.launch({ executablePath: ensureChromium() });

for (const size of [16, 32, 48, 128]) {
  const page = await browser.newPage({ viewport: { width: size, height: size } });
  await page.setContent(`<style>body { margin: 0 } svg { display: block }</style>${logo}`);
  await page.screenshot({ path: `public/icons/${size}.png`, omitBackground: true });
}
await browser.close();
