import { TesseraError } from '../../base/errors.ts';
import type { ControlChange } from '../../did/control.ts';
import { parseAddress, ZERO_ADDRESS } from './accounts.ts';

/** The one address that a change puts in the place of `owner`. */
export function heirIn(change: ControlChange, owner: string): string {
  const { add, remove, reweigh, threshold = 1 } = change;
  const [added] = add;
  const replaces = remove.length === 1 && remove[0]?.toLowerCase() === owner.toLowerCase();
  if (!added || add.length > 1 || !replaces || reweigh.length > 0 || threshold !== 1) {
    throw new TesseraError(
      'invalid-update',
      'A did:ethr has exactly one controller. Name one address to replace the present one.',
    );
  }

  const heir = parseAddress(added.address);
  if (heir === ZERO_ADDRESS) {
    throw new TesseraError(
      'invalid-update',
      'Handing control to the zero address would deactivate the DID for good.',
    );
  }
  if (heir.toLowerCase() === owner.toLowerCase()) {
    throw new TesseraError('invalid-update', 'That address already controls this DID.');
  }
  return heir;
}
