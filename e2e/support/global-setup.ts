import {
  ensureChromium,
  findFirefox,
  installSystemPackage,
} from '../../tools/testing/find-browser.ts';

export default function globalSetup() {
  ensureChromium();
  if (process.env.CI && !findFirefox()) installSystemPackage('firefox-esr');
}
