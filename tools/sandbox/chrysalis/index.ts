/** A local stand-in for a Chrysalis node, and for the coordinator that issues its milestones. */
import { setMaxListeners } from 'node:events';
import { FaultPlan, type Faults } from '../faults.ts';
import { listenOnLoopback } from '../http.ts';
import { serve } from '../services.ts';
import { appendToJournal, openJournal } from '../state-file.ts';
import { type Advice, JOURNAL_FORMAT } from './changes.ts';
import type { Settings } from './context.ts';
import { createRestService, type RestCall } from './routes.ts';
import { Tangle } from './tangle.ts';

export type { RestCall } from './routes.ts';

export interface ChrysalisNodeOptions {
  /** By default, any free port. */
  port?: number;
  /** Without one, the Tangle lives in memory only. */
  stateFile?: string;
}

/** The node's entry for a networks file. */
export interface ChrysalisNetwork {
  ledger: 'chrysalis';
  name: 'local';
  urls: [string];
}

export interface ChrysalisNode extends Settings {
  network: ChrysalisNetwork;
  /**
   * Issues a milestone and returns its index. It references the messages named, or else all that
   * are pending, solid and not marked `shouldReattach`; and with them their pending ancestors.
   */
  milestone(ids?: string[]): number;
  /** Sets what the message's metadata advises for as long as it is pending. */
  mark(id: string, advice: Advice): void;
  /** Forgets a message, and its place in its index. */
  prune(id: string): void;
  /** The latest requests, oldest first, including those that met a fault. */
  requests: RestCall[];
  /** Addressed by `RouteName`. Nothing is paged here: see `maxResults`. */
  faults: Omit<Faults, 'pageSize'>;
  close(): Promise<void>;
}

export async function startChrysalisNode({
  port,
  stateFile,
}: ChrysalisNodeOptions = {}): Promise<ChrysalisNode> {
  const closing = new AbortController();
  // Every delayed request listens for the end.
  setMaxListeners(0, closing.signal);

  const tangle = openTangle(stateFile, closing.signal);
  const settings: Settings = { autoConfirm: true, maxResults: 1000, remotePow: true };
  const faults = new FaultPlan();
  const requests: RestCall[] = [];
  const service = createRestService({ tangle, settings }, requests);
  const server = await listenOnLoopback(serve([service], faults, closing.signal), port);

  const controls: Omit<ChrysalisNode, keyof Settings> = {
    network: { ledger: 'chrysalis', name: 'local', urls: [server.url] },
    milestone: (ids) => tangle.milestone(ids),
    mark: (id, advice) => tangle.mark(id, advice),
    prune: (id) => tangle.prune(id),
    requests,
    faults: faults.controls,
    close: async () => {
      closing.abort();
      await server.close();
    },
  };
  // One object, so that the routes see a setting as soon as it is assigned.
  return Object.assign(settings, controls);
}

function openTangle(stateFile: string | undefined, closing: AbortSignal): Tangle {
  const past = stateFile === undefined ? [] : openJournal(stateFile, JOURNAL_FORMAT);
  return new Tangle(past, (change) => {
    // A request that outlives the node must not write into the file of its successor.
    if (stateFile !== undefined && !closing.aborted) appendToJournal(stateFile, change);
  });
}
