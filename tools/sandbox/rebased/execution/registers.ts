import type { Parameter } from '../contracts/move-function.ts';
import { isPure, isResource } from '../move/abilities.ts';
import { decodeExactly } from '../move/codec.ts';
import { argumentFailure, ExecutionFailure } from '../move/failure.ts';
import { COIN } from '../move/types.ts';
import type { CheckedInputs } from './inputs.ts';
import type { Session } from './session.ts';
import type { Argument } from './transaction.ts';

export interface Typed {
  type: string;
  value: unknown;
}

interface Slot extends Typed {
  readOnly?: boolean;
  moved?: boolean;
}

/** The values that commands pass to one another, under Move's rules for moving and borrowing. */
export class Registers {
  readonly #gas: Slot;
  /** A string is a pure input. It has no type of its own and is decoded anew at each use. */
  readonly #inputs: (Slot | string)[];
  readonly #results: Slot[][] = [];
  readonly #borrowed = new Map<Slot, Parameter['passing']>();

  constructor(session: Session, inputs: CheckedInputs) {
    this.#gas = { type: COIN, value: session.gasCoin };
    this.#inputs = inputs.values.map((input) => {
      if (typeof input === 'string') return input;
      const { type, value } = session.open(input.object);
      return { type, value, readOnly: !input.mutable };
    });
  }

  /** `position` is the argument's place in its command, which a failure reports. */
  read(argument: Argument, position: number, { passing, type }: Parameter): unknown {
    const slot = this.#find(argument, position);
    if (typeof slot === 'string') return decodePure(slot, type, position);
    if (slot === this.#gas && passing === 'value') {
      throw argumentFailure(position, 'InvalidGasCoinUsage');
    }

    this.#use(slot, passing, position);
    if (slot.type !== type) throw argumentFailure(position, 'TypeMismatch');
    return isResource(type) ? slot.value : structuredClone(slot.value);
  }

  /** Takes a value of any type. This is the only way to move the gas coin. */
  take(argument: Argument, position: number): Typed {
    const slot = this.#find(argument, position);
    if (typeof slot === 'string') throw argumentFailure(position, 'TypeMismatch');
    this.#use(slot, 'value', position);
    return slot;
  }

  finishCommand(results: Typed[]): void {
    this.#results.push(results);
    this.#borrowed.clear();
  }

  /** This is what makes a hot potato hot. */
  requireResourcesUsed(): void {
    for (const [command, results] of this.#results.entries()) {
      const unused = results.findIndex((slot) => !slot.moved && isResource(slot.type));
      if (unused >= 0) {
        throw new ExecutionFailure(
          `UnusedValueWithoutDrop { result_idx: ${command}, secondary_idx: ${unused} }`,
        );
      }
    }
  }

  #use(slot: Slot, passing: Parameter['passing'], position: number): void {
    if (!isResource(slot.type)) return;

    const earlier = this.#borrowed.get(slot);
    const conflicts = earlier === 'mutable' || (earlier === 'reference' && passing !== 'reference');
    if (slot.moved || conflicts) throw argumentFailure(position, 'InvalidValueUsage');
    if (slot.readOnly && passing !== 'reference') {
      const kind = passing === 'value' ? 'InvalidObjectByValue' : 'InvalidObjectByMutRef';
      throw argumentFailure(position, kind);
    }

    if (passing === 'value') slot.moved = true;
    else this.#borrowed.set(slot, passing);
  }

  #find(argument: Argument, position: number): Slot | string {
    const fail = (kind: string): never => {
      throw argumentFailure(position, kind);
    };
    if (argument.$kind === 'GasCoin') return this.#gas;
    if (argument.$kind === 'Input') {
      return this.#inputs[argument.Input] ?? fail(`IndexOutOfBounds { idx: ${argument.Input} }`);
    }

    const [command, index] =
      argument.$kind === 'Result' ? [argument.Result, 0] : argument.NestedResult;
    const results = this.#results[command] ?? fail(`IndexOutOfBounds { idx: ${command} }`);
    if (argument.$kind === 'Result' && results.length !== 1) {
      fail(`InvalidResultArity { result_idx: ${command} }`);
    }
    return (
      results[index] ??
      fail(`SecondaryIndexOutOfBounds { result_idx: ${command}, secondary_idx: ${index} }`)
    );
  }
}

function decodePure(contents: string, type: string, position: number): unknown {
  if (!isPure(type)) throw argumentFailure(position, 'InvalidUsageOfPureArg');
  const decoded = decodeExactly(type, contents);
  if (!decoded) throw argumentFailure(position, 'InvalidBCSBytes');
  return decoded.value;
}
