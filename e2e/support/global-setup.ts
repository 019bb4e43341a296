import { ensureChromium } from '../../tools/testing/find-browser.ts';

export default function globalSetup() {
  ensureChromium();
}
