import * as v from 'valibot';
import { type ErrorCode, TesseraError } from './errors.ts';

/** Checks outside data against a schema. The error names the first field that is wrong. */
export function parseWith<Schema extends v.GenericSchema>(
  schema: Schema,
  input: unknown,
  code: ErrorCode,
  what: string,
): v.InferOutput<Schema> {
  const result = v.safeParse(schema, input, { abortEarly: true });
  if (result.success) return result.output;

  const [issue] = result.issues;
  const path = v.getDotPath(issue);
  const message = `${what} is not valid: ${describeIssue(issue, path)}.`;
  throw new TesseraError(code, message, path ? { path } : {});
}

const MAX_DETAIL_LENGTH = 200;

function describeIssue(issue: v.BaseIssue<unknown>, path: string | null): string {
  if (path && issue.input === undefined) return `"${path}" is missing`;
  if (path && issue.expected === 'never') return `"${path}" is not a known field`;

  const detail = issue.message.replace(/^Invalid type: /, '').slice(0, MAX_DETAIL_LENGTH);
  const sentence = detail.charAt(0).toLowerCase() + detail.slice(1);
  return path ? `at "${path}", ${sentence}` : sentence;
}

export function textSchema(maxLength: number): v.GenericSchema<string> {
  return v.pipe(
    v.string(),
    v.nonEmpty('Expected some text'),
    v.maxLength(maxLength, `Expected at most ${maxLength} characters`),
  );
}

/** In either case. `pattern` is for the lower one, in which the text comes out. */
export function hexText(pattern: RegExp, expected: string): v.GenericSchema<string> {
  return v.pipe(v.string(), v.toLowerCase(), v.regex(pattern, `Expected ${expected}`));
}

export const base64Schema = v.pipe(v.string(), v.base64());
