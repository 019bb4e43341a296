import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Network } from '../../src/index.ts';
import { type ChrysalisNode, startChrysalisNode } from './chrysalis/index.ts';
import { startDemoSite } from './demo/server.ts';
import { type EthrNode, startEthrNode } from './ethr/index.ts';
import { NotInstalledError } from './ethr/installed.ts';
import { type NovaNode, startNovaNode } from './nova/index.ts';
import { type IndexerOptions, type RebasedNode, startRebasedNode } from './rebased/index.ts';
import { type StardustNode, startStardustNode } from './stardust/index.ts';

export interface SandboxOptions {
  /**
   * The Rebased node's port. The next five go to the demo site, Chrysalis, the did:ethr chain,
   * Stardust and IOTA 2.0. With 0, each gets any free one.
   */
  port?: number;
  /** Without a folder, nothing outlasts the process. */
  stateFolder?: string;
  /** False leaves out the did:ethr chain. */
  ethr?: boolean;
  /** Makes the Rebased node answer as an indexer does. */
  indexer?: IndexerOptions;
}

export interface Sandbox {
  networks: Network[];
  demoUrl: string;
  rebased: RebasedNode;
  chrysalis: ChrysalisNode;
  stardust: StardustNode;
  nova: NovaNode;
  /** Absent if it was left out or is not installed. */
  ethr?: EthrNode;
  /** A sentence for each part that was wanted but is not installed. */
  warnings: string[];
  close(): Promise<void>;
}

/** The local nodes and the demo site, on loopback only. */
export async function startSandbox({
  port = 0,
  stateFolder,
  ethr: wantsEthr = true,
  indexer,
}: SandboxOptions = {}): Promise<Sandbox> {
  if (stateFolder) await mkdir(stateFolder, { recursive: true });
  const file = (name: string): string | undefined => stateFolder && join(stateFolder, name);
  const portAfter = (offset: number): number => (port === 0 ? 0 : port + offset);

  const started: { close(): Promise<void> }[] = [];
  const close = async (): Promise<void> => {
    await Promise.all(started.map((server) => server.close()));
  };

  try {
    const rebased = await startRebasedNode({ port, stateFile: file('rebased.json'), indexer });
    started.push(rebased);

    const chrysalis = await startChrysalisNode({
      port: portAfter(2),
      stateFile: file('chrysalis.jsonl'),
    });
    started.push(chrysalis);

    const warnings: string[] = [];
    let ethr: EthrNode | undefined;
    try {
      if (wantsEthr) ethr = await startEthrNode({ port: portAfter(3), stateFolder });
    } catch (error) {
      if (!(error instanceof NotInstalledError)) throw error;
      warnings.push(`The sandbox runs without a did:ethr chain. ${error.message}`);
    }
    if (ethr) started.push(ethr);

    const stardust = await startStardustNode({
      port: portAfter(4),
      stateFile: file('stardust.jsonl'),
    });
    started.push(stardust);

    const nova = await startNovaNode({ port: portAfter(5), stateFile: file('nova.jsonl') });
    started.push(nova);

    const networks = [rebased, chrysalis, ethr, stardust, nova].flatMap((it) => it?.network ?? []);
    const demo = await startDemoSite({
      port: portAfter(1),
      networks,
      keyFile: file('demo-key.json'),
    });
    started.push(demo);
    return {
      networks,
      demoUrl: demo.url,
      rebased,
      chrysalis,
      stardust,
      nova,
      ethr,
      warnings,
      close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}
