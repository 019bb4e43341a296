/** Keeps the chain on disk. anvil's own `--state` writes in place, so a crash could ruin the file. */
import * as v from 'valibot';
import { readSnapshot, StateFileError, type StateFormat, writeSnapshot } from '../state-file.ts';
import type { Rpc } from './anvil.ts';

/** The state is anvil's dump: gzip, in hex. */
const FORMAT: StateFormat<string> = {
  kind: 'tessera-ethr-chain',
  schema: v.pipe(v.string(), v.startsWith('0x1f8b')),
  migrations: [],
};

/** Writes if there is a new block, or if told of a change that made none. */
export type Save = (changed?: boolean) => Promise<void>;

export async function restoreChain(rpc: Rpc, path: string): Promise<Save> {
  const dump = readSnapshot(path, FORMAT);
  if (dump !== undefined && !(await rpc('anvil_loadState', [dump]).catch(() => false))) {
    throw new StateFileError(
      'damaged',
      `${path} is damaged: anvil cannot load it. Restore it, or move it away to start a new ledger.`,
    );
  }

  let savedHead = await rpc('eth_blockNumber');
  async function write(changed: boolean): Promise<void> {
    const head = await rpc('eth_blockNumber');
    if (head === savedHead && !changed) return;
    writeSnapshot(path, FORMAT, await rpc<string>('anvil_dumpState'));
    savedHead = head;
  }

  // One at a time, so that an older dump never replaces a newer one.
  let last = Promise.resolve();
  return (changed = false) => (last = last.catch(() => undefined).then(() => write(changed)));
}
