import * as v from 'valibot';
import { sameJson } from '../../../base/json.ts';
import { SECOND, toTimestamp } from '../../../base/time.ts';
import type { Did } from '../../../did/did.ts';
import type { History, Resolved, Version, VersionQuery } from '../../../did/method.ts';
import { contentOfVersion } from '../../versions.ts';
import { noSuchVersion } from '../node-errors.ts';
import { idSchema, inputFor, outputIdOf } from '../utxo/codec.ts';
import { aliasIdOf, aliasOutputSchema, UNASSIGNED_ID } from './codec.ts';
import type { Alias, StardustNodes } from './nodes.ts';
import { readAlias } from './resolution.ts';

const inputSchema = v.object({
  transactionId: idSchema(32),
  transactionOutputIndex: v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(127)),
});

const includedBlockSchema = v.object({
  payload: v.object({ essence: v.object({ inputs: v.array(inputSchema) }) }),
});

const MAX_VERSIONS = 10_000;

export async function historyOf(nodes: StardustNodes, did: Did): Promise<History> {
  const states: Alias[] = [];
  for await (const alias of newestFirst(nodes, did)) states.unshift(alias);

  const versions = states.map((alias, index) => versionOf(did, alias, states[index - 1]));
  return { versions, partial: states[0]?.output.aliasId !== UNASSIGNED_ID };
}

export async function resolveVersion(
  nodes: StardustNodes,
  did: Did,
  { versionId, versionTime = 0 }: VersionQuery,
): Promise<Resolved> {
  for await (const { output, bookedAt } of newestFirst(nodes, did)) {
    const matches =
      versionId === undefined
        ? bookedAt * SECOND <= versionTime
        : versionId === String(output.stateIndex);
    if (matches) return readAlias(did, output);

    const mayBeEarlier = versionId === undefined || Number(versionId) < output.stateIndex;
    if (!mayBeEarlier || output.aliasId === UNASSIGNED_ID) throw noSuchVersion(did, false);
  }
  throw noSuchVersion(did, true);
}

/** Each state names the transaction that made it, whose inputs hold the state before. */
async function* newestFirst(nodes: StardustNodes, did: Did): AsyncGenerator<Alias> {
  let alias: Alias | undefined = await nodes.aliasOf(did);
  for (let count = 0; alias && count < MAX_VERSIONS; count++) {
    yield alias;
    alias = await predecessorOf(nodes, alias);
  }
}

async function predecessorOf(nodes: StardustNodes, alias: Alias): Promise<Alias | undefined> {
  const { aliasId } = alias.output;
  if (aliasId === UNASSIGNED_ID) return undefined;

  const path = `transactions/${inputFor(alias.outputId).transactionId}/included-block`;
  const block = await nodes.find(path, includedBlockSchema);
  for (const { transactionId, transactionOutputIndex } of block?.payload.essence.inputs ?? []) {
    const outputId = outputIdOf(transactionId, transactionOutputIndex);
    const consumed = await nodes.output(outputId, aliasOutputSchema);
    if (consumed && aliasIdOf(outputId, consumed.output) === aliasId) return consumed;
  }
  return undefined;
}

function versionOf(did: Did, { outputId, output, bookedAt }: Alias, previous?: Alias): Version {
  const controllersBefore = (previous?.output ?? output).unlockConditions;
  const facts = {
    versionId: String(output.stateIndex),
    time: toTimestamp(bookedAt * SECOND),
    transactionId: inputFor(outputId).transactionId,
    controlChanged: !sameJson(controllersBefore, output.unlockConditions),
  };
  return { ...facts, ...contentOfVersion(() => readAlias(did, output)) };
}
