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
