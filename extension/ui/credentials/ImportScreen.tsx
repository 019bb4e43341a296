import { Check, CircleAlert, CopyCheck } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { ImportResult } from '../../../src/wallet/credentials/imports.ts';
import { Button } from '../components/Button.tsx';
import { DropZone } from '../components/DropZone.tsx';
import { Problem } from '../components/feedback.tsx';
import { TextArea } from '../components/fields.tsx';
import { LongList } from '../components/LongList.tsx';
import { RowContent } from '../components/rows.tsx';
import { Screen, Section } from '../components/Screen.tsx';
import { Quoted } from '../components/text.tsx';
import { call, failureOf } from '../state/client.ts';
import { useAction } from '../state/use-action.ts';
import { readCredentialFile } from './credential-files.tsx';

type Line = ImportResult & { source: string };

interface Source {
  name: string;
  read: () => Promise<string> | string;
}

/** Each batch is one write, and one step of the progress bar. */
const BATCH_SIZE = 100;

export function ImportScreen(): ReactNode {
  const [text, setText] = useState('');
  const [lines, setLines] = useState<Line[]>([]);
  const [progress, setProgress] = useState({ value: 0, max: 0 });
  const { run, pending, error } = useAction();

  async function importAll(sources: Source[]): Promise<void> {
    const all: Line[] = [];
    for (const [index, source] of sources.entries()) {
      setProgress({ value: index, max: sources.length });
      for await (const { lines: more, share } of importInBatches(source)) {
        all.push(...more);
        setLines([...all]);
        setProgress({ value: index + share, max: sources.length });
      }
    }
  }

  const importFiles = (files: File[]): void =>
    run(() =>
      importAll(files.map((file) => ({ name: file.name, read: () => readCredentialFile(file) }))),
    );

  return (
    <Screen title="Import credentials" back="/credentials">
      <DropZone multiple onFiles={importFiles}>
        <TextArea
          label="Paste credentials"
          hint="Tessera checks each one before keeping it."
          rows={6}
          value={text}
          onChange={setText}
          autoFocus
        />
      </DropZone>
      <Button
        tone="primary"
        pending={pending}
        disabled={text.trim() === ''}
        onClick={() => run(() => importAll([{ name: 'Pasted text', read: () => text }]))}
      >
        Import
      </Button>
      {pending && <progress {...progress} aria-label="Import" />}
      <Problem error={error} />
      {lines.length > 0 && <Results lines={lines} />}
    </Screen>
  );
}

/** `share` is how much of the source is done. */
async function* importInBatches({
  name,
  read,
}: Source): AsyncGenerator<{ lines: Line[]; share: number }> {
  try {
    const items = await call('credentials.itemsIn', { text: await read() });
    for (let start = 0; start < items.length; start += BATCH_SIZE) {
      const text = JSON.stringify(items.slice(start, start + BATCH_SIZE));
      const lines = (await call('credentials.import', { text })).map((result, index) => ({
        ...result,
        source: items.length > 1 ? `${name}, item ${start + index + 1}` : name,
      }));
      yield { lines, share: (start + lines.length) / items.length };
    }
  } catch (error) {
    const reason = failureOf(error).message;
    yield { lines: [{ outcome: 'refused', source: name, reason }], share: 1 };
  }
}

function Results({ lines }: { lines: Line[] }): ReactNode {
  const having = (outcome: Line['outcome']): Line[] => lines.filter((it) => it.outcome === outcome);
  const [refused, added, duplicates] = [having('refused'), having('added'), having('duplicate')];
  const summary = `${added.length} added, ${duplicates.length} already here, ${refused.length} refused`;

  return (
    <Section title={summary}>
      <LongList label="Results" items={[...refused, ...added, ...duplicates]}>
        {(line) =>
          line.outcome === 'refused' ? (
            <RowContent icon={CircleAlert} tone="bad" title={<Quoted>{line.source}</Quoted>}>
              <Quoted>{line.reason}</Quoted>
            </RowContent>
          ) : (
            <RowContent
              icon={line.outcome === 'added' ? Check : CopyCheck}
              tone={line.outcome === 'added' ? 'good' : undefined}
              title={<Quoted>{line.title}</Quoted>}
              to={`/credentials/${line.id}`}
            >
              {line.outcome === 'added' ? 'Added' : 'Already here'} · <Quoted>{line.source}</Quoted>
            </RowContent>
          )
        }
      </LongList>
    </Section>
  );
}
