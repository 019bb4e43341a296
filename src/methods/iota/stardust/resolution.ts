import { asList } from '../../../base/json.ts';
import { unique } from '../../../base/lists.ts';
import type { Control } from '../../../did/control.ts';
import type { Did } from '../../../did/did.ts';
import type { DocumentMetadata } from '../../../did/document.ts';
import type { Resolved } from '../../../did/method.ts';
import { formatIotaDid, parseIotaDid } from '../iota-did.ts';
import { isPackedDocument, type Published, unpackDocument } from '../packed-document.ts';
import { toBech32 } from '../utxo/addresses.ts';
import { fromHex } from '../utxo/codec.ts';
import { aliasIdOf, type AliasOutput, aliasOutputSchema } from './codec.ts';
import type { StardustNodes } from './nodes.ts';

export function readAlias(asked: Did, output: AliasOutput): Resolved {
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

export function roleAddressesOf(network: string, output: AliasOutput): DocumentMetadata {
  const [stateController, governor] = output.unlockConditions;
  return {
    governorAddress: toBech32(network, governor.address),
    stateControllerAddress: toBech32(network, stateController.address),
  };
}

export function controlIn(metadata: DocumentMetadata): Control {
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
