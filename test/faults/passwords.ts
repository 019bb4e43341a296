import { hasCode } from '../../src/base/errors.ts';
import { MINUTE } from '../../src/base/time.ts';

/** Tries each password that was ever chosen, which leaves the wallet unlocked, and returns those that work. */
export async function unlockWithAny(world, wallet) {
  const working = [];
  for (const password of world.passwords) {
    // An interrupted attempt counts as a wrong one, and a few of those bring a wait.
    world.timeOffset += MINUTE;
    try {
      await wallet.unlock(password);
      working.push(password);
    } catch (error) {
      if (!hasCode(error, 'wrong-password')) throw error;
    }
  }
  return working;
}
