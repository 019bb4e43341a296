import { type ReactNode, useState } from 'react';
import { Callout } from '../components/feedback.tsx';
import { PasswordField } from '../components/fields.tsx';
import { FormScreen } from '../components/Form.tsx';
import { Screen, Section } from '../components/Screen.tsx';
import { PhraseWords } from '../components/text.tsx';
import { call } from '../state/client.ts';

export function PhraseScreen(): ReactNode {
  const [password, setPassword] = useState('');
  const [[phrase, ...others], setPhrases] = useState<string[]>([]);
  const warning = (
    <Callout tone="warning">
      Whoever has these words can act as you. Make sure that nobody sees your screen.
    </Callout>
  );

  if (phrase) {
    return (
      <Screen title="Recovery phrase" back="/settings">
        {warning}
        <PhraseWords phrase={phrase} />
        {others.map((other) => (
          <Section key={other} title="From a backup that you merged">
            <PhraseWords phrase={other} />
          </Section>
        ))}
      </Screen>
    );
  }
  return (
    <FormScreen
      title="Recovery phrase"
      back="/settings"
      submitLabel="Show phrase"
      onSubmit={async () => setPhrases(await call('wallet.revealPhrases', { password }))}
    >
      {warning}
      <PasswordField label="Password" value={password} onChange={setPassword} autoFocus />
    </FormScreen>
  );
}
