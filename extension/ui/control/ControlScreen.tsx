import { ArrowRightLeft, UsersRound } from 'lucide-react';
import type { ReactNode } from 'react';
import { Row, Rows } from '../components/rows.tsx';
import { Screen, Section } from '../components/Screen.tsx';
import { ControllerRows, ROLES, ruleInWords } from '../documents/ControllerRows.tsx';
import type { IdentityProps } from '../identities/IdentityScreen.tsx';
import { ProposalCard } from './ProposalCard.tsx';

export function ControlScreen({ identity }: IdentityProps): ReactNode {
  const { control, can } = identity;
  return (
    <Screen title="Control" back="/">
      <p className="lead">
        The ledger takes changes to this identity only from its controllers.{' '}
        {control && ruleInWords(control)}
      </p>
      {control && control.proposals.length > 0 && (
        <Section title="Proposals">
          {control.proposals.map((proposal) => (
            <ProposalCard key={proposal.id} {...{ identity, control, proposal }} />
          ))}
        </Section>
      )}
      <Section title="Controllers">
        <ControllerRows controllers={control?.controllers ?? []} />
      </Section>
      {can.changeControl && (
        <Rows>
          <Changes identity={identity} />
        </Rows>
      )}
    </Screen>
  );
}

function Changes({ identity: { control, method } }: IdentityProps): ReactNode {
  const roles = control?.controllers.flatMap(({ role }) => role ?? []) ?? [];
  if (roles.length > 0) {
    return roles.map((role) => (
      <Row
        key={role}
        icon={ArrowRightLeft}
        title={`Change ${ROLES[role].name}`}
        to={`/control/${role}`}
      />
    ));
  }
  if (method?.hasOneController) {
    return (
      <Row icon={ArrowRightLeft} title="Change controller" to="/control/hand-over">
        To another key of yours, or to someone else
      </Row>
    );
  }
  return (
    <>
      <Row icon={UsersRound} title="Change controllers" to="/control/edit">
        Add, remove, or change their votes
      </Row>
      <Row icon={ArrowRightLeft} title="Hand over" to="/control/hand-over">
        Give your place to another account
      </Row>
    </>
  );
}
