import { Plus, Stamp } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import { shorten } from '../../../src/base/display/text.ts';
import type { IssuedView } from '../../../src/wallet/issuing/issuer.ts';
import { Button, LinkButton } from '../components/Button.tsx';
import { toggled } from '../components/choices.tsx';
import { Badge, Callout, Empty, Loaded } from '../components/feedback.tsx';
import { LongList } from '../components/LongList.tsx';
import { RowContent } from '../components/rows.tsx';
import { Screen } from '../components/Screen.tsx';
import { Quoted } from '../components/text.tsx';
import { formatDate } from '../components/time.ts';
import type { IdentityProps } from '../identities/IdentityScreen.tsx';
import { useQuery } from '../state/use-query.ts';
import { beginWrite } from '../writes/flow.ts';

export function RegisterScreen({ identity }: IdentityProps): ReactNode {
  const { id: identityId, did = '', can, hasRevocationList } = identity;
  const register = useQuery('issuer.register', { did });
  // By their state when they were ticked, so that a confirmed write unticks them.
  const [ticked, setTicked] = useState<string[]>([]);
  const tickOf = ({ id, revoked }: IssuedView): string => `${id} ${String(revoked)}`;

  const chosen = register.data?.filter((issued) => ticked.includes(tickOf(issued))) ?? [];
  const indices = (revoked: boolean): number[] =>
    chosen.filter((issued) => issued.revoked === revoked).flatMap(({ index }) => index ?? []);
  const [revoke, restore] = [indices(false), indices(true)];
  const verb = [
    revoke.length > 0 && `Revoke ${revoke.length}`,
    restore.length > 0 && `Restore ${restore.length}`,
  ]
    .filter(Boolean)
    .join(', ');

  function write(label: string, lead?: string): void {
    const intent = { kind: 'revocation', identityId, revoke, restore } as const;
    beginWrite({ intent, verb: label, lead, doneRoute: `/identities/${identityId}/issued` });
  }

  const footer = verb ? (
    <Button tone="primary" onClick={() => write(verb)}>
      {verb}…
    </Button>
  ) : (
    <LinkButton href="/issue" tone="primary" icon={Plus}>
      Issue a credential
    </LinkButton>
  );
  const turnOn = (
    <Button small onClick={() => write('Turn on', 'This publishes an empty revocation list.')}>
      Turn on…
    </Button>
  );

  return (
    <Screen title="Issued credentials" back="/" footer={footer}>
      {can.revoke && !hasRevocationList && (
        <Callout action={turnOn}>
          Turn on revocation before you issue what you may want to take back.
        </Callout>
      )}
      <Loaded query={register}>
        {(all) =>
          all.length === 0 ? (
            <Empty icon={Stamp} title="Nothing issued yet">
              Vouch for someone with a credential signed by “{identity.name}”.
            </Empty>
          ) : (
            <LongList label="Issued" items={all}>
              {(issued) => (
                <IssuedRow
                  key={issued.id}
                  issued={issued}
                  tickable={can.revoke && issued.index !== undefined}
                  ticked={chosen.includes(issued)}
                  onTick={(checked) =>
                    setTicked(
                      toggled(
                        ticked.filter((it) => !it.startsWith(issued.id)),
                        tickOf(issued),
                        checked,
                      ),
                    )
                  }
                />
              )}
            </LongList>
          )
        }
      </Loaded>
    </Screen>
  );
}

interface IssuedRowProps {
  issued: IssuedView;
  tickable: boolean;
  ticked: boolean;
  onTick: (checked: boolean) => void;
}

function IssuedRow({ issued, tickable, ticked, onTick }: IssuedRowProps): ReactNode {
  const { id, title, summary, issuedAt, revoked } = issued;
  const box = tickable && (
    <input
      type="checkbox"
      aria-label={`${revoked ? 'Restore' : 'Revoke'} ${title}`}
      checked={ticked}
      onChange={({ target }) => onTick(target.checked)}
    />
  );
  return (
    <RowContent
      leading={box}
      title={
        <Link href={`/issued/${id}`}>
          <Quoted>{title}</Quoted>
        </Link>
      }
      trailing={revoked && <Badge tone="bad">Revoked</Badge>}
    >
      <span className="line">{shorten(summary.subject ?? '')}</span>
      {formatDate(issuedAt)}
    </RowContent>
  );
}
