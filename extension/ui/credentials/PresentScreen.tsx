import { CircleCheck } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { Encoded } from '../../../src/credentials/core/format.ts';
import type { FormatView } from '../../../src/credentials/core/registry.ts';
import { Empty, Loaded } from '../components/feedback.tsx';
import { TextField } from '../components/fields.tsx';
import { FormScreen } from '../components/Form.tsx';
import { Screen } from '../components/Screen.tsx';
import { asText, CopyButton } from '../components/text.tsx';
import { call } from '../state/client.ts';
import { useQuery } from '../state/use-query.ts';
import { Disclosure } from './Disclosure.tsx';
import { SaveCredential } from './credential-files.tsx';

export function PresentScreen({ id }: { id: string }): ReactNode {
  const detail = useQuery('credentials.detail', { id });
  const [audience, setAudience] = useState('');
  const [nonce, setNonce] = useState('');
  const [chosen, setChosen] = useState<number[]>([]);
  const [presentation, setPresentation] = useState<Encoded>();
  const back = `/credentials/${id}`;

  const format = detail.data?.format;
  if (presentation && format) return <Ready {...{ presentation, format, back }} />;

  async function present(): Promise<void> {
    const choices = detail.data?.disclosable.claims ?? [];
    const disclose = chosen.flatMap((index) => choices[index] ?? []).map(({ path }) => path);
    setPresentation(await call('credentials.present', { id, audience, nonce, disclose }));
  }

  return (
    <FormScreen title="Present" back={back} submitLabel="Sign presentation" onSubmit={present}>
      <p className="lead">
        A presentation proves to one verifier that this credential is yours. They tell you what to
        type here.
      </p>
      <TextField
        label="Audience"
        placeholder="https://verifier.example"
        value={audience}
        onChange={setAudience}
        autoFocus
      />
      <TextField label="Nonce" hint="Their one-time code." value={nonce} onChange={setNonce} />
      <Loaded query={detail}>
        {({ disclosable }) => <Disclosure {...{ disclosable, chosen }} onChange={setChosen} />}
      </Loaded>
    </FormScreen>
  );
}

interface ReadyProps {
  presentation: Encoded;
  format: FormatView;
  back: string;
}

function Ready({ presentation, format, back }: ReadyProps): ReactNode {
  const text = asText(presentation);
  const footer = (
    <div className="button-row">
      <SaveCredential title="presentation" encoded={presentation} format={format} />
      <CopyButton text={text} />
    </div>
  );
  return (
    <Screen title="Present" back={back} footer={footer}>
      <Empty icon={CircleCheck} tone="good" title="Signed">
        Give this to the verifier within the next hour.
      </Empty>
      <pre tabIndex={0} role="group" aria-label="Presentation">
        {text}
      </pre>
    </Screen>
  );
}
