import { Ban } from 'lucide-react';
import { type ReactNode, useEffect, useRef } from 'react';
import { hostOf, plainText } from '../../../src/base/display/text.ts';
import type { Review } from '../../messages/approvals.ts';
import { Damaged, Locked, NotSetUp } from '../app/Gate.tsx';
import { Button } from '../components/Button.tsx';
import { Empty, Loaded } from '../components/feedback.tsx';
import { Hero } from '../components/Screen.tsx';
import { CredentialFacts } from '../credentials/CredentialFacts.tsx';
import { useQuery } from '../state/use-query.ts';
import { useWalletStatus } from '../state/wallet.ts';
import { ChooseIdentity } from './ChooseIdentity.tsx';
import { DeclineButton, Frame, type Request } from './Frame.tsx';
import { IssueRequest } from './IssueRequest.tsx';
import { OfferRequest } from './OfferRequest.tsx';
import { PresentRequest } from './PresentRequest.tsx';
import { UpdateRequest } from './UpdateRequest.tsx';

export function ApprovalWindow({ id }: { id: string }): ReactNode {
  const { status } = useWalletStatus();
  const { data: origin, error } = useQuery('approvals.origin', { id });

  const linkage = useQuery('approvals.linkage', { id });

  // A locked wallet knows no ledgers, so the check is made again once it opens.
  const { reload } = linkage;
  const wasShut = useRef(false);
  useEffect(() => {
    if (wasShut.current && status === 'unlocked') reload();
    wasShut.current = status !== undefined && status !== 'unlocked';
  }, [status, reload]);

  if (error) {
    return (
      <Hero title="Nothing to approve" lead={error.message}>
        <Button onClick={() => window.close()}>Close</Button>
      </Hero>
    );
  }
  if (origin === undefined || !status) return null;

  const request = { id, origin, linkage };
  if (status === 'unlocked') return <ReviewRequest request={request} />;

  const Gate = { new: NotSetUp, locked: Locked, damaged: Damaged }[status];
  const lead = (
    <>
      <strong className="host">{origin ? hostOf(origin) : 'This link'}</strong> has a request.{' '}
      {status === 'new' ? 'Set up your wallet, then come back here.' : 'Unlock Tessera to see it.'}
    </>
  );
  return (
    <Gate lead={lead}>
      <DeclineButton request={request} />
    </Gate>
  );
}

function ReviewRequest({ request }: { request: Request }): ReactNode {
  const query = useQuery('approvals.review', { id: request.id });
  if (query.data) return <ReviewOf request={request} review={query.data} />;
  return (
    <Frame request={request} asks="has a request">
      <Loaded query={query} waiting="Checking the request…" />
    </Frame>
  );
}

function ReviewOf({ request, review }: { request: Request; review: Review }): ReactNode {
  switch (review.kind) {
    case 'connect':
    case 'sign-in':
      return <ChooseIdentity request={request} review={review} />;
    case 'store':
      return (
        <Frame
          request={request}
          asks="offers you a credential"
          approve={{ label: 'Keep it', choice: {} }}
        >
          <CredentialFacts detail={review.credential} />
        </Frame>
      );
    case 'present':
      return <PresentRequest request={request} review={review} />;
    case 'update':
      return <UpdateRequest request={request} review={review} />;
    case 'issue':
      return <IssueRequest request={request} review={review} />;
    case 'offer':
      return <OfferRequest request={request} review={review} />;
    case 'refused':
      return (
        <Frame request={request} asks="sent something that cannot be accepted">
          <Empty icon={Ban} tone="bad" title="Refused">
            {plainText(review.reason)}
          </Empty>
        </Frame>
      );
    case 'done':
      return null;
  }
}
