import type { Session } from '../execution/session.ts';

/** A public Move function, modelled in TypeScript. */
export interface MoveFunction {
  typeParameters?: number;
  /** Types, with `&` or `&mut ` in front of references. The TxContext is left out. */
  parameters: string[];
  returns?: string[];
  /** Gets arguments already checked against `parameters`. Several results come as an array. */
  run: (session: Session, ...args: never[]) => unknown;
}

/** Functions by `address::module::name`. */
export type MoveFunctions = Record<string, MoveFunction>;

export interface Parameter {
  passing: 'value' | 'reference' | 'mutable';
  type: string;
}

export function parseParameter(parameter: string): Parameter {
  if (parameter.startsWith('&mut ')) return { passing: 'mutable', type: parameter.slice(5) };
  if (parameter.startsWith('&')) return { passing: 'reference', type: parameter.slice(1) };
  return { passing: 'value', type: parameter };
}
