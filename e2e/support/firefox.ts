import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import puppeteer, { type Browser } from 'puppeteer-core';
import { inPackage } from '../../tools/package-root.ts';
import { findFirefox } from '../../tools/testing/find-browser.ts';
import { expect, test as base } from './fixtures.ts';

// Playwright drives only its own patched Firefox, so the real one is driven by Puppeteer over BiDi.

export const FIREFOX_EXTENSION = inPackage('dist', 'firefox');

const QUIET = {
  'app.normandy.enabled': false,
  'app.update.disabledForTesting': true,
  'browser.region.network.url': '',
  'browser.safebrowsing.downloads.enabled': false,
  'browser.safebrowsing.malware.enabled': false,
  'browser.safebrowsing.phishing.enabled': false,
  'datareporting.healthreport.uploadEnabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'datareporting.usage.uploadEnabled': false,
  'dom.push.connection.enabled': false,
  'extensions.getAddons.cache.enabled': false,
  'extensions.systemAddon.update.enabled': false,
  'extensions.update.enabled': false,
  'media.gmp-manager.updateEnabled': false,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'services.settings.server': 'data:,#remote-settings-dummy/v1',
  'toolkit.telemetry.enabled': false,
};

/** Firefox reaches loopback directly. Whatever else it tries ends at this proxy. */
const loopbackOnly = (port: number) => ({
  'network.dns.disabled': true,
  'network.trr.mode': 5,
  'network.proxy.type': 1,
  'network.proxy.http': '127.0.0.1',
  'network.proxy.http_port': port,
  'network.proxy.ssl': '127.0.0.1',
  'network.proxy.ssl_port': port,
  'network.proxy.allow_bypass': false,
  'network.proxy.failover_direct': false,
});

interface Fixtures {
  firefoxPath: string;
  /** A proxy that forwards nothing, with the addresses that it was asked for. */
  deadEnd: { port: number; asked: string[] };
  /** With the extension just installed. */
  firefox: Browser;
}

export const test = base.extend<Fixtures>({
  // eslint-disable-next-line no-empty-pattern
  firefoxPath: async ({}, use) => {
    const path = findFirefox();
    const missing = 'Firefox was not found. Install it, or name it in TESSERA_FIREFOX.';
    base.skip(!path && !process.env.CI, missing);
    expect(path, missing).toBeDefined();
    await use(path!);
  },

  // eslint-disable-next-line no-empty-pattern
  deadEnd: async ({}, use) => {
    const asked: string[] = [];
    const refuse = ({ url, socket }) => {
      asked.push(url);
      socket.destroy();
    };
    const server = createServer(refuse).on('connect', refuse).listen(0, '127.0.0.1');
    await once(server, 'listening');
    await use({ port: (server.address() as AddressInfo).port, asked });
    server.close();
  },

  firefox: async ({ firefoxPath, deadEnd }, use) => {
    const firefox = await puppeteer.launch({
      browser: 'firefox',
      executablePath: firefoxPath,
      headless: true,
      defaultViewport: null,
      // The test's own limit applies: a busy machine can take long to start a browser.
      timeout: 0,
      // Without this, a release build ignores the `services.settings.server` preference.
      env: { ...process.env, MOZ_REMOTE_SETTINGS_DEVTOOLS: '1' },
      extraPrefsFirefox: { ...QUIET, ...loopbackOnly(deadEnd.port) },
    });
    try {
      await firefox.installExtension(FIREFOX_EXTENSION);
      await use(firefox);
    } finally {
      await firefox.close();
    }
  },
});
