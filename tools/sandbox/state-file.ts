/** A node's state on disk: as one snapshot, or as a journal that only grows. */
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import * as v from 'valibot';

export type Migration = (content: unknown) => unknown;

/** Describes a snapshot's state, or each entry of a journal. */
export interface StateFormat<Content> {
  kind: string;
  schema: v.GenericSchema<unknown, Content>;
  /** Entry n turns format n + 1 into format n + 2. To change the format, append a step. */
  migrations: readonly Migration[];
}

export class StateFileError extends Error {
  override readonly name = 'StateFileError';
  readonly code: 'damaged' | 'newer';

  constructor(code: 'damaged' | 'newer', message: string) {
    super(message);
    this.code = code;
  }
}

/** Returns nothing when there is no file yet. */
export function readSnapshot<State>(path: string, format: StateFormat<State>): State | undefined {
  if (!existsSync(path)) return undefined;

  const envelope = parseJson(readFileSync(path, 'utf8'), path);
  const steps = migrationsFor(envelope, format, path);
  return upgrade((envelope as { state?: unknown }).state, steps, format, path);
}

export function writeSnapshot<State>(path: string, format: StateFormat<State>, state: State): void {
  replaceFile(path, JSON.stringify({ ...headerOf(format), state }));
}

/** A header line, then a line for each entry. Returns the entries, and readies the file for more. */
export function openJournal<Entry>(path: string, format: StateFormat<Entry>): Entry[] {
  if (!existsSync(path)) replaceFile(path, toLine(headerOf(format)));

  const [header = '', ...lines] = readFileSync(path, 'utf8').split('\n');
  const steps = migrationsFor(parseJson(header, path), format, path);
  // What follows the last line break is a write that a crash cut short, and was never answered.
  const unfinished = lines.pop();
  const entries = lines.map((line) => upgrade(parseJson(line, path), steps, format, path));

  if (unfinished !== '' || steps.length > 0) {
    replaceFile(path, [headerOf(format), ...entries].map(toLine).join(''));
  }
  return entries;
}

export function appendToJournal(path: string, entry: unknown): void {
  appendFileSync(path, toLine(entry));
}

function toLine(value: unknown): string {
  return `${JSON.stringify(value)}\n`;
}

function headerOf({ kind, migrations }: StateFormat<unknown>): { kind: string; format: number } {
  return { kind, format: migrations.length + 1 };
}

/** The steps that a file with this header lacks. */
function migrationsFor(header: unknown, format: StateFormat<unknown>, path: string): Migration[] {
  const Header = v.object({
    kind: v.literal(format.kind),
    format: v.pipe(v.number(), v.integer(), v.minValue(1)),
  });
  const found = parseOrRefuse(Header, header, path).format;
  const newest = headerOf(format).format;
  if (found > newest) {
    throw new StateFileError(
      'newer',
      `${path} has format ${found}, but this version of Tessera reads up to ` +
        `format ${newest}. Upgrade Tessera, or move the file away to start a new ledger.`,
    );
  }
  return format.migrations.slice(found - 1);
}

function upgrade<Content>(
  content: unknown,
  steps: Migration[],
  { schema }: StateFormat<Content>,
  path: string,
): Content {
  return parseOrRefuse(
    schema,
    steps.reduce((older, migrate) => migrate(older), content),
    path,
  );
}

/** A crash leaves either the old file or the new one, never a part of one. */
function replaceFile(path: string, text: string): void {
  const draft = `${path}.${process.pid}.tmp`;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(draft, text, { mode: 0o600, flush: true });
  renameSync(draft, path);
}

function parseJson(text: string, path: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw damaged(path, 'it is not JSON');
  }
}

function parseOrRefuse<T>(schema: v.GenericSchema<unknown, T>, input: unknown, path: string): T {
  const result = v.safeParse(schema, input, { abortEarly: true });
  if (result.success) return result.output;
  throw damaged(path, `${v.getDotPath(result.issues[0]) ?? 'its content'} is missing or invalid`);
}

function damaged(path: string, reason: string): StateFileError {
  return new StateFileError(
    'damaged',
    `${path} is damaged: ${reason}. Restore it, or move it away to start a new ledger.`,
  );
}
