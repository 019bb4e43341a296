import { EyeOff, Pencil, Power, PowerOff, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useLocation } from 'wouter';
import { Dialog, NameDialog } from '../components/Dialog.tsx';
import { Row, Rows } from '../components/rows.tsx';
import { Screen, Section } from '../components/Screen.tsx';
import { Consequences } from '../documents/Consequences.tsx';
import { call } from '../state/client.ts';
import { beginWrite } from '../writes/flow.ts';
import type { IdentityProps } from './IdentityScreen.tsx';

const LEDGER_ACTIONS = [
  {
    kind: 'deactivate',
    icon: PowerOff,
    verb: 'Deactivate',
    text: 'Nobody will accept it, or what it signed, while it is deactivated.',
  },
  {
    kind: 'reactivate',
    icon: Power,
    verb: 'Reactivate',
    text: 'Publishes its last active document again.',
  },
  {
    kind: 'delete',
    icon: Trash2,
    verb: 'Delete',
    text: 'Ends the DID for good. What it signed can never be verified again.',
  },
] as const;

const LOOK_IT_UP = 'The DID itself does not change: look it up to bring it back.';

const AFTER_REMOVAL = {
  active: LOOK_IT_UP,
  deactivated: LOOK_IT_UP,
  unpublished: 'It is not published, so there is nothing to look up and bring back.',
  gone: 'Its DID has no document any more, so looking it up will not bring it back.',
};

export function ManageScreen({ identity }: IdentityProps): ReactNode {
  const { id, name, watched, can } = identity;
  const [, navigate] = useLocation();
  const [asking, setAsking] = useState<'rename' | 'remove'>();
  const close = (): void => setAsking(undefined);
  const offered = LEDGER_ACTIONS.filter(({ kind }) => can[kind]);

  async function remove(): Promise<void> {
    await call('identities.remove', { id });
    navigate('~/identities');
  }

  return (
    <Screen title="Manage" back="/">
      <Section title="In this wallet">
        <Rows>
          <Row icon={Pencil} title="Rename" to={() => setAsking('rename')}>
            {name}
          </Row>
          <Row
            icon={EyeOff}
            title={watched ? 'Stop watching' : 'Remove from this wallet'}
            to={() => setAsking('remove')}
          />
        </Rows>
      </Section>

      {offered.length > 0 && (
        <Section title="On the ledger">
          <Rows>
            {offered.map(({ kind, icon, verb, text }) => (
              <Row
                key={kind}
                icon={icon}
                tone={kind === 'delete' ? 'bad' : undefined}
                title={verb}
                to={() => beginWrite({ intent: { kind, identityId: id }, verb, lead: text })}
              >
                {text}
              </Row>
            ))}
          </Rows>
        </Section>
      )}

      {asking === 'rename' && (
        <NameDialog
          title="Rename identity"
          initial={name}
          onSave={(newName) => call('identities.rename', { id, name: newName })}
          onClose={close}
        />
      )}
      {asking === 'remove' && (
        <Dialog
          title={`Remove “${name}”?`}
          confirmLabel="Remove"
          danger
          onConfirm={remove}
          onClose={close}
        >
          <p>
            {identity.unpublishedSteps > 0 && 'Its unpublished changes are dropped. '}
            {AFTER_REMOVAL[identity.state]}
          </p>
          <Consequences id={id} action={{ kind: 'remove' }} />
        </Dialog>
      )}
    </Screen>
  );
}
