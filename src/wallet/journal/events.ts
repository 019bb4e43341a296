/**
 * What the activity log and the notices store: facts, which `words.ts` puts into English. These
 * shapes are stored, so a member may be added, and none may change its meaning.
 */
import type { Amount, Currency } from '../../base/display/amounts.ts';
import type { Failure } from '../../base/errors.ts';
import type { NamedWrite, WriteDescription } from '../outbox/summary.ts';

export type ActivityEvent =
  /** Without `identityName`, the site sees its private identity. */
  | { kind: 'connected'; origin: string; did: string; identityName?: string }
  | { kind: 'signed-in'; origin: string; did: string }
  | { kind: 'disconnected'; origin: string }
  | { kind: 'received'; title: string; issuer: string; source?: string }
  | { kind: 'imported'; count: number; titles: string[]; hasOtherTitles: boolean }
  | { kind: 'shared'; title: string; verifier: string; claimPaths: (string | number)[][] }
  | { kind: 'issued'; title: string; subject: string; origin?: string }
  | {
      kind: 'written';
      write: WriteDescription;
      fee?: Fee;
      transactionId: string;
      blockId?: string;
    };

interface Fee {
  amount: Amount;
  currency: Currency;
}

export type WriteFate =
  'confirmed' | 'confirmed-after-all' | 'undone' | 'failed' | 'failed-in-part';

export type IdentityChange = 'gone' | 'deactivated' | 'document' | 'controllers';

export type News =
  /** `by` is absent for someone else's identity, which only others can change. */
  | { kind: 'identity-changed'; name: string; change: IdentityChange; by?: 'others' | 'unknown' }
  | { kind: 'identity-found' | 'proposal-waits'; name: string }
  | { kind: 'paid'; accountName: string; amount: Amount; currency: Currency; from: string }
  /** With `failure`, a credential that the wallet was waiting for will not come. */
  | { kind: 'issuance-ended'; title: string; issuer: string; failure?: Failure }
  | { kind: 'write-decided'; write: NamedWrite; fate: WriteFate; failure?: Failure };
