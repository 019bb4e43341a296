import { hasCode, TesseraError } from '../../../base/errors.ts';
import { unique } from '../../../base/lists.ts';
import type { Control, Proposal, ProposedAction } from '../../../did/control.ts';
import type { Did } from '../../../did/did.ts';
import { unpackDocument } from '../packed-document.ts';
import type { Chain } from './chain.ts';
import {
  configProposalFields,
  controllerCapFields,
  fieldsOf,
  type IdentityFields,
  identityFields,
  proposalFields,
  updateProposalFields,
} from './move-objects.ts';
import type { Epoch, LedgerObject } from './replies.ts';
import { findObject, IDENTITY_TYPE, isDeleted } from './resolution.ts';

export interface Identity {
  object: LedgerObject;
  fields: IdentityFields;
  /** The ControllerCap objects that count, in the order of `fields.did_doc.controllers`. */
  caps: (LedgerObject | undefined)[];
}

export async function loadIdentity(chain: Chain, did: Did): Promise<Identity> {
  const object = await findObject(chain, did);
  if (!chain.hasType(object, IDENTITY_TYPE)) {
    throw new TesseraError('unsupported', 'This DID has not been migrated from Stardust yet.', {
      did,
    });
  }
  const fields = fieldsOf(object, identityFields);
  const caps = await chain.node.objects(fields.did_doc.controllers.map(({ key }) => key));
  return { object, fields, caps };
}

export function controllersOf({ fields, caps }: Identity): Control {
  return {
    threshold: fields.did_doc.threshold,
    controllers: fields.did_doc.controllers.map(({ key, value }, index) => ({
      id: key,
      address: caps[index]?.owner?.AddressOwner,
      weight: value,
    })),
    proposals: [],
  };
}

export async function controlOf(chain: Chain, did: Did): Promise<Control> {
  const identity = await loadIdentity(chain, did);
  const proposalIds = identity.fields.did_doc.active_proposals;
  if (proposalIds.length === 0) return controllersOf(identity);

  const [objects, epoch] = await Promise.all([chain.node.objects(proposalIds), chain.node.epoch()]);
  const proposals = objects
    .filter((object) => object !== undefined)
    .map((object) => readProposal(chain, did, object, epoch));
  return { ...controllersOf(identity), proposals };
}

function readProposal(chain: Chain, did: Did, object: LedgerObject, now: Epoch): Proposal {
  const { votes, voters, expiration_epoch: lastEpoch } = fieldsOf(object, proposalFields);
  const proposal = { id: object.objectId, action: readAction(chain, did, object), votes, voters };
  if (lastEpoch === null) return { ...proposal, expired: false };

  const expiresAt = now.epochStartTimestampMs + (lastEpoch + 1 - now.epoch) * now.epochDurationMs;
  return { ...proposal, expiresAt, expired: lastEpoch < now.epoch };
}

function readAction(chain: Chain, did: Did, object: LedgerObject): ProposedAction {
  const isProposalOf = (action: string): boolean =>
    chain.network.packages.some((id) => object.content?.type.includes(`<${id}::${action}`));

  if (isProposalOf('config_proposal::Modify')) {
    const { action } = fieldsOf(object, configProposalFields);
    const change = {
      threshold: action.threshold ?? undefined,
      add: action.controllers_to_add.map(({ key, value }) => ({ address: key, weight: value })),
      remove: action.controllers_to_remove,
      reweigh: action.controllers_to_update.map(({ key, value }) => ({ id: key, weight: value })),
    };
    return { kind: 'changeControl', change };
  }
  if (!isProposalOf('update_value_proposal::UpdateValue')) return { kind: 'unknown' };

  const bytes = fieldsOf(object, updateProposalFields).action.new_value;
  if (bytes === null) return { kind: 'delete' };
  if (bytes.length === 0) return { kind: 'deactivate' };
  try {
    const { document, metadata } = unpackDocument(bytes, did);
    return metadata.deactivated ? { kind: 'deactivate' } : { kind: 'update', document };
  } catch (error) {
    if (hasCode(error, 'invalid-document', 'too-large')) return { kind: 'unknown' };
    throw error;
  }
}

/** A removed controller keeps its cap, so each cap is checked against its Identity's list. */
export async function didsControlledBy(chain: Chain, address: string): Promise<Did[]> {
  const capType = `${chain.oldestPackage}::controller::ControllerCap`;
  const caps = await chain.node.ownedObjects(address, [capType]);
  const capIds = new Set(caps.map((cap) => cap.objectId));
  const identityIds = unique(caps.map((cap) => fieldsOf(cap, controllerCapFields).controller_of));

  return (await chain.node.objects(identityIds)).flatMap((object) => {
    if (!object || !chain.hasType(object, IDENTITY_TYPE)) return [];
    const fields = fieldsOf(object, identityFields);
    const isMember = fields.did_doc.controllers.some(({ key }) => capIds.has(key));
    return isMember && !isDeleted(fields) ? [chain.didOf(object.objectId)] : [];
  });
}
