import { RefreshCw } from 'lucide-react';
import type { ReactNode } from 'react';
import { Redirect } from 'wouter';
import type { HostingView } from '../../../src/wallet/identities/hosting.ts';
import { Button } from '../components/Button.tsx';
import { Badge, Callout, Problem, type Tone } from '../components/feedback.tsx';
import { SaveButton } from '../components/files.tsx';
import { Screen, Section } from '../components/Screen.tsx';
import { Identifier } from '../components/text.tsx';
import { ChangeList } from '../documents/ChangeList.tsx';
import { Consequences } from '../documents/Consequences.tsx';
import { call } from '../state/client.ts';
import { useAction } from '../state/use-action.ts';
import type { IdentityProps } from './IdentityScreen.tsx';

const STATUSES: Record<HostingView['status'], { label: string; tone: Tone }> = {
  published: { label: 'Published', tone: 'good' },
  'out-of-date': { label: 'Out of date', tone: 'warning' },
  unchecked: { label: 'Could not check', tone: 'warning' },
};

export function HostingBadge({ status }: HostingView): ReactNode {
  return <Badge tone={STATUSES[status].tone}>{STATUSES[status].label}</Badge>;
}

export function HostingScreen({ identity }: IdentityProps): ReactNode {
  const { id, hosting, changes, freshness, absence } = identity;
  const { run, pending, error } = useAction();
  if (!hosting) return <Redirect to="/" replace />;

  const problem = freshness?.problem ?? absence;
  const footer = (
    <>
      <Problem error={error} />
      <div className="button-row">
        {hosting.files.map(({ url, text }) => {
          const name = url.slice(url.lastIndexOf('/') + 1);
          return <SaveButton key={url} name={name} label={`Save ${name}`} text={text} />;
        })}
        <Button
          icon={RefreshCw}
          pending={pending}
          onClick={() => run(() => call('identities.refresh', { id }))}
        >
          Check now
        </Button>
      </div>
    </>
  );

  return (
    <Screen title="On your website" back="/" footer={footer}>
      <p role="status">
        <HostingBadge {...hosting} />
      </p>
      <div>
        <p className="lead">
          {hosting.files.length > 1
            ? 'Save the files, and have your site serve them at these addresses:'
            : 'Save the file, and have your site serve it at this address:'}
        </p>
        {hosting.files.map(({ url }) => (
          <Identifier key={url} value={url} noun="address" whole />
        ))}
      </div>
      {problem && <Callout tone="warning">{problem}</Callout>}
      {hosting.isFromMemory && (
        <Callout tone="warning">
          The file starts from the document that this wallet last saw on the site. If you have
          replaced a key since, in another browser or after the backup that you restored, the file
          would bring the old key back. In that case, rotate that key here first.
        </Callout>
      )}
      {changes.length > 0 && (
        <Section title="Not on the site yet">
          <Consequences id={id} action={{ kind: 'publish-draft' }} />
          <ChangeList changes={changes} />
          <p className="hint">An old key stays in use until the site no longer lists it.</p>
        </Section>
      )}
    </Screen>
  );
}
