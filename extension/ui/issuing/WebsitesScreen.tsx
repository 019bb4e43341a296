import { Download, Globe, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { hostOf } from '../../../src/base/display/text.ts';
import { Button, LinkButton } from '../components/Button.tsx';
import { Badge, Empty, Problem } from '../components/feedback.tsx';
import { saveFile } from '../components/files.tsx';
import { Screen } from '../components/Screen.tsx';
import { asText, Quoted } from '../components/text.tsx';
import type { IdentityProps } from '../identities/IdentityScreen.tsx';
import { call } from '../state/client.ts';
import { useAction } from '../state/use-action.ts';
import { useQuery } from '../state/use-query.ts';

const STATES = {
  linked: { tone: 'good', label: 'Proven' },
  none: { tone: 'warning', label: 'Not proven yet' },
  unknown: { tone: 'warning', label: 'Could not check' },
} as const;

export function WebsitesScreen({ identity }: IdentityProps): ReactNode {
  const { did = '', websites, can } = identity;
  const add = can.edit && (
    <LinkButton href="/add-service" icon={Plus}>
      Add a website
    </LinkButton>
  );
  return (
    <Screen title="Websites" back="/" footer={add}>
      {websites.length === 0 ? (
        <Empty icon={Globe} title="No website yet">
          Add your site as a LinkedDomains service and publish it. Then come back for the file that
          proves it is yours.
        </Empty>
      ) : (
        websites.map((origin) => <Website key={origin} {...{ did, origin }} canSign={can.issue} />)
      )}
    </Screen>
  );
}

function Website({
  did,
  origin,
  canSign,
}: {
  did: string;
  origin: string;
  canSign: boolean;
}): ReactNode {
  const linkage = useQuery('linkage.ofWebsite', { did, origin });
  const { run, error } = useAction();
  const state = linkage.loading ? undefined : linkage.data && STATES[linkage.data.state];
  const download = async (): Promise<void> =>
    saveFile(
      'did-configuration.json',
      asText(await call('linkage.configuration', { did, origin })),
    );

  return (
    <section className="panel" aria-label={origin}>
      <div className="spread">
        <h2>{hostOf(origin)}</h2>
        <Badge tone={state?.tone}>{state?.label ?? 'Checking…'}</Badge>
      </div>
      <p className="hint">
        Serve the file at {origin}/.well-known/did-configuration.json. It is good for a year.{' '}
        {linkage.data?.state === 'unknown' && <Quoted>{linkage.data.reason}</Quoted>}
      </p>
      <Problem error={error ?? linkage.error} />
      <div className="button-row">
        <Button onClick={linkage.reload}>Check again</Button>
        {canSign && (
          <Button icon={Download} onClick={() => run(download)}>
            Get the file
          </Button>
        )}
      </div>
    </section>
  );
}
