import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { promisify } from 'node:util';
import { inPackage } from '../../tools/package-root.ts';

/** A block that opens with "```js PLACE NAME". Each `// →` in it is a line that it must print. */
export interface Example {
  place: string;
  name: string;
  code: string;
}

const BLOCK = /^```(?:js|ts|javascript|typescript)\b ?(\S*) ?(\S*)\n([^]*?)^```$/gm;

/** Whatever an example gets wrong, it reaches no other machine. */
const LOOPBACK_ONLY = `{
  const send = fetch;
  globalThis.fetch = (url, init) => {
    if (new URL(url).hostname !== '127.0.0.1') throw new Error('An example tried to reach ' + url);
    return send(url, init);
  };
}`;

/** `page` is in `docs`, or an absolute path. */
export function examplesIn(page: string): Example[] {
  const blocks = readFileSync(resolve(inPackage('docs'), page), 'utf8').matchAll(BLOCK);
  return [...blocks].map(([, place, name, code]) => ({ place, name, code }));
}

export function exampleNamed(page: string, name: string) {
  const example = examplesIn(page).find((it) => it.name === name);
  if (!example) throw new Error(`${page} has no example "${name}".`);
  return example;
}

/** Runs it as a module of its own, with `given` as its variables. Resolves to what it printed. */
export async function runInNode(example: Example, given: object, options = {}) {
  const module = [LOOPBACK_ONLY, declarationOf(given), example.code].join('\n');
  const args = ['--input-type=module', '--eval', module];
  const { stdout } = await promisify(execFile)(process.execPath, args, {
    cwd: inPackage(),
    timeout: 60_000,
    ...options,
  });
  const printed = stdout.split('\n').slice(0, -1);
  checkPrinted(example, printed);
  return printed;
}

/** Runs it in a Playwright page. Resolves to the values of its top-level constants. */
export async function runInPage(example: Example, given: object, page) {
  const declared = [...example.code.matchAll(/^const (?:\{ (.*?) \}|(\w+)) =/gm)];
  const { printed, values } = await page.evaluate(`(async () => {
    const printed = [];
    const console = { log: (value) => printed.push(String(value)) };
    ${declarationOf(given)}
    ${example.code}
    return { printed, values: { ${declared.map(([, many, one]) => many ?? one).join()} } };
  })()`);
  checkPrinted(example, printed);
  return values;
}

function declarationOf(given: object) {
  return `const { ${Object.keys(given).join()} } = ${JSON.stringify(given)};`;
}

/** In what an example promises, `…` stands for any text. */
function checkPrinted({ name, code }: Example, printed: string[]) {
  const promised = [...code.matchAll(/\/\/ → (.*)/g)].map(([, line]) => line).join('\n');
  const pattern = promised.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replaceAll('…', '.+');
  if (!new RegExp(`^${pattern}$`).test(printed.join('\n'))) {
    throw new Error(`"${name}" promises:\n${promised}\nbut printed:\n${printed.join('\n')}`);
  }
}
