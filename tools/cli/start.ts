import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { messageOf } from '../../src/base/errors.ts';
import { CHROME_EXTENSION } from '../package-root.ts';
import { type OpenBrowser, openBrowser } from '../sandbox/launcher.ts';
import type { Command } from './command.ts';
import { interrupted, startFromArguments } from './sandbox.ts';

export const run: Command = (args) => start(args);

/** Runs until the person closes the browser or presses Ctrl+C. */
export async function start(
  args: string[],
  onOpen?: (browser: OpenBrowser) => void,
): Promise<number> {
  const { sandbox, home } = await startFromArguments(args);
  const networksFile = join(home, 'networks.json');
  await writeFile(networksFile, `${JSON.stringify(sandbox.networks, null, 2)}\n`);
  console.log(`The sandbox is running. Demo site: ${sandbox.demoUrl}`);

  const explain = (why: string): void => {
    console.log(`${why}

To use Tessera in your own Chromium:
  1. Open chrome://extensions, turn on Developer mode, choose "Load unpacked" and pick
     ${CHROME_EXTENSION}
  2. In the tab that opens, choose "Network settings", "Add or import" and pick
     ${networksFile}
  3. Finish the set-up, then open ${sandbox.demoUrl}

Press Ctrl+C to stop the sandbox.`);
  };

  const stopped = interrupted();
  if (hasDisplay()) {
    try {
      const browser = await openBrowser(sandbox, join(home, 'profile'));
      onOpen?.(browser);
      console.log('Close the browser, or press Ctrl+C, to stop.');
      await Promise.race([stopped, browser.closed]);
      await browser.close();
    } catch (error) {
      explain(`No browser could be opened. ${messageOf(error)}`);
      await stopped;
    }
  } else {
    explain('There is no display, so no browser was opened.');
    await stopped;
  }

  await sandbox.close();
  return 0;
}

function hasDisplay(): boolean {
  const { DISPLAY, WAYLAND_DISPLAY } = process.env;
  return process.platform !== 'linux' || Boolean(DISPLAY) || Boolean(WAYLAND_DISPLAY);
}
