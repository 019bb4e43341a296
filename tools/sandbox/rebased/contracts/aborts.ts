/** The Identity package's abort codes, for the two modules whose rules span several files. */
import { abort } from '../move/failure.ts';

const IDENTITY_CODES = { notADidDocument: 0, invalidThreshold: 2, noControllers: 3, deleted: 6 };

const MULTICONTROLLER_CODES = {
  invalidController: 0,
  alreadyVoted: 1,
  tooFewVotes: 2,
  invalidThreshold: 3,
  expired: 4,
  cannotDelete: 7,
};

export function abortIdentity(inFunction: string, reason: keyof typeof IDENTITY_CODES): never {
  abort(`pkg::identity::${inFunction}`, IDENTITY_CODES[reason]);
}

export function abortMulticontroller(
  inFunction: string,
  reason: keyof typeof MULTICONTROLLER_CODES,
): never {
  abort(`pkg::multicontroller::${inFunction}`, MULTICONTROLLER_CODES[reason]);
}
