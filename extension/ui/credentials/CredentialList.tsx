import { BadgeCheck, Download, FilePlus2, ScanQrCode, SearchX, ShieldCheck } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { Link } from 'wouter';
import type { CredentialCard, Standing } from '../../../src/wallet/credentials/cards.ts';
import { useLongWork } from '../app/surface.ts';
import { Button, IconButton } from '../components/Button.tsx';
import { Empty, Loaded, Problem } from '../components/feedback.tsx';
import { SearchField } from '../components/fields.tsx';
import { saveFile } from '../components/files.tsx';
import { Screen } from '../components/Screen.tsx';
import { asText } from '../components/text.tsx';
import { call, callQuietly } from '../state/client.ts';
import { useAction } from '../state/use-action.ts';
import { useQuery } from '../state/use-query.ts';
import { Awaited } from './Awaited.tsx';
import { Card } from './Card.tsx';

const FILTERS: Record<string, Standing[] | undefined> = {
  All: undefined,
  Valid: ['valid', 'expiring'],
  'Not valid': ['expired', 'not-yet-valid', 'revoked', 'suspended', 'invalid'],
  Unchecked: ['unknown'],
};

const PAGE = 50;

export function CredentialList(): ReactNode {
  const [search, setSearch] = useState('');
  const [filter, setFilter] = useState('All');
  const credentials = useQuery('credentials.list', { search });
  const openLongWork = useLongWork();
  const exporting = useAction();
  useEffect(() => callQuietly('credentials.recheckStale', {}), []);

  const isEmpty = credentials.data?.length === 0 && search === '' && !credentials.loading;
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
          {(cards) => (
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
              <Cards
                cards={cards.filter((card) => FILTERS[filter]?.includes(card.standing) ?? true)}
              />
            </>
          )}
        </Loaded>
      )}
    </Screen>
  );
}

function Cards({ cards }: { cards: CredentialCard[] }): ReactNode {
  const [shown, setShown] = useState(PAGE);
  if (cards.length === 0) return <Empty icon={SearchX} title="Nothing matches" />;
  return (
    <>
      <ul className="cards">
        {cards.slice(0, shown).map((card) => (
          <li key={card.id}>
            <Link href={`/credentials/${card.id}`}>
              <Card card={card} />
            </Link>
          </li>
        ))}
      </ul>
      {cards.length > shown && <Button onClick={() => setShown(shown + PAGE)}>Show more</Button>}
    </>
  );
}
