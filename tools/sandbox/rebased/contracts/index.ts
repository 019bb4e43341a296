import { COLLECTION_FUNCTIONS } from './collections.ts';
import { CONFIG_FUNCTIONS } from './config-change.ts';
import { CONTROLLER_FUNCTIONS } from './controller.ts';
import { CREATION_FUNCTIONS } from './creation.ts';
import { DOCUMENT_FUNCTIONS } from './document-change.ts';
import { MEMBERSHIP_FUNCTIONS } from './membership.ts';
import type { MoveFunction } from './move-function.ts';
import { PROPOSAL_FUNCTIONS } from './proposals.ts';

export const MOVE_FUNCTIONS: ReadonlyMap<string, MoveFunction> = new Map(
  Object.entries({
    ...COLLECTION_FUNCTIONS,
    ...CONFIG_FUNCTIONS,
    ...CONTROLLER_FUNCTIONS,
    ...CREATION_FUNCTIONS,
    ...DOCUMENT_FUNCTIONS,
    ...MEMBERSHIP_FUNCTIONS,
    ...PROPOSAL_FUNCTIONS,
  }),
);
