import * as v from 'valibot';
import type { FaultPlan } from '../../faults.ts';
import type { Ledger } from '../ledger/ledger.ts';
import { INVALID_PARAMS, RpcError } from './errors.ts';

export interface Context {
  ledger: Ledger;
  faults: FaultPlan;
}

export type Method = (context: Context, params: unknown[]) => unknown;
export type Methods = Record<string, Method>;

/** Declares a method by the schemas of its positional parameters. */
export function method<const Schemas extends v.TupleItems>(
  schemas: Schemas,
  answer: (context: Context, params: v.InferOutput<v.TupleSchema<Schemas, undefined>>) => unknown,
): Method {
  const schema = v.tuple(schemas);
  return (context, params) => {
    const parsed = v.safeParse(schema, params);
    if (!parsed.success) {
      throw new RpcError(INVALID_PARAMS, 'Invalid params', v.summarize(parsed.issues));
    }
    return answer(context, parsed.output);
  };
}
