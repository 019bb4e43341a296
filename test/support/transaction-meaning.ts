import { bcs } from '@iota/iota-sdk/bcs';
import { normalizeStructTag } from '@iota/iota-sdk/utils';

const VALUE_BUILDERS = ['option', 'utils'];

/**
 * What a Rebased transaction does, whatever the order and the sharing of its inputs: its calls in
 * order, each with its arguments written out. A result stands as the call that made it.
 */
export function meaningOf(transactionBytes: string) {
  const { kind, sender } = bcs.TransactionData.fromBase64(transactionBytes).V1;
  const { inputs, commands } = kind.ProgrammableTransaction;

  const argument = (it) => {
    if (it.$kind === 'Input') return inputs[it.Input];
    if (it.$kind === 'Result') return call(commands[it.Result]);
    return { part: it.NestedResult[1], of: call(commands[it.NestedResult[0]]) };
  };
  const call = ({ MoveCall }) => ({
    target: `${MoveCall.package}::${MoveCall.module}::${MoveCall.function}`,
    types: MoveCall.typeArguments.map((type) =>
      type.includes('::') ? normalizeStructTag(type) : type,
    ),
    arguments: MoveCall.arguments.map(argument),
  });

  const effects = commands.filter(({ MoveCall }) => !VALUE_BUILDERS.includes(MoveCall.module));
  return { sender, calls: effects.map(call) };
}
