import { BadgeCheck, EyeOff, KeyRound } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useLocation } from 'wouter';
import { create } from 'zustand';
import { Button } from '../components/Button.tsx';
import { Problem } from '../components/feedback.tsx';
import { Row, Rows } from '../components/rows.tsx';
import { Hero } from '../components/Screen.tsx';
import { RestoreForm } from '../security/RestoreForm.tsx';
import { NetworksScreen } from '../settings/NetworksScreen.tsx';
import { call } from '../state/client.ts';
import { useAction } from '../state/use-action.ts';
import { ChoosePassword, ConfirmPhrase, EnterPhrase, ShowPhrase } from './steps.tsx';

type Step =
  | { name: 'welcome' | 'networks' | 'enter' | 'backup' }
  | { name: 'done'; restoring: boolean }
  | { name: 'show' | 'confirm'; phrase: string }
  | { name: 'password'; phrase: string; restoring: boolean };

/** Keeps the last page of set-up in view although the wallet behind it is already unlocked. */
export const useOnboarding = create(() => ({ finishing: false }));

export function Onboarding(): ReactNode {
  const [step, setStep] = useState<Step>({ name: 'welcome' });
  const toWelcome = (): void => setStep({ name: 'welcome' });

  async function finish(password: string, phrase: string, restoring: boolean): Promise<void> {
    useOnboarding.setState({ finishing: true });
    await call('wallet.setUp', { password, phrase });
    setStep({ name: 'done', restoring });
  }

  switch (step.name) {
    case 'welcome':
      return <Welcome go={setStep} />;
    case 'networks':
      return (
        <div className="shell">
          <NetworksScreen back={toWelcome} />
        </div>
      );
    case 'show':
      return (
        <ShowPhrase
          phrase={step.phrase}
          back={toWelcome}
          next={() => setStep({ ...step, name: 'confirm' })}
        />
      );
    case 'confirm':
      return (
        <ConfirmPhrase
          phrase={step.phrase}
          back={() => setStep({ ...step, name: 'show' })}
          next={() => setStep({ ...step, name: 'password', restoring: false })}
        />
      );
    case 'enter':
      return (
        <EnterPhrase
          back={toWelcome}
          next={(phrase) => setStep({ name: 'password', phrase, restoring: true })}
        />
      );
    case 'password':
      return (
        <ChoosePassword
          restoring={step.restoring}
          back={() => setStep(step.restoring ? { name: 'enter' } : { ...step, name: 'show' })}
          next={(password) => finish(password, step.phrase, step.restoring)}
        />
      );
    case 'backup':
      return (
        <Hero
          title="Restore from a backup"
          lead="The wallet comes back as it was, with the same password."
        >
          <RestoreForm onRestored={() => useOnboarding.setState({ finishing: false })} />
          <Button tone="quiet" onClick={toWelcome}>
            Back
          </Button>
        </Hero>
      );
    case 'done':
      return <Done restoring={step.restoring} />;
  }
}

function Welcome({ go }: { go: (step: Step) => void }): ReactNode {
  const { run, error } = useAction();
  const create = async (): Promise<void> =>
    go({ name: 'show', phrase: await call('wallet.newPhrase', {}) });

  return (
    <Hero title="Welcome to Tessera" lead="An identity of your own, kept in your browser.">
      <Rows>
        <Row icon={KeyRound} tone="info" title="Sign in without passwords">
          One click, with keys that never leave this wallet.
        </Row>
        <Row icon={BadgeCheck} tone="info" title="Carry your credentials">
          Memberships, diplomas and tickets that anyone can check.
        </Row>
        <Row icon={EyeOff} tone="info" title="Share only what you choose">
          Each site sees a different identity, unless you say otherwise.
        </Row>
      </Rows>
      <Problem error={error} />
      <div className="stack-tight">
        <Button tone="primary" onClick={() => run(create)}>
          Create a new wallet
        </Button>
        <Button onClick={() => go({ name: 'enter' })}>I have a recovery phrase</Button>
        <Button onClick={() => go({ name: 'backup' })}>I have a backup file</Button>
        <Button tone="quiet" onClick={() => go({ name: 'networks' })}>
          Network settings
        </Button>
      </div>
    </Hero>
  );
}

function Done({ restoring }: { restoring: boolean }): ReactNode {
  const [, navigate] = useLocation();

  function open(): void {
    navigate(restoring ? '/settings/recovery' : '/identities');
    useOnboarding.setState({ finishing: false });
  }

  return (
    <Hero
      title="Your wallet is ready"
      lead="When a site asks you to sign in, Tessera opens and asks you first. Pin it to the toolbar, under the puzzle icon, to keep it at hand."
    >
      <Button tone="primary" autoFocus onClick={open}>
        {restoring ? 'Find my identities' : 'Open my wallet'}
      </Button>
    </Hero>
  );
}
