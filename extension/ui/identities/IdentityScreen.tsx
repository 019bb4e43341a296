import { FileUp, Globe, History, Plus, Settings2, Stamp, Tags, Users, WifiOff } from 'lucide-react';
import type { ReactNode } from 'react';
import { count } from '../../../src/base/display/text.ts';
import type { IdentityDetail } from '../../../src/wallet/identities/views.ts';
import { Button, IconButton, LinkButton } from '../components/Button.tsx';
import { Emblem } from '../components/Emblem.tsx';
import { Callout, Problem } from '../components/feedback.tsx';
import { methodInWords } from '../components/ledgers.ts';
import { Row, Rows } from '../components/rows.tsx';
import { Screen, Section } from '../components/Screen.tsx';
import { Identifier, RawData } from '../components/text.tsx';
import { timeAgo } from '../components/time.ts';
import { KeyRows, ServiceRows } from '../documents/DocumentRows.tsx';
import { call, callQuietly } from '../state/client.ts';
import { useAction } from '../state/use-action.ts';
import { TimestampButton } from '../timestamps/TimestampButton.tsx';
import { UndecidedWrites } from '../writes/UndecidedWrites.tsx';
import { PublishButton } from './DraftScreen.tsx';
import { HostingBadge } from './HostingScreen.tsx';
import { StateBadge } from './IdentityList.tsx';

export interface IdentityProps {
  identity: IdentityDetail;
}

export function IdentityScreen({ identity }: IdentityProps): ReactNode {
  const { id, name, did, document, can, changes, steps, hosting } = identity;
  const removal = useAction();
  const removeService = (fragment: string): void =>
    removal.run(() =>
      call('drafts.enqueue', { id, updates: [{ kind: 'deleteService', fragment }] }),
    );

  return (
    <Screen
      title={name}
      back="~/identities"
      actions={<IconButton icon={Settings2} label="Manage" to="/manage" />}
      footer={steps.length > 0 && !identity.pendingWrite && <DraftBar identity={identity} />}
    >
      <div className="identity-header">
        <Emblem seed={did ?? id} size={56} />
        <div>
          {did ? (
            <Identifier value={did} noun="DID" />
          ) : (
            <p>It gets its DID when you publish it.</p>
          )}
          <p className="hint">
            {methodInWords(identity.method)}{' '}
            {identity.state !== 'active' && <StateBadge identity={identity} />}
          </p>
        </div>
      </div>
      <Situation identity={identity} />
      {hosting && (
        <Rows>
          <Row
            icon={FileUp}
            title="On your website"
            to="/hosting"
            trailing={<HostingBadge {...hosting} />}
          />
        </Rows>
      )}

      {document && (
        <>
          <Section title="Keys" action={can.edit && <AddLink href="/add-key">Add key</AddLink>}>
            <KeyRows keys={identity.keys} changes={changes} linked />
          </Section>
          {(can.edit || document.service) && (
            <Section
              title="Services"
              action={can.edit && <AddLink href="/add-service">Add service</AddLink>}
            >
              <ServiceRows
                services={document.service}
                changes={changes}
                onRemove={can.edit ? removeService : undefined}
              />
              <Problem error={removal.error} />
            </Section>
          )}
        </>
      )}

      <MoreRows identity={identity} />
      {identity.published && <RawData label="DID document" value={identity.published} />}
      {identity.published && identity.state === 'active' && (
        <TimestampButton subject={{ kind: 'document', name }} content={identity.published} />
      )}
      {identity.freshness && (
        <p className="hint">Checked {timeAgo(identity.freshness.checkedAt)}.</p>
      )}
    </Screen>
  );
}

function AddLink({ href, children }: { href: string; children: string }): ReactNode {
  return (
    <LinkButton href={href} tone="quiet" icon={Plus} small>
      {children}
    </LinkButton>
  );
}

function DraftBar({ identity }: IdentityProps): ReactNode {
  return (
    <div className="button-row">
      <LinkButton href="/changes">{count(identity.steps.length, 'change')}</LinkButton>
      <PublishButton identity={identity} />
    </div>
  );
}

/** Whatever the person should know before they trust or edit what they see. */
function Situation({ identity }: IdentityProps): ReactNode {
  const { id, freshness, absence, control, watched, can, state } = identity;
  const retry = (
    <Button small onClick={() => callQuietly('identities.refresh', { id })}>
      Try again
    </Button>
  );
  return (
    <>
      <UndecidedWrites where={({ identityId }) => identityId === id} />
      {freshness?.stale && (
        <Callout tone="warning" icon={WifiOff} action={retry}>
          This may be out of date. {freshness.problem}
        </Callout>
      )}
      {absence && <Callout tone="warning">{absence}</Callout>}
      {state === 'deactivated' && (
        <Callout tone="warning">
          Nobody accepts this identity while it is deactivated.{' '}
          {can.reactivate && 'Reactivate it under Manage to bring back what is shown here.'}
        </Callout>
      )}
      {control && !watched && !control.controllers.some((it) => it.accountName) && (
        <Callout tone="warning">This wallet does not control this identity.</Callout>
      )}
    </>
  );
}

function MoreRows({ identity }: IdentityProps): ReactNode {
  const { control, can, document, websites } = identity;
  const names = document?.alsoKnownAs ?? [];
  const canName = can.edit && !identity.method?.onlyUses;
  const hasNames = canName || names.length > 0 || document?.controller !== undefined;
  const open = control?.proposals.filter(({ expired }) => !expired).length ?? 0;
  const hasWebsites = websites.length > 0 || (can.edit && can.issue);
  if (!hasNames && !control && !can.history && !can.issue && !hasWebsites) return null;

  return (
    <Rows>
      {can.issue && (
        <Row icon={Stamp} title="Issued credentials" to="/issued">
          Vouch for others
        </Row>
      )}
      {hasWebsites && (
        <Row icon={Globe} title="Websites" to="/websites">
          {websites.length > 0 ? count(websites.length, 'website') : 'Prove that a site is yours'}
        </Row>
      )}
      {hasNames && (
        <Row icon={Tags} title="Other names" to="/names">
          {names.length > 0 ? count(names.length, 'name') : 'Say where else you can be found'}
        </Row>
      )}
      {control && (
        <Row icon={Users} tone={open > 0 ? 'warning' : undefined} title="Control" to="/control">
          {count(control.controllers.length, 'controller')}
          {open > 0 && ` · ${count(open, 'open proposal')}`}
        </Row>
      )}
      {can.history && (
        <Row icon={History} title="History" to="/history">
          Every published version
        </Row>
      )}
    </Rows>
  );
}
