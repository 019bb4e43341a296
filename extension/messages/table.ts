import * as v from 'valibot';

/**
 * - `anyone`: any trusted site, answered without the person.
 * - `approval`: any trusted site, once the person approves in the wallet's window.
 * - `connected`: as `approval`, but only a connected site may ask.
 * - `wallet-ui`: only the wallet's own pages.
 */
export type Access = 'anyone' | 'approval' | 'connected' | 'wallet-ui';

export interface RequestSpec<Rule extends Access, Params extends v.GenericSchema, Result> {
  access: Rule;
  params: Params;
  /** Never set: it only carries the type. */
  result?: Result;
}

export type AnyRequest = RequestSpec<Access, v.GenericSchema, unknown>;
export type InputOf<Spec extends AnyRequest> = v.InferInput<Spec['params']>;
export type ParamsOf<Spec extends AnyRequest> = v.InferOutput<Spec['params']>;
export type ResultOf<Spec extends AnyRequest> =
  Spec extends RequestSpec<Access, v.GenericSchema, infer Result> ? Result : never;

/** Declares a message once. Its types, its validation and its routing all follow from this. */
export function request<Rule extends Access, Entries extends v.ObjectEntries>(
  access: Rule,
  entries: Entries,
): { returns<Result = void>(): RequestSpec<Rule, v.ObjectSchema<Entries, string>, Result> } {
  return { returns: () => ({ access, params: v.object(entries, 'Expected an object') }) };
}

/** Own keys only: a page must not reach `constructor` or `__proto__`. */
export function isListed<Table extends object>(table: Table, name: unknown): name is keyof Table {
  return typeof name === 'string' && Object.hasOwn(table, name);
}
