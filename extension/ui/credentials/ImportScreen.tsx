import { Check, CircleAlert, CopyCheck } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { ImportResult } from '../../../src/wallet/credentials/imports.ts';
import { Button } from '../components/Button.tsx';
import { DropZone } from '../components/DropZone.tsx';
import { Problem } from '../components/feedback.tsx';
import { TextArea } from '../components/fields.tsx';
import { textInFile } from '../components/qr-image.ts';
import { Row, Rows } from '../components/rows.tsx';
import { Screen, Section } from '../components/Screen.tsx';
import { Quoted } from '../components/text.tsx';
import { call, failureOf } from '../state/client.ts';
import { useAction } from '../state/use-action.ts';

type Line = ImportResult & { source: string };

interface Source {
  name: string;
  read: () => Promise<string> | string;
}

const MAX_LISTED = 200;

export function ImportScreen(): ReactNode {
  const [text, setText] = useState('');
  const [lines, setLines] = useState<Line[]>([]);
  const [progress, setProgress] = useState({ value: 0, max: 0 });
  const { run, pending, error } = useAction();

  async function importAll(sources: Source[]): Promise<void> {
    const all: Line[] = [];
    for (const [index, source] of sources.entries()) {
      setProgress({ value: index, max: sources.length });
      all.push(...(await importOne(source)));
      setLines([...all]);
    }
  }

  const importFiles = (files: File[]): void =>
    run(() => importAll(files.map((file) => ({ name: file.name, read: () => textInFile(file) }))));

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

async function importOne({ name, read }: Source): Promise<Line[]> {
  try {
    const results = await call('credentials.import', { text: await read() });
    return results.map((result, index) => ({
      ...result,
      source: results.length > 1 ? `${name}, item ${index + 1}` : name,
    }));
  } catch (error) {
    return [{ outcome: 'refused', source: name, reason: failureOf(error).message }];
  }
}

function Results({ lines }: { lines: Line[] }): ReactNode {
  const having = (outcome: Line['outcome']): Line[] => lines.filter((it) => it.outcome === outcome);
  const [refused, added, duplicates] = [having('refused'), having('added'), having('duplicate')];
  const summary = `${added.length} added, ${duplicates.length} already here, ${refused.length} refused`;

  return (
    <Section title={summary}>
      <Rows>
        {[...refused, ...added, ...duplicates].slice(0, MAX_LISTED).map((line, index) =>
          line.outcome === 'refused' ? (
            <Row key={index} icon={CircleAlert} tone="bad" title={<Quoted>{line.source}</Quoted>}>
              <Quoted>{line.reason}</Quoted>
            </Row>
          ) : (
            <Row
              key={index}
              icon={line.outcome === 'added' ? Check : CopyCheck}
              tone={line.outcome === 'added' ? 'good' : undefined}
              title={<Quoted>{line.title}</Quoted>}
              to={`/credentials/${line.id}`}
            >
              {line.outcome === 'added' ? 'Added' : 'Already here'} · <Quoted>{line.source}</Quoted>
            </Row>
          ),
        )}
      </Rows>
    </Section>
  );
}
