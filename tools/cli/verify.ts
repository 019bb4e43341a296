import { parseArgs } from 'node:util';
import { parseJson } from '../../src/base/json.ts';
import { FORMATS } from '../../src/credentials/formats/index.ts';
import { verifyText } from '../../src/credentials/verification/verify.ts';
import { type Jwk, type Outcome, verify } from '../../src/index.ts';
import {
  type Command,
  printJson,
  readText,
  RESOLVER_OPTIONS,
  resolverFrom,
  soleArgument,
} from './command.ts';

const EXIT_STATUS: Record<Outcome, number> = { valid: 0, invalid: 1, unknown: 3 };

export const run: Command = async (args) => {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      ...RESOLVER_OPTIONS,
      'trust-anchor': { type: 'string', multiple: true },
      at: { type: 'string' },
      audience: { type: 'string' },
      nonce: { type: 'string' },
      'issuer-key': { type: 'string' },
    },
  });
  const { at, audience, nonce, 'issuer-key': keyFile } = values;
  const file = soleArgument(positionals, 'file, or - for standard input');
  const text = await readText(file, (bytes) => FORMATS.decodeFile(bytes));
  const resolver = await resolverFrom(values);
  const issuerKey = keyFile === undefined ? undefined : await readKey(keyFile);
  const trustAnchors = (await Promise.all((values['trust-anchor'] ?? []).map(readAnchors))).flat();

  // To `verify`, an option that is named but undefined is not one that is left out.
  const challenge = {
    ...(audience !== undefined && { audience }),
    ...(nonce !== undefined && { nonce }),
  };
  const report = await verifyText(text, FORMATS, (item) =>
    verify(item, { resolver, at, issuerKey, trustAnchors, ...challenge }),
  );
  printJson(report);
  return EXIT_STATUS[report.verdict];
};

async function readKey(path: string): Promise<Jwk> {
  return parseJson((await readText(path)).trim(), 'invalid-input', 'The issuer key') as Jwk;
}

async function readAnchors(path: string): Promise<string[]> {
  const { readCertificates } = await import('../../src/credentials/x509/index.ts');
  return (await readCertificates(await readText(path))).map(({ pem }) => pem);
}
