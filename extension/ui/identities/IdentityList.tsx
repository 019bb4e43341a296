import { Fingerprint, Lock, Plus, Search } from 'lucide-react';
import type { ReactNode } from 'react';
import { count } from '../../../src/base/display/text.ts';
import type { IdentitySummary } from '../../../src/wallet/identities/views.ts';
import { IconButton, LinkButton } from '../components/Button.tsx';
import { Emblem } from '../components/Emblem.tsx';
import { Badge, Empty, Loaded } from '../components/feedback.tsx';
import { methodInWords } from '../components/ledgers.ts';
import { LongList } from '../components/LongList.tsx';
import { RowContent } from '../components/rows.tsx';
import { Screen, Section } from '../components/Screen.tsx';
import { Safety } from '../security/Safety.tsx';
import { callQuietly } from '../state/client.ts';
import { useQuery } from '../state/use-query.ts';
import { UndecidedWrites } from '../writes/UndecidedWrites.tsx';
import { Notices } from './Notices.tsx';

export function IdentityList(): ReactNode {
  const identities = useQuery('identities.list', {});
  const actions = (
    <>
      <IconButton icon={Search} label="Look up a DID" to="/identities/look-up" />
      <IconButton icon={Plus} label="New identity" to="/identities/new" />
      <IconButton icon={Lock} label="Lock" to={() => callQuietly('wallet.lock', {})} />
    </>
  );

  return (
    <Screen title="Identities" actions={actions}>
      <Safety />
      <UndecidedWrites />
      <Notices />
      <Loaded query={identities}>
        {(all) => {
          const own = all.filter(({ watched }) => !watched);
          const watched = all.filter((identity) => identity.watched);
          return (
            <>
              {own.length > 0 ? <IdentityRows label="Yours" identities={own} /> : <NoIdentities />}
              {watched.length > 0 && (
                <Section title="Watching">
                  <IdentityRows label="Watched" identities={watched} />
                </Section>
              )}
            </>
          );
        }}
      </Loaded>
    </Screen>
  );
}

function NoIdentities(): ReactNode {
  const action = (
    <LinkButton href="/identities/new" tone="primary" icon={Plus}>
      Create an identity
    </LinkButton>
  );
  return (
    <Empty icon={Fingerprint} title="You are ready to sign in" action={action}>
      Each site gets a private identity of its own. Create one here when you want to be known as the
      same person in several places.
    </Empty>
  );
}

function IdentityRows({
  label,
  identities,
}: {
  label: string;
  identities: IdentitySummary[];
}): ReactNode {
  return (
    <LongList label={label} items={identities}>
      {(identity) => (
        <RowContent
          to={`/identities/${identity.id}`}
          leading={<Emblem seed={identity.did ?? identity.id} />}
          title={identity.name}
          trailing={<StateBadge identity={identity} />}
        >
          {methodInWords(identity.method)}
        </RowContent>
      )}
    </LongList>
  );
}

export function StateBadge({ identity }: { identity: IdentitySummary }): ReactNode {
  const { state, unpublishedSteps } = identity;
  if (state === 'unpublished') return <Badge tone="warning">Not published</Badge>;
  if (state === 'deactivated') return <Badge tone="bad">Deactivated</Badge>;
  if (state === 'gone') return <Badge tone="bad">Not on the ledger</Badge>;
  if (unpublishedSteps === 0) return null;
  return <Badge tone="warning">{count(unpublishedSteps, 'change')}</Badge>;
}
