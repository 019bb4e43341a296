import * as v from 'valibot';
import { asList, sameJson } from '../../../base/json.ts';
import { unique } from '../../../base/lists.ts';
import { SECOND, toTimestamp } from '../../../base/time.ts';
import type { Control } from '../../../did/control.ts';
import type { Did } from '../../../did/did.ts';
import type { DocumentMetadata } from '../../../did/document.ts';
import type { History, Resolved, Version, VersionQuery } from '../../../did/method.ts';
import { asksForVersion, contentOfVersion } from '../../versions.ts';
import { formatIotaDid, parseIotaDid } from '../iota-did.ts';
import { noSuchVersion } from '../node-errors.ts';
import { isPackedDocument, type Published, unpackDocument } from '../packed-document.ts';
import { toBech32 } from '../utxo/addresses.ts';
import { fromHex, idSchema, inputFor, outputIdOf } from '../utxo/codec.ts';
import { aliasIdOf, type AliasOutput, aliasOutputSchema, UNASSIGNED_ID } from './codec.ts';
import type { Alias, StardustNodes } from './nodes.ts';

const inputSchema = v.object({
  transactionId: idSchema(32),
  transactionOutputIndex: v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(127)),
});

const includedBlockSchema = v.object({
  payload: v.object({ essence: v.object({ inputs: v.array(inputSchema) }) }),
});

const MAX_VERSIONS = 10_000;

export async function resolve(
  nodes: StardustNodes,
  did: Did,
  version: VersionQuery = {},
): Promise<Resolved> {
  if (asksForVersion(version)) return resolveVersion(nodes, did, version);
  return readAlias(did, (await nodes.aliasOf(did)).output);
}

export async function historyOf(nodes: StardustNodes, did: Did): Promise<History> {
  const states: Alias[] = [];
  for await (const alias of newestFirst(nodes, did)) states.unshift(alias);

  const versions = states.map((alias, index) => versionOf(did, alias, states[index - 1]));
  return { versions, partial: states[0]?.output.aliasId !== UNASSIGNED_ID };
}

async function resolveVersion(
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

function readAlias(asked: Did, output: AliasOutput): Resolved {
  const parsed = parseIotaDid(asked);
  const { network } = parsed;
  const did = formatIotaDid(parsed);

  const bytes = fromHex(output.stateMetadata);
  const { document, metadata }: Published =
    bytes.length > 0
      ? unpackDocument(bytes, did)
      : { document: { id: did }, metadata: { deactivated: true } };

  const [{ address: stateController }] = output.unlockConditions;
  if ('aliasId' in stateController) {
    const itsDid = formatIotaDid({ network, objectId: stateController.aliasId });
    const controllers = unique([...asList(document.controller), itsDid]);
    document.controller = controllers.length > 1 ? controllers : itsDid;
  }

  return {
    document,
    metadata: { ...metadata, ...roleAddressesOf(network, output) },
    position: { versionId: String(output.stateIndex) },
  };
}

function roleAddressesOf(network: string, output: AliasOutput): DocumentMetadata {
  const [stateController, governor] = output.unlockConditions;
  return {
    governorAddress: toBech32(network, governor.address),
    stateControllerAddress: toBech32(network, stateController.address),
  };
}

export async function controlOf(
  nodes: StardustNodes,
  did: Did,
  current?: Resolved,
): Promise<Control> {
  // Not by resolving: a governor must be able to act on a DID whose document is garbled.
  const metadata =
    current?.metadata ?? roleAddressesOf(nodes.network.name, (await nodes.aliasOf(did)).output);
  const controllers = (['stateController', 'governor'] as const).map((role) => {
    return { id: role, role, address: String(metadata[`${role}Address`]), weight: 1 };
  });
  return { threshold: 1, controllers, proposals: [] };
}

export async function didsControlledBy(nodes: StardustNodes, address: string): Promise<Did[]> {
  const ids = await Promise.all([
    nodes.outputIds('alias', { stateController: address }),
    nodes.outputIds('alias', { governor: address }),
  ]);
  const aliases = await nodes.unspent(unique(ids.flat()), aliasOutputSchema);
  return aliases
    .filter(({ output }) => looksLikeDid(output))
    .map(({ outputId, output }) =>
      formatIotaDid({ network: nodes.network.name, objectId: aliasIdOf(outputId, output) }),
    );
}

/** Aliases have other uses too. An emptied one may be a deactivated DID, and a minter is not. */
function looksLikeDid({ stateMetadata, stateIndex, foundryCounter }: AliasOutput): boolean {
  const bytes = fromHex(stateMetadata);
  return bytes.length > 0 ? isPackedDocument(bytes) : stateIndex > 0 && foundryCounter === 0;
}
