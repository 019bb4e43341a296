import type { Encoded } from '../../credentials/core/format.ts';
import type { StoredKey } from '../../keys/storage.ts';
import type {
  Access,
  Offer,
  OfferedCredential,
  PendingSignIn,
} from '../../openid/issuance/types.ts';
import { collection } from '../../vault/records.ts';
import { titleOf } from '../credentials/records.ts';

/** An offer that is being taken up. Each step is stored, since most can be taken only once. */
export interface Issuance {
  id: string;
  offer: Offer;
  /** The site on which the offer was found. */
  site?: string;
  startedAt: number;
  dpopKey: StoredKey;
  signIn?: PendingSignIn;
  access?: Access;
  /** By configuration id. */
  progress: Record<string, Progress | undefined>;
}

export type Progress =
  | { state: 'deferred'; transactionId: string; nextAt: number }
  | { state: 'delivered'; credentials: Encoded[] }
  | { state: 'done' };

export const ISSUANCES = collection<Issuance>('issuances');

export function titleOfOffered({ display, types }: OfferedCredential): string {
  return titleOf({ name: display.name, types });
}

export function wanted({ credentials }: Offer): OfferedCredential[] {
  return credentials.filter(({ unsupported }) => unsupported === undefined);
}

export function isUnderWay(
  { progress }: Issuance,
  { configurationId }: OfferedCredential,
): boolean {
  const state = progress[configurationId]?.state;
  return state === 'deferred' || state === 'delivered';
}
