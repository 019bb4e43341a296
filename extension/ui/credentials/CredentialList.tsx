import {
  BadgeCheck,
  Download,
  FilePlus2,
  Hourglass,
  ScanQrCode,
  SearchX,
  ShieldCheck,
  X,
} from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { Link } from 'wouter';
import type { Standing } from '../../../src/wallet/credentials/cards.ts';
import type { Listing } from '../../../src/wallet/credentials/listing.ts';
import { IconButton } from '../components/Button.tsx';
import { Callout, Empty, Loaded, Problem } from '../components/feedback.tsx';
import { SearchField, useDebounced } from '../components/fields.tsx';
import { saveFile } from '../components/files.tsx';
import { VirtualList } from '../components/LongList.tsx';
import { Screen } from '../components/Screen.tsx';
import { asText, Quoted } from '../components/text.tsx';
import { call, callQuietly } from '../state/client.ts';
import { useLongWork } from '../state/surface.ts';
import { useAction } from '../state/use-action.ts';
import { useQuery } from '../state/use-query.ts';
import { Card } from './Card.tsx';

const FILTERS: Record<string, Standing[] | undefined> = {
  All: undefined,
  Valid: ['valid', 'expiring'],
  'Not valid': ['expired', 'not-yet-valid', 'revoked', 'suspended', 'invalid'],
  Unchecked: ['unknown'],
};

/** The list is fetched in stretches of two steps, so that scrolling seldom meets a gap. */
const STEP = 20;
const CARD_HEIGHT = 124;

export function CredentialList(): ReactNode {
  const [search, setSearch] = useState('');
  const [filter, setFilter] = useState('All');
  const [step, setStep] = useState(0);
  const sought = useDebounced(search);
  const credentials = useQuery('credentials.list', {
    search: sought,
    standings: FILTERS[filter],
    offset: step * STEP,
    limit: 2 * STEP,
  });
  const openLongWork = useLongWork();
  const exporting = useAction();
  useEffect(() => callQuietly('credentials.recheckStale', {}), []);

  const isWhole = search === '' && sought === '' && filter === 'All';
  const isEmpty = credentials.data?.total === 0 && isWhole && !credentials.loading;
  const exportAll = async (): Promise<void> =>
    saveFile('credentials.json', asText(await call('credentials.export', {})));
  const actions = (
    <>
      <IconButton icon={ScanQrCode} label="Scan or paste a link" to="/credentials/open-link" />
      <IconButton
        icon={ShieldCheck}
        label="Verify"
        to={() => openLongWork('/credentials/verify')}
      />
      {!isEmpty && (
        <IconButton icon={Download} label="Export all" to={() => exporting.run(exportAll)} />
      )}
      <IconButton icon={FilePlus2} label="Import" to={() => openLongWork('/credentials/import')} />
    </>
  );

  return (
    <Screen title="Credentials" actions={actions}>
      <Problem error={exporting.error} />
      <Awaited />
      {isEmpty ? (
        <Empty icon={BadgeCheck} title="No credentials yet">
          A credential is a signed statement about you, such as a membership or a diploma. When a
          site offers you one, it is kept here.
        </Empty>
      ) : (
        <Loaded query={credentials}>
          {(listing) => (
            <>
              <div className="search-row">
                <SearchField label="Search" value={search} onChange={setSearch} />
                <select
                  aria-label="Show"
                  value={filter}
                  onChange={({ target }) => setFilter(target.value)}
                >
                  {Object.keys(FILTERS).map((name) => (
                    <option key={name}>{name}</option>
                  ))}
                </select>
              </div>
              <Cards listing={listing} onFirst={(index) => setStep(Math.floor(index / STEP))} />
            </>
          )}
        </Loaded>
      )}
    </Screen>
  );
}

function Cards(props: { listing: Listing; onFirst: (index: number) => void }): ReactNode {
  const { cards, offset, total } = props.listing;
  if (total === 0) return <Empty icon={SearchX} title="Nothing matches" />;
  return (
    <VirtualList
      className="cards"
      label="Credentials"
      count={total}
      estimate={CARD_HEIGHT}
      onFirst={props.onFirst}
    >
      {(index) => {
        const card = cards[index - offset];
        if (!card) return <div className="card-to-come" />;
        return (
          <Link href={`/credentials/${card.id}`}>
            <Card card={card} />
          </Link>
        );
      }}
    </VirtualList>
  );
}

/** Credentials that their issuers have promised for later. */
function Awaited(): ReactNode {
  const awaited = useQuery('credentials.awaited', {}).data ?? [];
  return awaited.map(({ id, title, host }, index) => (
    <Callout
      key={index}
      icon={Hourglass}
      action={
        <IconButton
          icon={X}
          label="Stop waiting"
          to={() => callQuietly('credentials.stopWaiting', { id })}
        />
      }
    >
      <Quoted>{`“${title}”`}</Quoted> is not ready yet. Tessera keeps asking {host} for it.
    </Callout>
  ));
}
