/** Browsers word their storage errors for programmers. These stores fail in words for people. */
import { TesseraError } from '../base/errors.ts';
import type { SessionStore, Store } from './store.ts';

/** By the name of a DOMException, or by the text that LevelDB and `storage` put in an Error. */
const DISK_CAUSES: [sign: RegExp, words: string][] = [
  [/quota|no.?space|disk.*full|full disk/i, 'The disk is full: free some space and try again.'],
  [
    /access.denied|read.?only|permission|SecurityError/i,
    'The browser is not allowed to use its files.',
  ],
  [/corrupt|NotReadableError|DataError/i, "The browser's files are damaged."],
  [/VersionError/, 'A newer Tessera has used its database: update the extension.'],
  [/InvalidStateError|clos(ed|ing)/i, 'The browser closed its database: try again.'],
  [/AbortError/, 'The browser broke off the work: try again.'],
  [/IO error|UnknownError/i, 'The disk gave an error: restart the browser and try again.'],
];
const UNKNOWN_CAUSE = 'The browser gave no known reason: restart the browser and try again.';

/** `subject` is what the store holds. `kept` says what a failed write leaves. */
export function withPlainFailures(store: Store, subject: string, kept: string): Store {
  const unread = failWith(
    (cause) =>
      `The browser could not read ${subject}. ${diskCause(cause)} Tessera has erased nothing.`,
  );
  const unsaved = failWith(
    (cause) => `The browser could not save ${subject}. ${diskCause(cause)} ${kept}`,
  );
  return {
    get: (name) => unread(() => store.get(name)),
    list: (prefix) => unread(() => store.list(prefix)),
    write: (changes) => unsaved(() => store.write(changes)),
  };
}

export function withPlainSessionFailures(store: SessionStore): SessionStore {
  const guarded = failWith((cause) => {
    const problem = /quota/i.test(cause) ? 'is full' : 'does not work';
    return (
      `The memory that the browser lends to Tessera ${problem}: restart the browser. ` +
      'What is saved on the disk is kept.'
    );
  });
  return {
    get: (name) => guarded(() => store.get(name)),
    set: (name, value) => guarded(() => store.set(name, value)),
    remove: (name) => guarded(() => store.remove(name)),
  };
}

/** For a step after which the store's own words would leave out what matters most. */
export async function sayingFirst<T>(news: string, step: Promise<T>): Promise<T> {
  try {
    return await step;
  } catch (cause) {
    if (!(cause instanceof TesseraError) || cause.code !== 'storage') throw cause;
    throw new TesseraError('storage', `${news} ${cause.message}`, { cause });
  }
}

function diskCause(cause: string): string {
  return DISK_CAUSES.find(([sign]) => sign.test(cause))?.[1] ?? UNKNOWN_CAUSE;
}

function failWith(wordsFor: (cause: string) => string): <T>(use: () => Promise<T>) => Promise<T> {
  return async (use) => {
    try {
      return await use();
    } catch (cause) {
      if (cause instanceof TesseraError) throw cause;
      throw new TesseraError('storage', wordsFor(String(cause)), { cause });
    }
  };
}
