import { UserRound } from 'lucide-react';
import type { ReactNode } from 'react';
import { count } from '../../../src/base/display/text.ts';
import type { Control, Controller, Role } from '../../../src/did/control.ts';
import { Badge } from '../components/feedback.tsx';
import { Row, Rows } from '../components/rows.tsx';
import { Identifier } from '../components/text.tsx';

export const ROLES: Record<Role, { name: string; may: string }> = {
  stateController: { name: 'state controller', may: 'changes and deactivates the document' },
  governor: { name: 'governor', may: 'chooses both controllers, and can delete the identity' },
};

export function ruleInWords({ threshold, controllers }: Control): string {
  const duties = controllers.flatMap(({ role }) => (role ? [ROLES[role]] : []));
  if (duties.length > 0) return duties.map(({ name, may }) => `The ${name} ${may}.`).join(' ');
  if (controllers.length === 1) return 'One controller decides alone.';
  const total = controllers.reduce((sum, { weight }) => sum + weight, 0);
  return `A change needs ${threshold} of ${count(total, 'vote')}.`;
}

interface ControllerRowsProps {
  controllers: (Controller & { accountName?: string })[];
  /** Ids of controllers that the person must check, whose address is therefore shown whole. */
  added?: string[];
}

export function ControllerRows({ controllers, added = [] }: ControllerRowsProps): ReactNode {
  return (
    <Rows>
      {controllers.map(({ id, address, weight, role, accountName }) => (
        <Row
          key={id}
          icon={UserRound}
          tone={added.includes(id) ? 'good' : accountName ? 'info' : undefined}
          title={accountName ? `You (${accountName})` : address ? 'Someone else' : 'A contract'}
          trailing={<Badge>{role ? ROLES[role].name : count(weight, 'vote')}</Badge>}
        >
          <Identifier value={address ?? id} noun="address" whole={added.includes(id)} />
        </Row>
      ))}
    </Rows>
  );
}
