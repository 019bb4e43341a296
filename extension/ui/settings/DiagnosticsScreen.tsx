import { CircleDashed, RefreshCw, Server, ServerOff } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { count } from '../../../src/base/display/text.ts';
import type { MetricName } from '../../../src/wallet/core/monitor.ts';
import type { Diagnostics, NetworkHealth } from '../../../src/wallet/diagnostics/report.ts';
import { Button, IconButton } from '../components/Button.tsx';
import { Loaded, Problem } from '../components/feedback.tsx';
import { SaveButton } from '../components/files.tsx';
import { LEDGERS } from '../components/ledgers.ts';
import { Fact, Facts, Row, Rows } from '../components/rows.tsx';
import { Screen, Section } from '../components/Screen.tsx';
import { Quoted, RawData } from '../components/text.tsx';
import { timeAgo } from '../components/time.ts';
import { call } from '../state/client.ts';
import { useAction } from '../state/use-action.ts';
import { useQuery } from '../state/use-query.ts';

type Samples = Diagnostics['samples'];

const SLOWEST_SHOWN = 8;

export function DiagnosticsScreen(): ReactNode {
  const query = useQuery('diagnostics.read', {});
  const footer = query.data && (
    <SaveButton label="Export for Prometheus" name="tessera-metrics.txt" text={query.data.text} />
  );
  return (
    <Screen
      title="Diagnostics"
      back="/settings"
      actions={<IconButton icon={RefreshCw} label="Refresh" to={query.reload} />}
      footer={footer}
    >
      <p className="lead">
        Counted on this computer since the browser started, and sent nowhere. The export names no
        identity, site, claim or node.
      </p>
      <Loaded query={query}>
        {({ samples, networks, text }) => (
          <>
            <Totals samples={samples} />
            {networks.map((network) => (
              <Nodes key={network.id} network={network} onChecked={query.reload} />
            ))}
            <SlowestTasks samples={samples} />
            <RawData label="Every figure" value={text} />
          </>
        )}
      </Loaded>
    </Screen>
  );
}

function Totals({ samples }: { samples: Samples }): ReactNode {
  function total(name: MetricName, labels: Record<string, string> = {}): number {
    return samples
      .filter((it) => it.name === name)
      .filter((it) => Object.entries(labels).every(([key, value]) => it.labels[key] === value))
      .reduce((sum, sample) => sum + (sample.count ?? sample.value), 0);
  }
  const withFailures = (name: MetricName): string =>
    `${total(name)}, of which ${total(name, { outcome: 'failed' })} failed`;
  const hits = (cache: string): string =>
    `${total('tessera_cache_lookups_total', { cache, result: 'hit' })} of ` +
    count(total('tessera_cache_lookups_total', { cache }), 'look-up');

  return (
    <Facts>
      <Fact label="Writes under way">{total('tessera_outbox_depth')}</Fact>
      <Fact label="Tasks">{withFailures('tessera_task_seconds')}</Fact>
      <Fact label="Node requests">{withFailures('tessera_node_request_seconds')}</Fact>
      <Fact label="DID cache hits">{hits('chain-state')}</Fact>
      <Fact label="Status list hits">{hits('status-list')}</Fact>
      <Fact label="Worker starts">{total('tessera_worker_starts_total')}</Fact>
    </Facts>
  );
}

function Nodes({
  network,
  onChecked,
}: {
  network: NetworkHealth;
  onChecked: () => void;
}): ReactNode {
  const { id, name, ledger, nodes } = network;
  const [problems, setProblems] = useState<(string | null)[]>([]);
  const { run, pending, error } = useAction();

  async function check(): Promise<void> {
    setProblems(await call('diagnostics.checkNodes', { id }));
    onChecked();
  }

  const action = (
    <Button small tone="quiet" pending={pending} onClick={() => run(check)}>
      Check
    </Button>
  );
  return (
    <Section title={`${name} · ${LEDGERS[ledger].name}`} action={action}>
      <Rows>
        {nodes.map((node, index) => (
          <NodeRow key={index} {...node} problem={problems[index] ?? undefined} />
        ))}
      </Rows>
      <Problem error={error} />
    </Section>
  );
}

function NodeRow(props: NetworkHealth['nodes'][number] & { problem?: string }): ReactNode {
  const { host, contact, problem } = props;
  if (!contact) {
    return (
      <Row icon={CircleDashed} title={host}>
        Not contacted
      </Row>
    );
  }

  const { isUp, status, milliseconds, at } = contact;
  const isSound = isUp && !problem;
  const failure = status === undefined ? 'Did not answer' : `Answered with HTTP ${status}`;
  const latest = isUp ? `Answered in ${Math.ceil(milliseconds)} ms` : failure;
  return (
    <Row icon={isSound ? Server : ServerOff} tone={isSound ? 'good' : 'bad'} title={host}>
      <Quoted>{problem ?? `${latest}, ${timeAgo(at)}`}</Quoted>
    </Row>
  );
}

function SlowestTasks({ samples }: { samples: Samples }): ReactNode {
  const tasks = samples
    .filter(({ name, labels }) => name === 'tessera_task_seconds' && labels.outcome === 'ok')
    .map(({ labels, value, count: times = 1 }) => ({
      task: labels.task,
      times,
      mean: value / times,
    }))
    .sort((a, b) => b.mean - a.mean);
  return (
    <Section title="Slowest tasks">
      <Facts>
        {tasks.slice(0, SLOWEST_SHOWN).map(({ task, times, mean }) => (
          <Fact key={task} label={task}>
            {Math.ceil(mean * 1000)} ms, {count(times, 'time')}
          </Fact>
        ))}
      </Facts>
    </Section>
  );
}
