import type { Failure } from '../../../base/errors.ts';

type Code = number | null | undefined;

const SPENT = 'The transaction’s funds have already been spent.';
const LOST_RACE = 'Another transaction spent the same funds at the same moment.';
const UNBALANCED = 'The amounts that go in and come out are not equal.';
const BAD_SIGNATURE = 'The transaction is not signed by the owner of the funds.';
const TIMELOCK = 'The transaction uses funds that are still locked until a later time.';
const TOKENS = 'The transaction’s native tokens do not add up.';
const DEPOSIT = 'The transaction does not pay back a deposit that came with the funds.';
const BAD_UNLOCK =
  'One of the transaction’s inputs is unlocked in a way that the ledger does not allow.';
const SENDER = 'The transaction names a sender who has not signed it.';
const TOO_EARLY = 'The transaction is dated earlier than the funds that it spends.';
const MANA = 'The transaction’s mana does not add up.';
const BAD_COMMITMENT = 'The transaction refers to a slot commitment that it may not use.';
const BAD_CREDIT = 'The transaction refers to block issuance credit that it may not use.';
const BAD_REWARD = 'The transaction refers to a reward that it may not claim.';
const OTHER = 'The transaction breaks one of the ledger’s rules, and the node does not say which.';

const withoutCapability = (act: string): string =>
  `The transaction ${act} without declaring that it may.`;

const DRAFT_BLOCK: Partial<Record<number, string>> = {
  1: 'The block is too old to be issued.',
  2: 'The block builds on a block that is too old.',
  3: 'The block builds on a block that the node does not have.',
  4: 'The block builds on an invalid block.',
  5: 'The ledger does not know the issuer account.',
  6: 'The block has a protocol version that the network does not use.',
  7: 'The node could not work out the block’s mana cost.',
  8: 'The block offers too little mana.',
  9: 'The issuer account is in debt, or has expired.',
  10: 'The block is not signed by a key of the issuer account.',
  11: 'The network was congested, and dropped the block.',
  12: 'What the block carries is not valid.',
  255: 'The block is invalid, and the node does not say why.',
};

const DRAFT_TRANSACTION: Partial<Record<number, string>> = {
  1: SPENT,
  2: LOST_RACE,
  3: 'The transaction uses funds that the ledger does not know.',
  4: 'The transaction is not a well-formed transaction.',
  5: UNBALANCED,
  6: BAD_SIGNATURE,
  7: TIMELOCK,
  8: TOKENS,
  9: DEPOSIT,
  10: BAD_UNLOCK,
  11: SENDER,
  12: 'The transaction changes an account, anchor, foundry or NFT in a way that the ledger does not allow.',
  13: TOO_EARLY,
  14: MANA,
  15: BAD_CREDIT,
  16: BAD_REWARD,
  17: BAD_COMMITMENT,
  18: 'The transaction claims a staking reward for an account that does not stake.',
  19: 'The transaction’s staking reward cannot be claimed.',
  20: 'The transaction’s delegation reward cannot be claimed.',
  21: withoutCapability('burns native tokens'),
  22: withoutCapability('burns mana'),
  23: withoutCapability('destroys an account'),
  24: withoutCapability('destroys an anchor'),
  25: withoutCapability('destroys a foundry'),
  26: withoutCapability('destroys an NFT'),
  255: OTHER,
};

/** By first code. A sentence also covers the codes up to the next, which are finer cases of it. */
const FINAL_TRANSACTION: [number, string][] = [
  [1, LOST_RACE],
  [2, 'The transaction’s block was lost before the network had accepted it.'],
  [3, SPENT],
  [4, TOO_EARLY],
  [5, BAD_SIGNATURE],
  [6, BAD_UNLOCK],
  [9, BAD_COMMITMENT],
  [10, BAD_CREDIT],
  [11, BAD_REWARD],
  [12, 'The node could not work out the transaction’s reward.'],
  [14, UNBALANCED],
  [15, MANA],
  [18, TOKENS],
  [19, 'The transaction mints or melts tokens against the rules of their foundry.'],
  [24, 'Too few of the owners of shared funds have signed the transaction.'],
  [26, SENDER],
  [27, 'The transaction names an issuer who has not signed it.'],
  [28, 'The transaction breaks the rules of staking.'],
  [35, 'The transaction breaks the rules for an account that issues blocks.'],
  [40, 'The transaction uses an account that is locked, because it is in debt.'],
  [41, TIMELOCK],
  [43, 'The transaction uses funds with an expiry date, which do not belong to it at this time.'],
  [45, DEPOSIT],
  [46, 'The transaction creates or changes an account, anchor, foundry or NFT against the rules.'],
  [55, 'The transaction breaks the rules of delegation.'],
  [64, withoutCapability('burns native tokens')],
  [65, withoutCapability('burns mana')],
  [66, withoutCapability('destroys an account')],
  [67, withoutCapability('destroys an anchor')],
  [68, withoutCapability('destroys a foundry')],
  [69, withoutCapability('destroys an NFT')],
  [70, OTHER],
];

export function draftBlockFailure(code: Code): Failure {
  return failure(DRAFT_BLOCK[code ?? 255], code);
}

export function draftTransactionFailure(code: Code): Failure {
  return failure(DRAFT_TRANSACTION[code ?? 255], code);
}

export function transactionFailure(code: Code): Failure {
  return failure(FINAL_TRANSACTION.findLast(([first]) => first <= (code ?? 255))?.[1], code);
}

function failure(cause: string | undefined, code: Code): Failure {
  const said =
    cause ?? `The ledger refused the transaction for an unknown reason (${String(code)}).`;
  const lostRace = cause === SPENT || cause === LOST_RACE;
  return { code: lostRace ? 'conflict' : 'rejected', message: `${said} Nothing was spent.` };
}
