import type { Clock } from '../base/time.ts';
import type { VerifyContext } from '../credentials/core/format.ts';

/** Every address in these protocols is an outsider's, so `fetchOutside` is the only way out. */
export interface OpenIdContext extends VerifyContext {
  clock: Clock;
}
