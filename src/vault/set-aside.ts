import { SET_ASIDE_ATTEMPTS } from './attempts.ts';
import type { Store } from './store.ts';

const PREFIX = 'set-aside/';

type Part = 'main' | 'second';
type Entry = [name: string, bytes: Uint8Array];

/** What a wallet had in each of its two stores. */
export type SetAsideWallet = Record<Part, Map<string, Uint8Array>>;

/** Makes room for a new wallet and destroys nothing. */
export async function setAside({ main, second }: Record<Part, Store>): Promise<void> {
  const inSecond = [...(await second.list(''))];
  const inMain = [...(await main.list(''))].filter(
    ([name]) => !name.startsWith(PREFIX) && name !== SET_ASIDE_ATTEMPTS,
  );
  const label = crypto.randomUUID();
  const moved = (part: Part, entries: Entry[]): Entry[] =>
    entries.map(([name, bytes]) => [`${PREFIX}${label}/${part}/${name}`, bytes]);

  // Copy, then empty the second store, then the main one: at each stop between, all is still there.
  await main.write(new Map([...moved('main', inMain), ...moved('second', inSecond)]));
  await second.write(new Map(inSecond.map(([name]) => [name, undefined])));
  await main.write(new Map(inMain.map(([name]) => [name, undefined])));
}

export async function setAsideWallets(main: Store): Promise<SetAsideWallet[]> {
  const wallets = new Map<string, SetAsideWallet>();
  for (const [fullName, bytes] of await main.list(PREFIX)) {
    const [, label = '', part, ...name] = fullName.split('/');
    const wallet = wallets.get(label) ?? { main: new Map(), second: new Map() };
    wallet[part === 'main' ? 'main' : 'second'].set(name.join('/'), bytes);
    wallets.set(label, wallet);
  }
  return [...wallets.values()];
}
