import { ArrowLeft } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button, IconButton } from '../components/Button.tsx';
import { Callout } from '../components/feedback.tsx';
import { PasswordField } from '../components/fields.tsx';
import { Form } from '../components/Form.tsx';
import { NewPassword, useNewPassword } from '../components/NewPassword.tsx';
import { Hero } from '../components/Screen.tsx';
import { PhraseWords } from '../components/text.tsx';
import { call } from '../state/client.ts';

interface StepProps<Result = void> {
  back: () => void;
  next: (result: Result) => unknown;
}

function Progress({ at, of, back }: { at: number; of: number; back: () => void }): ReactNode {
  return (
    <div className="progress-header">
      <IconButton icon={ArrowLeft} label="Back" to={back} />
      <progress value={at} max={of} aria-label="Set-up" />
      <span className="hint">
        Step {at} of {of}
      </span>
    </div>
  );
}

export function ShowPhrase({ phrase, back, next }: StepProps & { phrase: string }): ReactNode {
  return (
    <Hero
      above={<Progress at={1} of={3} back={back} />}
      title="Write down your recovery phrase"
      lead="These words bring your identities back if you forget your password or lose this computer. Write them on paper, in order."
    >
      <PhraseWords phrase={phrase} />
      <Callout tone="warning">
        Whoever has these words can act as you. No site and no helpdesk will ever need them.
      </Callout>
      <Button tone="primary" autoFocus onClick={() => next()}>
        I have written them down
      </Button>
    </Hero>
  );
}

/** One word from each third of the phrase. */
function pickPositions(wordCount: number): number[] {
  const third = wordCount / 3;
  return [0, 1, 2].map((part) => Math.floor((part + Math.random()) * third));
}

export function ConfirmPhrase({ phrase, back, next }: StepProps & { phrase: string }): ReactNode {
  const words = phrase.split(' ');
  const [positions] = useState(() => pickPositions(words.length));
  const [typed, setTyped] = useState<Record<number, string>>({});

  function check(): void {
    const wrong = positions.find((at) => typed[at]?.trim().toLowerCase() !== words[at]);
    if (wrong !== undefined) {
      throw new Error(`What you typed is not word ${wrong + 1}. Go back to see the phrase again.`);
    }
    next();
  }

  return (
    <Hero
      above={<Progress at={2} of={3} back={back} />}
      title="Check your copy"
      lead="Type these three words from what you wrote down."
    >
      <Form submitLabel="Continue" onSubmit={check}>
        {positions.map((at, index) => (
          <PasswordField
            key={at}
            label={`Word ${at + 1}`}
            value={typed[at] ?? ''}
            onChange={(word) => setTyped({ ...typed, [at]: word })}
            autoFocus={index === 0}
          />
        ))}
      </Form>
    </Hero>
  );
}

export function EnterPhrase({ back, next }: StepProps<string>): ReactNode {
  const [phrase, setPhrase] = useState('');

  async function check(): Promise<void> {
    await call('wallet.checkPhrase', { phrase });
    next(phrase);
  }

  return (
    <Hero
      above={<Progress at={1} of={2} back={back} />}
      title="Enter your recovery phrase"
      lead="It brings back your accounts, and the identities that sites know you by."
    >
      <Form submitLabel="Continue" onSubmit={check}>
        <PasswordField
          label="Recovery phrase"
          hint="12 to 24 words, in order, with spaces between them."
          value={phrase}
          onChange={setPhrase}
          autoFocus
        />
      </Form>
    </Hero>
  );
}

export function ChoosePassword(props: StepProps<string> & { restoring: boolean }): ReactNode {
  const password = useNewPassword();
  const steps = props.restoring ? 2 : 3;
  return (
    <Hero
      above={<Progress at={steps} of={steps} back={props.back} />}
      title="Choose a password"
      lead="It locks the wallet on this computer. Nobody can reset it for you."
    >
      <Form submitLabel="Finish" onSubmit={() => props.next(password.confirmed())}>
        <NewPassword state={password} autoFocus />
      </Form>
    </Hero>
  );
}
