import { UserRound } from 'lucide-react';
import type { ReactNode } from 'react';
import { count } from '../../../src/base/display/text.ts';
import type { Control, Controller } from '../../../src/did/control.ts';
import { Badge } from '../components/feedback.tsx';
import { Row, Rows } from '../components/rows.tsx';
import { Identifier } from '../components/text.tsx';

export function ruleInWords({ threshold, controllers }: Control): string {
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
      {controllers.map(({ id, address, weight, accountName }) => (
        <Row
          key={id}
          icon={UserRound}
          tone={added.includes(id) ? 'good' : accountName ? 'info' : undefined}
          title={accountName ? `You (${accountName})` : address ? 'Someone else' : 'A contract'}
          trailing={<Badge>{count(weight, 'vote')}</Badge>}
        >
          <Identifier value={address ?? id} noun="address" whole={added.includes(id)} />
        </Row>
      ))}
    </Rows>
  );
}
