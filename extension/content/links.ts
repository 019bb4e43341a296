import { WALLET_SCHEME } from '../../src/base/display/links.ts';
import { call, isForBrowser } from './calls.ts';

interface NavigateEvent extends Event {
  destination: { url: string };
}

/** Sends links that only a wallet can open to this one. */
export function takeWalletLinks(): void {
  let handedBack: string | undefined;

  function take(event: Event, link: string): void {
    if (!WALLET_SCHEME.test(link) || link === handedBack || !event.cancelable) return;
    event.preventDefault();
    call('openLink', { link }).catch((error: unknown) => {
      if (!isForBrowser(error)) return;
      handedBack = link;
      location.href = link;
      setTimeout(() => (handedBack = undefined));
    });
  }

  window.addEventListener(
    'click',
    (event) => {
      const anchor = event.composedPath().find((node) => node instanceof HTMLAnchorElement);
      if (anchor) take(event, anchor.href);
    },
    { capture: true },
  );

  // Where the browser has it, this also sees scripts that set `location`, and closed shadow roots.
  const { navigation } = window as unknown as { navigation?: EventTarget };
  navigation?.addEventListener('navigate', (event) => {
    take(event, (event as NavigateEvent).destination.url);
  });
}
