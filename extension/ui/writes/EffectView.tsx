import { Ban, GitMerge, Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { withAccountNames } from '../../../src/base/display/account-names.ts';
import { formatAmount } from '../../../src/base/display/amounts.ts';
import type { EffectWithOutlook } from '../../../src/wallet/consequences/consequence.ts';
import type { Effect } from '../../../src/wallet/writes/plan.ts';
import { Callout } from '../components/feedback.tsx';
import { Fact, Facts, Row, Rows } from '../components/rows.tsx';
import { Section } from '../components/Screen.tsx';
import { Identifier, Quoted } from '../components/text.tsx';
import { ChangeList } from '../documents/ChangeList.tsx';
import { OutlookView } from '../documents/Consequences.tsx';
import { ControllerRows, ruleInWords } from '../documents/ControllerRows.tsx';
import { useQuery } from '../state/use-query.ts';

export function RebasedNote(): ReactNode {
  return (
    <Callout tone="warning" icon={GitMerge}>
      This identity has changed since you began. Those changes are kept, and yours go on top.
    </Callout>
  );
}

/** What a write does, before the person agrees to it. */
export function EffectView(props: { effect: EffectWithOutlook; methodId: string }): ReactNode {
  const { effect, methodId } = props;
  const { changes, control, payment, timestamp, rebased, outlook } = effect;
  const { revoked = [], restored = [] } = effect.revocation ?? {};
  const statuses = [
    ...revoked.map((name) => ({ name, title: 'Revoke', icon: Ban, tone: 'bad' }) as const),
    ...restored.map((name) => ({ name, title: 'Restore', icon: Undo2, tone: 'good' }) as const),
  ];
  return (
    <>
      {rebased && <RebasedNote />}
      {outlook && <OutlookView {...outlook} />}
      {control && <ControlEffect control={control} methodId={methodId} />}
      {statuses.length > 0 && (
        <Section title="What changes">
          <Rows>
            {statuses.map(({ name, ...row }, index) => (
              <Row key={index} {...row}>
                <Quoted>{name}</Quoted>
              </Row>
            ))}
          </Rows>
        </Section>
      )}
      {changes.length > 0 && statuses.length === 0 && (
        <Section title="What changes">
          <ChangeList changes={changes} />
        </Section>
      )}
      {timestamp && (
        <p className="lead">
          This publishes a fingerprint of <Quoted>{timestamp.title}</Quoted>, from which nothing can
          be read. You keep a receipt that ties the two together.
        </p>
      )}
      {payment && (
        <>
          <p className="amount">{formatAmount(payment.amount, payment.currency)}</p>
          <Facts>
            <Fact label="To">
              <Identifier value={payment.to} noun="address" whole />
            </Fact>
          </Facts>
        </>
      )}
    </>
  );
}

function ControlEffect(props: Required<Pick<Effect, 'control'>> & { methodId: string }): ReactNode {
  const { before, after } = props.control;
  const accounts = useQuery('accounts.list', { methodId: props.methodId }).data ?? [];
  const known = before.controllers.map(({ id }) => id);
  const added = after.controllers.map(({ id }) => id).filter((id) => !known.includes(id));

  return (
    <>
      <Section title="Before">
        <ControllerRows controllers={withAccountNames(before.controllers, accounts)} />
        <p className="hint">{ruleInWords(before)}</p>
      </Section>
      <Section title="After">
        <ControllerRows controllers={withAccountNames(after.controllers, accounts)} added={added} />
        <p className="hint">{ruleInWords(after)}</p>
      </Section>
    </>
  );
}
