import type { ReactNode } from 'react';
import { hostOf, plainText } from '../../../src/base/display/text.ts';
import type { CredentialDetail } from '../../../src/wallet/credentials/credentials.ts';
import type { HolderView } from '../../../src/wallet/credentials/holder-view.ts';
import type { Obstacle } from '../../../src/wallet/credentials/obstacles.ts';
import { Callout } from '../components/feedback.tsx';
import { Fact, Facts } from '../components/rows.tsx';
import { Section } from '../components/Screen.tsx';
import { Identifier, RawData } from '../components/text.tsx';
import { formatDate } from '../components/time.ts';
import { useQuery } from '../state/use-query.ts';
import { Card } from './Card.tsx';
import { ClaimList } from './ClaimList.tsx';
import { LinkageView } from './LinkageView.tsx';

const OBSTACLES: Record<Obstacle, string> = {
  'no-key':
    'It was issued to an identity that this wallet has no key for, so you cannot present it.',
  'key-removed':
    'It is bound to one key, with which its identity may no longer sign in, so you cannot present it. Ask its issuer for a new one.',
  'holder-deactivated':
    'It was issued to an identity that is deactivated, so you cannot present it.',
  'holder-gone':
    'It was issued to an identity that has no document any more, so you cannot present it.',
};

function holderInWords(holder: HolderView): string {
  switch (holder.kind) {
    case 'identity':
      return `You, as “${holder.name}”`;
    case 'site':
      return `You, as ${hostOf(holder.origin)} knows you`;
    case 'key':
      return 'You';
    case 'someone-else':
      return 'Someone that this wallet cannot sign for';
    case 'nobody':
      return 'Whoever holds it';
  }
}

/** A whole credential, the same before it is accepted and after. */
export function CredentialFacts({ detail }: { detail: CredentialDetail }): ReactNode {
  const { card, checks } = detail;
  const isReadable = !checks.some(({ name, outcome }) => name === 'format' && outcome !== 'valid');
  const doubts = checks.filter(({ outcome }) => outcome !== 'valid');
  return (
    <>
      <Card card={card} />
      {doubts.map(({ name, outcome, reason = '' }, index) => (
        <Callout key={index} tone={outcome === 'invalid' ? 'bad' : 'warning'}>
          {outcome === 'unknown' && <strong>Its {name} could not be checked. </strong>}
          {plainText(reason)}
        </Callout>
      ))}
      {isReadable ? (
        <Contents detail={detail} />
      ) : (
        <p className="lead">
          Tessera took this for a credential when it was stored, and no longer does. It is offered
          to no site. You can still export it or delete it.
        </p>
      )}
    </>
  );
}

function Contents({ detail }: { detail: CredentialDetail }): ReactNode {
  const { card, claims, holder, content, format } = detail;
  return (
    <>
      {card.obstacle && <Callout tone="warning">{OBSTACLES[card.obstacle]}</Callout>}
      <Section title="What it says">
        <ClaimList claims={claims} />
      </Section>
      <Section title="About it">
        <Facts>
          <Fact label="Issued by">
            <Identifier value={card.issuer} noun="issuer" />
          </Fact>
          {card.issuer.startsWith('did:') && <IssuerWebsite {...card} />}
          <Fact label="Issued to">{holderInWords(holder)}</Fact>
          {card.validFrom !== undefined && (
            <Fact label="Valid from">{formatDate(card.validFrom)}</Fact>
          )}
          {card.source && <Fact label="Received from">{hostOf(card.source)}</Fact>}
          <Fact label="Format">{format.label}</Fact>
        </Facts>
      </Section>
      <RawData label="Raw data" value={content} />
    </>
  );
}

function IssuerWebsite({ issuer, source }: { issuer: string; source?: string }): ReactNode {
  const linkage = useQuery('linkage.ofIssuer', { issuer, source });
  return (
    <Fact label="Issuer’s proven site">
      <LinkageView query={linkage} />
    </Fact>
  );
}
