// `npm run dev`: `tessera start`, with its arguments, on a build that follows the source.
// The browser is driven from here, so the build is the one that ships and has no reload code.
import { messageOf } from '../../src/base/errors.ts';
import { start } from '../cli/start.ts';
import { reloadExtension, reloadPages } from './reload.ts';
import { watchBuild } from './watch.ts';

/** The environment of vite.config.ts that builds the popup, the tab and the approval window. */
const UI = 'client';

const build = await watchBuild();
try {
  await start(process.argv.slice(2), (browser) => {
    build.onRebuilt(async (environments) => {
      const isUiOnly = environments.every((name) => name === UI);
      try {
        await (isUiOnly ? reloadPages(browser) : reloadExtension(browser));
        console.log(isUiOnly ? 'Reloaded the UI.' : 'Reloaded the extension.');
      } catch (error) {
        console.error(`The browser did not reload: ${messageOf(error)}`);
      }
    });
  });
} finally {
  await build.close();
}
