import { useLocation } from 'wouter';
import { browser } from '../../browser.ts';

export const surface = document.documentElement.dataset.surface as 'popup' | 'tab' | 'approval';

/** For long work, and for file dialogs: a popup closes as soon as it loses the focus. */
export function openInTab(route = '/'): void {
  void browser.tabs.create({ url: `tab.html#${route}` });
}

/** Goes to a route in a tab: this one, or from the popup a new one. */
export function useLongWork(): (route: string) => void {
  const [, navigate] = useLocation();
  return surface === 'tab' ? (route) => navigate(`~${route}`) : openInTab;
}
