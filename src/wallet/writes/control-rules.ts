import { TesseraError } from '../../base/errors.ts';
import {
  type Control,
  controlAfter,
  type ControlChange,
  type Controller,
  totalWeight,
} from '../../did/control.ts';
import type { Funds } from '../../did/ledger.ts';
import type { Account } from '../core/accounts.ts';

/** Refuses a change that makes no sense, or that would leave the DID beyond anyone's reach. */
export function checkedChange(control: Control, typed: ControlChange, funds: Funds): ControlChange {
  const add = typed.add.map((added) => ({ ...added, address: funds.parseAddress(added.address) }));
  const threshold = typed.threshold === control.threshold ? undefined : typed.threshold;
  const change = { ...typed, add, threshold };

  const named = [...change.remove, ...change.reweigh.map(({ id }) => id)];
  if (named.some((id) => !control.controllers.some((controller) => controller.id === id))) {
    throw new TesseraError('conflict', 'The controllers have changed. Look at them again.');
  }
  if (threshold === undefined && named.length + add.length === 0) throw invalid('Nothing changed.');

  const after = controlAfter(control, change);
  const holders = ({ controllers }: Control, { address, role }: (typeof add)[number]): number =>
    controllers.filter((it) => it.address === address && it.role === role).length;
  if (add.some((added) => added.role && holders(control, added) > 0)) {
    throw invalid('That address has this role already.');
  }
  if (add.some((added) => holders(after, added) > 1)) {
    throw invalid('That address is already a controller. Change its weight instead.');
  }
  if (after.controllers.length === 0) throw invalid('An identity needs at least one controller.');

  const total = totalWeight(after.controllers);
  if (after.threshold > total) {
    throw invalid(
      `A change would need ${after.threshold} votes, and there would be only ${total}.`,
    );
  }
  return change;
}

/** The wallet's account with the most weight, among the controllers that are eligible. */
export function strongestAccount(
  control: Control,
  accounts: Account[],
  eligible: (controller: Controller) => boolean,
): Account | undefined {
  return control.controllers
    .filter(eligible)
    .sort((a, b) => b.weight - a.weight)
    .flatMap(({ address }) => accounts.filter((account) => account.address === address))[0];
}

function invalid(message: string): TesseraError {
  return new TesseraError('invalid-input', message);
}
