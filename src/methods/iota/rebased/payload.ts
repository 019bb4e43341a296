import type { Failure } from '../../../base/errors.ts';
import type { JsonObject } from '../../../base/json.ts';
import type { Effects } from './replies.ts';

// What the outbox stores of a write, so these shapes are part of the vault's format.

export type Purpose = 'create' | 'change' | 'payment';

export interface Payload extends JsonObject {
  bytes: string;
  signature: string;
  purpose: Purpose;
  proposes: boolean;
  reservation?: { id: number; expiresAt: number };
}

export interface Progress {
  /** As execution returned them. A gas station tells them once only. */
  effects?: Effects;
  /** The write will not run after `at`, but may have run before. */
  refusal?: { failure: Failure; at: number };
}
