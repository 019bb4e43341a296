/** Changing an Identity's controllers, their weights and the threshold. */
import type { Session } from '../execution/session.ts';
import { abort, checkedU64 } from '../move/failure.ts';
import { ID, MODIFY, option, vecMap } from '../move/types.ts';
import type { Identity, Modify, Token, Weights } from '../move/values.ts';
import { abortIdentity, abortMulticontroller } from './aborts.ts';
import { removeWeight, totalWeight, weightOf } from './collections.ts';
import { addControllers, requireReachable } from './membership.ts';
import type { MoveFunctions } from './move-function.ts';
import { announce, IDENTITY_AND_TOKEN, propose, takePassed } from './proposals.ts';

const PROPOSE_MODIFY = 'pkg::config_proposal::propose_modify';
const UNKNOWN_CAP = 0;
const INVALID_THRESHOLD = 1;

function totalWeightAfter(controllers: Weights, change: Modify): bigint {
  const newWeightOf = (capId: string): bigint => {
    const oldWeight = weightOf(controllers, capId) ?? abort(PROPOSE_MODIFY, UNKNOWN_CAP);
    return weightOf(change.controllers_to_update, capId) ?? oldWeight;
  };
  for (const { key } of change.controllers_to_update.contents) newWeightOf(key);

  let total = totalWeight(change.controllers_to_add);
  for (const { key } of controllers.contents) total += newWeightOf(key);
  for (const capId of change.controllers_to_remove) total -= newWeightOf(capId);
  return checkedU64(total);
}

function proposeChange(
  session: Session,
  identity: Identity,
  token: Token,
  expiration: bigint | null,
  threshold: bigint | null,
  toAdd: Weights,
  toRemove: string[],
  toUpdate: Weights,
): string | null {
  if (identity.deleted) abortIdentity('propose_config_change', 'deleted');
  const change: Modify = {
    // "Unchanged" is pinned to today's value, whatever happens before the proposal is executed.
    threshold: threshold ?? identity.did_doc.threshold,
    controllers_to_add: toAdd,
    controllers_to_remove: toRemove,
    controllers_to_update: toUpdate,
  };
  const newTotal = totalWeightAfter(identity.did_doc.controllers, change);
  if (change.threshold === 0n || change.threshold > newTotal) {
    abort(PROPOSE_MODIFY, INVALID_THRESHOLD);
  }
  return propose(session, identity, token, {
    actionType: MODIFY,
    action: change,
    expiration,
    execute: (id) => executeChange(session, identity, token, id),
  });
}

function executeChange(session: Session, identity: Identity, token: Token, id: string): void {
  if (identity.deleted) abortIdentity('execute_config_change', 'deleted');
  const multi = identity.did_doc;
  const change = takePassed(session, identity, token, MODIFY, id) as Modify;

  // The threshold goes first and so meets the old total: 1-of-1 to 2-of-2 takes two changes.
  requireReachable(change.threshold, multi);
  multi.threshold = change.threshold;

  for (const { key, value } of change.controllers_to_update.contents) {
    const entry = multi.controllers.contents.find((controller) => controller.key === key);
    if (!entry) abortMulticontroller('set_voting_power', 'invalidController');
    entry.value = value;
  }
  addControllers(session, multi, change.controllers_to_add, false);
  for (const capId of change.controllers_to_remove) removeWeight(multi.controllers, capId);

  announce(session, identity, token, { proposal: id, executed: true });
}

export const CONFIG_FUNCTIONS: MoveFunctions = {
  'pkg::identity::propose_config_change': {
    parameters: [
      ...IDENTITY_AND_TOKEN,
      option('u64'),
      option('u64'),
      vecMap('address', 'u64'),
      `vector<${ID}>`,
      vecMap(ID, 'u64'),
    ],
    returns: [option(ID)],
    run: proposeChange,
  },
  'pkg::identity::execute_config_change': {
    parameters: [...IDENTITY_AND_TOKEN, ID],
    run: executeChange,
  },
};
