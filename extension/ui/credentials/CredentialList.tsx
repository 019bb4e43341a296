import { BadgeCheck, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { IconButton } from '../components/Button.tsx';
import { Empty, Loaded } from '../components/feedback.tsx';
import { Screen } from '../components/Screen.tsx';
import { useQuery } from '../state/use-query.ts';
import { Card } from './Card.tsx';

export function CredentialList(): ReactNode {
  const credentials = useQuery('credentials.list', {});
  const actions = <IconButton icon={Plus} label="Add a credential" to="/credentials/add" />;
  return (
    <Screen title="Credentials" actions={actions}>
      <Loaded query={credentials}>
        {(cards) =>
          cards.length === 0 ? (
            <Empty icon={BadgeCheck} title="No credentials yet">
              A credential is a signed statement about you, such as a membership or a diploma. When
              a site offers you one, it is kept here.
            </Empty>
          ) : (
            <ul className="cards">
              {cards.map((card) => (
                <li key={card.id}>
                  <Link href={`/credentials/${card.id}`}>
                    <Card card={card} />
                  </Link>
                </li>
              ))}
            </ul>
          )
        }
      </Loaded>
    </Screen>
  );
}
