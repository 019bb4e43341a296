import type { ReactNode } from 'react';
import type { IssueReview } from '../../messages/approvals.ts';
import { Callout } from '../components/feedback.tsx';
import { Fact, Facts } from '../components/rows.tsx';
import { Section } from '../components/Screen.tsx';
import { Identifier, Quoted, RawData } from '../components/text.tsx';
import { formatDate } from '../components/time.ts';
import { ClaimList } from '../credentials/ClaimList.tsx';
import { Frame, type Request } from './Frame.tsx';

export function IssueRequest({
  request,
  review,
}: {
  request: Request;
  review: IssueReview;
}): ReactNode {
  const { issuer, issuerName, title, order, claims } = review;
  return (
    <Frame
      request={request}
      asks="asks you to vouch for something"
      approve={{ label: 'Sign and issue', choice: { issuer } }}
    >
      <Callout tone="warning">
        Anyone who is shown this credential can prove that you said it, as{' '}
        {issuerName ? `“${issuerName}”` : 'the identity that this site knows'}.
      </Callout>
      <Facts>
        <Fact label="Credential">
          <Quoted>{title}</Quoted>
        </Fact>
        <Fact label="About">
          <Identifier value={order.subject} noun="subject" />
        </Fact>
        <Fact label="Valid until">
          {order.validUntil ? formatDate(order.validUntil) : 'No expiry'}
        </Fact>
      </Facts>
      <Section title="You state that">
        <ClaimList claims={claims} />
      </Section>
      <RawData label="Raw data" value={order} />
    </Frame>
  );
}
