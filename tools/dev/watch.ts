import { rmSync } from 'node:fs';
import { createBuilder, type Rolldown } from 'vite';
import { CHROME_EXTENSION } from '../package-root.ts';

/** Takes the names of the environments of vite.config.ts that were built anew. */
type Listener = (environments: string[]) => Promise<void> | void;

export interface WatchedBuild {
  /** Calls come one at a time, and only while every part of the extension is built. */
  onRebuilt(listener: Listener): void;
  close(): Promise<unknown>;
}

/** One edit can start several builds, a moment apart. */
const SETTLE_MS = 150;

/** Builds `dist/chrome`, and again on each change. Resolves once it is whole for the first time. */
export async function watchBuild(): Promise<WatchedBuild> {
  // The runner of this tool has set it to "development", which would bundle another React.
  process.env.NODE_ENV = 'production';
  rmSync(CHROME_EXTENSION, { recursive: true, force: true });
  const builder = await createBuilder({
    build: { watch: {} },
    // It would otherwise delete the worker on each change to the UI.
    environments: { client: { build: { emptyOutDir: false } } },
  });

  const unfinished = new Set(Object.keys(builder.environments));
  const rebuilt = new Set<string>();
  let listener: Listener;
  let turn = Promise.resolve();
  const firstBuild = new Promise<void>((resolve) => (listener = () => resolve()));

  async function tell(): Promise<void> {
    if (unfinished.size > 0 || rebuilt.size === 0) return;
    const names = [...rebuilt];
    rebuilt.clear();
    await listener(names);
  }

  const watchers = await Promise.all(
    Object.entries(builder.environments).map(async ([name, environment]) => {
      const watcher = (await builder.build(environment)) as Rolldown.RolldownWatcher;
      // Vite prints a build's errors. Its part then stays unfinished until an edit mends it.
      watcher.on('event', ({ code }) => {
        if (code === 'BUNDLE_START') unfinished.add(name);
        if (code !== 'BUNDLE_END') return;
        unfinished.delete(name);
        rebuilt.add(name);
        setTimeout(() => void (turn = turn.then(tell)), SETTLE_MS);
      });
      return watcher;
    }),
  );

  await firstBuild;
  return {
    onRebuilt: (next) => (listener = next),
    close: () => Promise.all(watchers.map((watcher) => watcher.close())),
  };
}
