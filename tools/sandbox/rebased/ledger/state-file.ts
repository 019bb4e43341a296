import { readSnapshot, type StateFormat, writeSnapshot } from '../../state-file.ts';
import { State } from './state.ts';

const FORMAT: StateFormat<State> = { kind: 'tessera-rebased-node', schema: State, migrations: [] };

/** Returns nothing when there is no file yet. */
export function readStateFile(path: string, migrations = FORMAT.migrations): State | undefined {
  return readSnapshot(path, { ...FORMAT, migrations });
}

export function writeStateFile(path: string, state: State): void {
  writeSnapshot(path, FORMAT, state);
}
