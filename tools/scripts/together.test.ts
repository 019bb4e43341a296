import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { constants, getPriority, tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';

const folder = mkdtempSync(join(tmpdir(), 'tessera-together-'));
afterAll(() => rmSync(folder, { recursive: true }));

// At the lowest priority, the real one could take a minute to start beside other tests.
const NPM = `#!/bin/sh
case $2 in
  broken) exit 3 ;;
  slow) sleep 0.5; echo slow ended ;;
  *) echo $2 at $(ps -o nice= -p $$) ;;
esac`;
writeFileSync(join(folder, 'npm'), NPM, { mode: 0o755 });

function together(...scripts) {
  const args = [join(import.meta.dirname, 'together.js'), ...scripts];
  const env = { PATH: `${folder}:${process.env.PATH}` };
  return spawnSync(process.execPath, args, { env, encoding: 'utf8' });
}

test('only the first script keeps its priority', () => {
  const { status, stdout } = together('first', 'second');
  expect(stdout).toContain(`first at ${getPriority()}\n`);
  expect(stdout).toContain(`second at ${constants.priority.PRIORITY_LOW}\n`);
  expect(status).toBe(0);
});

test.each([
  ['broken', 'slow'],
  ['slow', 'broken'],
])('%s beside %s fails, and names the one that did', (...scripts) => {
  const { status, stdout, stderr } = together(...scripts);
  expect(stdout).toBe('slow ended\n');
  expect(stderr).toBe('npm run broken failed.\n');
  expect(status).toBe(1);
});
