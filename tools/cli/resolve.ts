import { parseArgs } from 'node:util';
import {
  type Command,
  printJson,
  RESOLVER_OPTIONS,
  resolverFrom,
  soleArgument,
} from './command.ts';

export const run: Command = async (args) => {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      ...RESOLVER_OPTIONS,
      history: { type: 'boolean' },
      'version-id': { type: 'string' },
      'version-time': { type: 'string' },
    },
  });
  const did = soleArgument(positionals, 'DID').trim();
  const resolver = await resolverFrom(values);

  const result = await resolver.resolve(did, {
    ...(values['version-id'] !== undefined && { versionId: values['version-id'] }),
    ...(values['version-time'] !== undefined && { versionTime: values['version-time'] }),
  });
  if (!values.history) {
    printJson(result);
    return result.didDocument ? 0 : 1;
  }

  const { history, didResolutionMetadata } = await resolver.history(did.split('?')[0] ?? did);
  printJson({ ...result, history, ...(!history && { historyMetadata: didResolutionMetadata }) });
  return result.didDocument && didResolutionMetadata.error !== 'unreachable' ? 0 : 1;
};
