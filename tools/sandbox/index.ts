import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Network } from '../../src/index.ts';
import { type ChrysalisNode, startChrysalisNode } from './chrysalis/index.ts';
import { startDemoSite } from './demo/server.ts';
import { type RebasedNode, startRebasedNode } from './rebased/index.ts';

export interface SandboxOptions {
  /**
   * The Rebased node's port. The demo site takes the next, and the Chrysalis node the one after.
   * With 0, each gets any free one.
   */
  port?: number;
  /** Without a folder, nothing outlasts the process. */
  stateFolder?: string;
}

export interface Sandbox {
  networks: Network[];
  demoUrl: string;
  rebased: RebasedNode;
  chrysalis: ChrysalisNode;
  close(): Promise<void>;
}

/** The local nodes and the demo site, on loopback only. */
export async function startSandbox({
  port = 0,
  stateFolder,
}: SandboxOptions = {}): Promise<Sandbox> {
  if (stateFolder) await mkdir(stateFolder, { recursive: true });
  const file = (name: string): string | undefined => stateFolder && join(stateFolder, name);
  const portAfter = (offset: number): number => (port === 0 ? 0 : port + offset);

  const started: { close(): Promise<void> }[] = [];
  const close = async (): Promise<void> => {
    await Promise.all(started.map((server) => server.close()));
  };

  try {
    const rebased = await startRebasedNode({ port, stateFile: file('rebased.json') });
    started.push(rebased);

    const chrysalis = await startChrysalisNode({
      port: portAfter(2),
      stateFile: file('chrysalis.jsonl'),
    });
    started.push(chrysalis);

    const networks = [rebased.network, chrysalis.network];
    const demo = await startDemoSite({
      port: portAfter(1),
      networks,
      keyFile: file('demo-key.json'),
    });
    started.push(demo);
    return { networks, demoUrl: demo.url, rebased, chrysalis, close };
  } catch (error) {
    await close();
    throw error;
  }
}
