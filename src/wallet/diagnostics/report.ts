import { hostOf } from '../../base/display/text.ts';
import { Metrics, type Sample } from '../../base/metrics.ts';
import { askForHealth } from '../../methods/health.ts';
import { type Network, networkIdOf } from '../../methods/networks.ts';
import type { Context } from '../core/context.ts';
import { pendingWrites } from '../outbox/records.ts';
import { type Contact, FAMILIES, isUp, type MetricName } from '../core/monitor.ts';

export interface NetworkHealth extends Pick<Network, 'name' | 'ledger'> {
  id: string;
  nodes: { host: string; contact?: Contact & { isUp: boolean } }[];
}

export interface Diagnostics {
  samples: Sample<MetricName>[];
  /** The samples in Prometheus's text format. It names no network or node. */
  text: string;
  networks: NetworkHealth[];
}

/** Contacts no node. */
export async function diagnosticsOf({ monitor, networks, vault }: Context): Promise<Diagnostics> {
  const { samples, contacts } = await monitor.save();
  const metrics = new Metrics(FAMILIES);
  for (const sample of samples) metrics.add(sample);
  const depth = (await pendingWrites(vault)).length;
  metrics.add({ name: 'tessera_outbox_depth', labels: {}, value: depth });

  const healths = (await networks.list()).map((network, networkIndex) => {
    const { name, ledger } = network;
    const nodes = network.urls.map((url, nodeIndex) => {
      const known = contacts[url];
      const contact = known && { ...known, isUp: isUp(known) };
      const labels = { ledger, network: String(networkIndex + 1), node: String(nodeIndex + 1) };
      if (contact) metrics.add({ name: 'tessera_node_up', labels, value: Number(contact.isUp) });
      return { host: hostOf(url), contact };
    });
    return { id: networkIdOf(network), name, ledger, nodes };
  });
  return { samples: metrics.samples(), text: metrics.asText(), networks: healths };
}

/** For each of the network's nodes, in order: what is wrong with it, or null. */
export async function checkNodes(context: Context, id: string): Promise<(string | null)[]> {
  const listed = await context.networks.list();
  const network = listed.find((it) => networkIdOf(it) === id);
  const fetch = context.monitor.watching(listed, context.fetch);
  return Promise.all(network?.urls.map((url) => askForHealth(network, url, fetch)) ?? []);
}
