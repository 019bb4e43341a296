import { Ban, GitMerge, Undo2 } from 'lucide-react';
import type { ComponentType, ReactNode } from 'react';
import { withAccountNames } from '../../../src/base/display/account-names.ts';
import { formatAmount } from '../../../src/base/display/amounts.ts';
import { plainText } from '../../../src/base/display/text.ts';
import type { Change } from '../../../src/did/changes.ts';
import type { Outlook } from '../../../src/wallet/consequences/consequence.ts';
import type { Effect, EffectOf } from '../../../src/wallet/writes/plan.ts';
import { Callout } from '../components/feedback.tsx';
import { Fact, Facts, Row, Rows } from '../components/rows.tsx';
import { Section } from '../components/Screen.tsx';
import { Identifier, Quoted } from '../components/text.tsx';
import { ChangeList } from '../documents/ChangeList.tsx';
import { OutlookView } from '../documents/Consequences.tsx';
import { ControllerRows, ruleInWords } from '../documents/ControllerRows.tsx';
import { useQuery } from '../state/use-query.ts';

interface ViewProps<Kind extends Effect['kind'] = Effect['kind']> {
  effect: EffectOf<Kind>;
  networkId: string;
}

/** The screen's own lead and the outlook say all that there is to say of those with no view. */
const VIEWS: { [Kind in Effect['kind']]: ComponentType<ViewProps<Kind>> | null } = {
  document: DocumentView,
  revocation: RevocationView,
  control: ControlView,
  deactivation: null,
  deletion: null,
  'proposal-removal': null,
  payment: PaymentView,
  timestamp: TimestampView,
  replacement: ReplacementView,
};

/** What a write does, before the person agrees to it. */
export function EffectView(props: ViewProps & { outlook: Outlook }): ReactNode {
  const { effect, networkId, outlook } = props;
  const View = VIEWS[effect.kind] as ComponentType<ViewProps> | null;
  return (
    <>
      {effect.kind === 'document' && effect.isCarriedOver && <CarriedOverNote />}
      <OutlookView {...outlook} />
      {View && <View effect={effect} networkId={networkId} />}
    </>
  );
}

export function CarriedOverNote(): ReactNode {
  return (
    <Callout tone="warning" icon={GitMerge}>
      This identity has changed since you began. Those changes are kept, and yours go on top.
    </Callout>
  );
}

function DocumentView({ effect: { changes = [] } }: { effect: { changes?: Change[] } }): ReactNode {
  if (changes.length === 0) return null;
  return (
    <Section title="What changes">
      <ChangeList changes={changes} />
    </Section>
  );
}

function RevocationView({ effect }: ViewProps<'revocation'>): ReactNode {
  const statuses = [
    ...effect.revoked.map((name) => ({ name, title: 'Revoke', icon: Ban, tone: 'bad' }) as const),
    ...effect.restored.map(
      (name) => ({ name, title: 'Restore', icon: Undo2, tone: 'good' }) as const,
    ),
  ];
  if (statuses.length === 0) return <DocumentView effect={effect} />;
  return (
    <Section title="What changes">
      <Rows>
        {statuses.map(({ name, ...row }, index) => (
          <Row key={index} {...row}>
            <Quoted>{name}</Quoted>
          </Row>
        ))}
      </Rows>
    </Section>
  );
}

function PaymentView({ effect: { to, amount, currency } }: ViewProps<'payment'>): ReactNode {
  return (
    <>
      <p className="amount">{formatAmount(amount, currency)}</p>
      <Facts>
        <Fact label="To">
          <Identifier value={to} noun="address" whole />
        </Fact>
      </Facts>
    </>
  );
}

function TimestampView({ effect }: ViewProps<'timestamp'>): ReactNode {
  return (
    <p className="lead">
      This publishes a fingerprint of <Quoted>{effect.title}</Quoted>, from which nothing can be
      read. You keep a receipt that ties the two together.
    </p>
  );
}

function ReplacementView({ effect }: ViewProps<'replacement'>): ReactNode {
  return (
    <Facts>
      <Fact label="Write">{plainText(effect.description)}</Fact>
    </Facts>
  );
}

function ControlView({ effect, networkId }: ViewProps<'control'>): ReactNode {
  const { before, after } = effect;
  const accounts = useQuery('accounts.list', { networkId }).data ?? [];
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
      <DocumentView effect={effect} />
    </>
  );
}
