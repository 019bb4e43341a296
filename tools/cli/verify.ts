import { parseArgs } from 'node:util';
import { parseJson } from '../../src/base/json.ts';
import { soleItemIn } from '../../src/credentials/text.ts';
import { unreadable } from '../../src/credentials/verify.ts';
import { type Jwk, type Outcome, type Report, verify } from '../../src/index.ts';
import { type Command, printJson, readText, resolverFrom, soleArgument } from './command.ts';

const EXIT_STATUS: Record<Outcome, number> = { valid: 0, invalid: 1, unknown: 3 };

export const run: Command = async (args) => {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      networks: { type: 'string' },
      at: { type: 'string' },
      audience: { type: 'string' },
      nonce: { type: 'string' },
      'issuer-key': { type: 'string' },
    },
  });
  const { at, audience, nonce, 'issuer-key': keyFile } = values;
  const text = await readText(soleArgument(positionals, 'file, or - for standard input'));
  const resolver = await resolverFrom(values.networks);
  const issuerKey = keyFile === undefined ? undefined : await readKey(keyFile);

  const report = await withItemIn(text, (item) =>
    verify(item, { resolver, at, audience, nonce, issuerKey }),
  );
  printJson(report);
  return EXIT_STATUS[report.verdict];
};

async function readKey(path: string): Promise<Jwk> {
  return parseJson((await readText(path)).trim(), 'invalid-input', 'The issuer key') as Jwk;
}

async function withItemIn(
  text: string,
  check: (item: unknown) => Promise<Report>,
): Promise<Report> {
  let item: unknown;
  try {
    item = soleItemIn(text);
  } catch (error) {
    return unreadable(error);
  }
  return check(item);
}
