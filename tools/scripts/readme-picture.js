// Lays out some of the pictures that e2e/screens.spec.ts leaves, as the one in the README.
import { readFileSync } from 'node:fs';
import { chromium } from 'playwright-core';
import { ensureChromium } from '../../dist/lib/tools/testing/find-browser.js';

const SCREENS = ['approve-sign-in-light', 'credentials-dark', 'review-light'];

const images = SCREENS.map((name) => {
  const png = readFileSync(`test-results/screens/${name}.png`, 'base64');
  return `<img src="data:image/png;base64,${png}">`;
});

const browser = await chromium.launch({ executablePath: ensureChromium() });
const page = await browser.newPage({ viewport: { width: 1300, height: 680 } });
await page.setContent(`
  <style>
    body { display: flex; gap: 32px; justify-content: center; margin: 40px 0; background: #dfe0f7 }
    img { height: 600px; border-radius: 16px; box-shadow: 0 8px 28px #22226633 }
  </style>
  ${images.join('')}`);
await page.screenshot({ path: 'docs/screens.png' });
await browser.close();
