import { Check, Network } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { count } from '../../../src/base/display/text.ts';
import type { Search } from '../../../src/wallet/backup/recovery.ts';
import type { LedgerInfo } from '../../../src/wallet/identities/method-info.ts';
import { Button } from '../components/Button.tsx';
import { Loaded } from '../components/feedback.tsx';
import { networkInWords } from '../components/ledgers.ts';
import { Row, Rows } from '../components/rows.tsx';
import { Screen } from '../components/Screen.tsx';
import { call } from '../state/client.ts';
import { useAction } from '../state/use-action.ts';
import { useQuery } from '../state/use-query.ts';

export function RecoveryScreen(): ReactNode {
  const networks = useQuery('networks.ledgers', {});
  return (
    <Screen title="Find my identities" back="/settings">
      <p className="lead">
        Your phrase has brought back the identity that each site knows. Search the networks that you
        have used for your accounts and your public identities.
      </p>
      <Loaded query={networks}>
        {(all) => (
          <Rows>
            {all.map((network) => (
              <NetworkSearch key={network.id} network={network} />
            ))}
          </Rows>
        )}
      </Loaded>
      <p className="hint">
        No search finds a website identity or a did:jwk: look up its DID under Identities. A did:key
        may need your backup file.
      </p>
    </Screen>
  );
}

function NetworkSearch({ network }: { network: LedgerInfo }): ReactNode {
  const [search, setSearch] = useState<Search>();
  const { run, pending, error } = useAction();
  const isDone = search !== undefined && search.next >= search.end;

  /** After a failure, it goes on from where it was. */
  async function searchOn(): Promise<void> {
    let state = search;
    do {
      state = await call('recovery.step', { networkId: network.id, search: state });
      setSearch(state);
    } while (state.next < state.end);
  }

  const button = (
    <Button small pending={pending} onClick={() => run(searchOn)}>
      {error ? 'Try again' : 'Search'}
    </Button>
  );
  return (
    <Row
      icon={isDone ? Check : Network}
      tone={isDone ? 'good' : undefined}
      title={networkInWords(network)}
      trailing={!isDone && button}
    >
      {pending && <progress value={search?.next ?? 0} max={search?.end ?? 1} aria-label="Search" />}
      {isDone && `Found ${count(search.found.length, 'identity', 'identities')}.`}
      {error && <span role="alert">{error.message}</span>}
    </Row>
  );
}
