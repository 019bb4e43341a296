import { Upload } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button } from '../components/Button.tsx';
import { Option } from '../components/choices.tsx';
import { Problem } from '../components/feedback.tsx';
import { TextArea } from '../components/fields.tsx';
import { FileButton, readTextFile } from '../components/files.tsx';
import { FormScreen } from '../components/Form.tsx';
import { call } from '../state/client.ts';
import { openInTab, surface } from '../state/surface.ts';
import { useAction } from '../state/use-action.ts';

const EXAMPLE = `[{
  "ledger": "rebased",
  "name": "my network",
  "urls": ["https://node.example"],
  "chainId": "0badcafe",
  "packages": ["0x…"]
}]`;

export function ImportNetworks({
  initial,
  close,
}: {
  initial: string;
  close: () => void;
}): ReactNode {
  const [text, setText] = useState(initial);
  const [replace, setReplace] = useState(false);
  const reading = useAction();

  async function save(): Promise<void> {
    await call('networks.import', { text, replace });
    close();
  }

  return (
    <FormScreen
      title={initial ? 'Edit network' : 'Add networks'}
      back={close}
      submitLabel="Save"
      onSubmit={save}
    >
      <TextArea
        label="Networks file"
        hint="The wallet believes what these nodes say, so add only those that you trust."
        placeholder={EXAMPLE}
        rows={11}
        value={text}
        onChange={setText}
        autoFocus
      />
      {surface === 'tab' ? (
        <FileButton
          label="Choose a file"
          onFiles={([file]) => reading.run(async () => setText(await readTextFile(file)))}
        />
      ) : (
        <Button icon={Upload} onClick={() => openInTab('/settings/networks')}>
          Choose a file in a tab
        </Button>
      )}
      <Problem error={reading.error} />
      {!initial && (
        <div className="rows">
          <Option title="Remove all other networks" checked={replace} onChange={setReplace} />
        </div>
      )}
    </FormScreen>
  );
}
