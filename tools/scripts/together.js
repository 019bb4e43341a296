// Runs npm scripts side by side, and fails if any does. The first has the processor whenever it
// wants it, so that the others cannot make its tests time out.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants, setPriority } from 'node:os';

const scripts = process.argv.slice(2);
const statuses = await Promise.all(
  scripts.map(async (script, index) => {
    // A child inherits it. Set on the child, it would miss what the shell has already started.
    if (index > 0) setPriority(constants.priority.PRIORITY_LOW);
    const child = spawn(`npm run ${script}`, { shell: true, stdio: 'inherit' });
    const [status] = await once(child, 'exit');
    return status;
  }),
);

// Said last, since a script's own output may be far up by now.
const failed = scripts.filter((_script, index) => statuses[index] !== 0);
for (const script of failed) console.error(`npm run ${script} failed.`);
process.exitCode = failed.length === 0 ? 0 : 1;
