import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import * as v from 'valibot';
import { State } from './state.ts';

export type Migration = (state: unknown) => unknown;

/** Entry n turns format n + 1 into format n + 2. To change the format, append a step. */
const MIGRATIONS: readonly Migration[] = [];

const KIND = 'tessera-rebased-node';

const Envelope = v.object({
  kind: v.literal(KIND),
  format: v.pipe(v.number(), v.integer(), v.minValue(1)),
  state: v.unknown(),
});

export class StateFileError extends Error {
  override readonly name = 'StateFileError';
  readonly code: 'damaged' | 'newer';

  constructor(code: 'damaged' | 'newer', message: string) {
    super(message);
    this.code = code;
  }
}

/** Returns nothing when there is no file yet. */
export function readStateFile(path: string, migrations = MIGRATIONS): State | undefined {
  if (!existsSync(path)) return undefined;

  const envelope = parseOrRefuse(Envelope, parseJson(path), path);
  const newestFormat = migrations.length + 1;
  if (envelope.format > newestFormat) {
    throw new StateFileError(
      'newer',
      `${path} has format ${envelope.format}, but this version of Tessera reads up to ` +
        `format ${newestFormat}. Upgrade Tessera, or move the file away to start a new ledger.`,
    );
  }

  const migrated = migrations
    .slice(envelope.format - 1)
    .reduce((state, migrate) => migrate(state), envelope.state);
  return parseOrRefuse(State, migrated, path);
}

/** A crash leaves either the old file or the new one, never a part of one. */
export function writeStateFile(path: string, state: State): void {
  const text = JSON.stringify({ kind: KIND, format: MIGRATIONS.length + 1, state });
  const draft = `${path}.${process.pid}.tmp`;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(draft, text, { mode: 0o600, flush: true });
  renameSync(draft, path);
}

function parseJson(path: string): unknown {
  const text = readFileSync(path, 'utf8');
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
