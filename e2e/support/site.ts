import type { Page } from '@playwright/test';
import type { TestWallet } from '../../tools/testing/index.ts';

/** Calls `window.identity`. A rejection comes back as `{ error: { code, message } }`. */
export function ask(page: Page, method: string, params?: unknown) {
  return page.evaluate(
    ([name, argument]) =>
      window.identity[name](argument).catch(({ code, message }) => ({ error: { code, message } })),
    [method, params],
  );
}

export async function approved(wallet: TestWallet, page: Page, method: string, params?: unknown) {
  const answer = ask(page, method, params);
  await wallet.approve();
  return answer;
}

/** Connects or signs in as a named identity, in place of the site's private one. */
export async function approveAs(wallet: TestWallet, name: string) {
  const window = await wallet.approvalWindow();
  await window.getByRole('radio', { name }).check();
  await wallet.approve();
}

export function queryFor(type: string, claims: string[] = []) {
  const paths = claims.map((claim) => ({ path: ['credentialSubject', claim] }));
  return {
    credentials: [
      {
        id: 'wanted',
        format: 'jwt_vc_json',
        meta: { type_values: [[type]] },
        ...(paths.length > 0 && { claims: paths }),
      },
    ],
  };
}

export const approvalWindows = (wallet) =>
  wallet.context.pages().filter((page) => page.url().includes('approval.html'));

/** Gives a function that evaluates an expression in the world of the page's content script. */
export async function contentScriptOf(wallet: TestWallet, page: Page) {
  const session = await wallet.context.newCDPSession(page);
  const worlds = [];
  session.on('Runtime.executionContextCreated', ({ context }) => worlds.push(context));
  await session.send('Runtime.enable');

  const contextId = worlds.find(({ origin }) => origin === wallet.extensionOrigin).id;
  return async (expression: string) => {
    const options = { contextId, expression, awaitPromise: true, returnByValue: true };
    return (await session.send('Runtime.evaluate', options)).result.value;
  };
}
