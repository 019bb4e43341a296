import { Globe } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { hostOf } from '../../../src/base/display/text.ts';
import type { Linkage } from '../../../src/credentials/verification/domain-linkage.ts';
import type { Choice } from '../../messages/approvals.ts';
import { Button } from '../components/Button.tsx';
import { Problem } from '../components/feedback.tsx';
import { LinkageView } from '../credentials/LinkageView.tsx';
import { call, callQuietly } from '../state/client.ts';
import { useAction } from '../state/use-action.ts';
import { type Query, useQuery } from '../state/use-query.ts';

export interface Request {
  id: string;
  origin: string;
  linkage: Query<Linkage>;
}

interface Approve {
  label: string;
  /** Undefined while the person has not chosen enough. */
  choice?: Choice;
  /** Shown right above the button. */
  note?: ReactNode;
  /** A step that the window takes first, whose result is the choice. */
  before?: () => Promise<Choice>;
  onFailure?: () => void;
}

interface FrameProps {
  request: Request;
  /** The origin to name in the heading, where that is not the site's. */
  party?: string;
  /** Completes a sentence that begins with the site's name. */
  asks: string;
  /** Absent when there is nothing to approve. */
  approve?: Approve;
  children: ReactNode;
}

/** Who asks, for what, and the two answers. */
export function Frame({
  request,
  party = request.origin,
  asks,
  approve,
  children,
}: FrameProps): ReactNode {
  const { run, pending, error } = useAction();

  async function send({ before, onFailure, ...approval }: Approve): Promise<void> {
    try {
      const choice = before ? await before() : approval.choice;
      if (choice) await call('approvals.approve', { id: request.id, choice });
    } catch (failure) {
      onFailure?.();
      throw failure;
    }
  }

  return (
    <main className="screen">
      <header className="asker">
        <span className="empty-icon tone-info">
          <Globe aria-hidden />
        </span>
        <div>
          <h1>
            {/* `hostOf` gives punycode, so that a look-alike letter cannot pass for another site. */}
            <span className="host">{party ? hostOf(party) : 'This link'}</span> <span>{asks}</span>
          </h1>
          <p className="hint labelled" hidden={!party || party !== request.origin}>
            Its DID:{' '}
            <span>
              <LinkageView query={request.linkage} />
            </span>
          </p>
        </div>
      </header>
      <div className="screen-body">{children}</div>
      <footer className="screen-footer">
        <Problem error={error} />
        {approve?.note}
        <div className="button-row">
          <DeclineButton request={request} label={approve ? 'Decline' : 'Close'} />
          {approve && (
            <ApproveButton
              approve={approve}
              pending={pending}
              onClick={() => run(() => send(approve))}
            />
          )}
        </div>
        <BlockButton request={request} />
      </footer>
    </main>
  );
}

export function DeclineButton({
  request,
  label = 'Decline',
}: {
  request: Request;
  label?: string;
}): ReactNode {
  return (
    <Button
      data-decision="decline"
      onClick={() => callQuietly('approvals.decline', { id: request.id })}
    >
      {label}
    </Button>
  );
}

/** Offered once a site has asked again without being approved. */
function BlockButton({ request: { id, origin } }: { request: Request }): ReactNode {
  const isRepeating = useQuery('approvals.isRepeating', { id }).data;
  const { run } = useAction();

  async function block(): Promise<void> {
    await call('sites.setBlocked', { origin, isBlocked: true });
    await call('approvals.decline', { id });
  }

  return (
    isRepeating && (
      <Button tone="quiet" small onClick={() => run(block)}>
        Block {hostOf(origin)}
      </Button>
    )
  );
}

const SETTLING_TIME = 600;

/** A site can open this window under a click that was meant for its page, so early ones don't count. */
function ApproveButton(props: {
  approve: Approve;
  pending: boolean;
  onClick: () => void;
}): ReactNode {
  const [settled, setSettled] = useState(false);
  useEffect(() => {
    let timer = setTimeout(() => setSettled(true), SETTLING_TIME);
    // The window may also have been behind another, which the site has just closed.
    const waitAgain = (): void => {
      clearTimeout(timer);
      setSettled(false);
      timer = setTimeout(() => setSettled(true), SETTLING_TIME);
    };
    window.addEventListener('focus', waitAgain);
    return () => {
      clearTimeout(timer);
      window.removeEventListener('focus', waitAgain);
    };
  }, []);

  return (
    <Button
      tone="primary"
      data-decision="approve"
      disabled={!settled || !props.approve.choice}
      pending={props.pending}
      onClick={props.onClick}
    >
      {props.approve.label}
    </Button>
  );
}
