import { Ban, Globe, ScrollText, Unplug } from 'lucide-react';
import type { ReactNode } from 'react';
import { hostOf } from '../../../src/base/display/text.ts';
import type { IdentitySummary } from '../../../src/wallet/identities/views.ts';
import type { Connection } from '../../../src/wallet/sites/sites.ts';
import { Button, IconButton } from '../components/Button.tsx';
import { Emblem } from '../components/Emblem.tsx';
import { Empty, Loaded, Problem } from '../components/feedback.tsx';
import { Select } from '../components/fields.tsx';
import { LongList } from '../components/LongList.tsx';
import { Row, Rows } from '../components/rows.tsx';
import { Screen, Section } from '../components/Screen.tsx';
import { Identifier } from '../components/text.tsx';
import { call, callQuietly } from '../state/client.ts';
import { useAction } from '../state/use-action.ts';
import { useQuery } from '../state/use-query.ts';

const PANEL_HEIGHT = 220;

export function SiteList(): ReactNode {
  const sites = useQuery('sites.list', {});
  const identities = useQuery('identities.list', {}).data ?? [];
  const actions = <IconButton icon={ScrollText} label="Activity" to="/sites/activity" />;

  return (
    <Screen title="Sites" actions={actions}>
      <Loaded query={sites}>
        {(connections) =>
          connections.length === 0 ? (
            <Empty icon={Globe} title="No connected sites">
              The sites that you sign in to with Tessera are listed here, with the identity that
              each one sees.
            </Empty>
          ) : (
            <LongList
              className="panels"
              label="Connected sites"
              items={connections}
              estimate={PANEL_HEIGHT}
            >
              {(site) => <Site key={site.origin} {...{ site, identities }} />}
            </LongList>
          )
        }
      </Loaded>
      <Blocked />
    </Screen>
  );
}

function Site({
  site,
  identities,
}: {
  site: Connection;
  identities: IdentitySummary[];
}): ReactNode {
  const { origin, did, identityId = '' } = site;
  const { run, error } = useAction();
  const { host } = new URL(origin);
  const options = [
    { value: '', label: 'Its own private identity' },
    ...identities
      .filter(({ id, canSignIn }) => canSignIn || id === identityId)
      .map(({ id, name }) => ({ value: id, label: name })),
  ];
  const switchTo = (id: string): void =>
    run(() => call('sites.switchIdentity', { origin, identityId: id || undefined }));

  return (
    <section className="panel" aria-label={host}>
      <div className="identity-header">
        <Emblem seed={did} size={40} />
        <div>
          <h2>{host}</h2>
          <Identifier value={did} noun="DID" />
        </div>
      </div>
      <Select label="Knows you as" value={identityId} onChange={switchTo} options={options} />
      <Problem error={error} />
      <Button icon={Unplug} onClick={() => run(() => call('sites.disconnect', { origin }))}>
        Disconnect
      </Button>
    </section>
  );
}

function Blocked(): ReactNode {
  const origins = useQuery('sites.blocked', {}).data ?? [];
  if (origins.length === 0) return null;
  return (
    <Section title="Blocked">
      <Rows>
        {origins.map((origin) => (
          <Row
            key={origin}
            icon={Ban}
            title={hostOf(origin)}
            trailing={
              <Button
                small
                onClick={() => callQuietly('sites.setBlocked', { origin, isBlocked: false })}
              >
                Unblock
              </Button>
            }
          />
        ))}
      </Rows>
    </Section>
  );
}
