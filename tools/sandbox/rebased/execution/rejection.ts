/** A transaction refused before execution. It costs nothing and leaves no trace. */
export class Rejection extends Error {
  readonly stage: 'decoding' | 'signatures' | 'inputs';

  constructor(stage: Rejection['stage'], message: string) {
    super(message);
    this.stage = stage;
  }
}

export function rejectInput(reason: string): never {
  throw new Rejection('inputs', reason);
}
