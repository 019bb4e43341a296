import browser from 'webextension-polyfill';

export const surface = document.documentElement.dataset.surface as 'popup' | 'tab' | 'approval';

/** For long work, and for file dialogs: a popup closes as soon as it loses the focus. */
export function openInTab(route = '/'): void {
  void browser.tabs.create({ url: `tab.html#${route}` });
}
