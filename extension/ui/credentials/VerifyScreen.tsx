import { type ReactNode, useState } from 'react';
import type { Report } from '../../../src/credentials/verification/verify.ts';
import type { TimestampReport } from '../../../src/wallet/timestamps/timestamps.ts';
import { DropZone } from '../components/DropZone.tsx';
import { Problem } from '../components/feedback.tsx';
import { TextArea, TextField } from '../components/fields.tsx';
import { Form } from '../components/Form.tsx';
import { Screen } from '../components/Screen.tsx';
import { call } from '../state/client.ts';
import { useAction } from '../state/use-action.ts';
import { TimestampView } from '../timestamps/TimestampView.tsx';
import { ReportView } from './ReportView.tsx';
import { readCredentialFile } from './credential-files.tsx';

export function VerifyScreen(): ReactNode {
  const [input, setInput] = useState({ text: '', audience: '', nonce: '' });
  const [report, setReport] = useState<Report | TimestampReport>();
  const reading = useAction();

  // A report must never stand beside input that it is not about.
  function edit(changes: Partial<typeof input>): void {
    setInput({ ...input, ...changes });
    setReport(undefined);
  }

  async function verify(text: string): Promise<void> {
    const audience = input.audience.trim() || undefined;
    const nonce = input.nonce.trim() || undefined;
    const ofReceipt = await call('timestamps.check', { text });
    setReport(ofReceipt ?? (await call('credentials.verify', { text, audience, nonce })));
  }

  async function verifyFile(file: File): Promise<void> {
    const text = await readCredentialFile(file);
    edit({ text });
    await verify(text);
  }

  return (
    <Screen title="Verify" back="/credentials">
      <Form submitLabel="Verify" onSubmit={() => verify(input.text)}>
        <DropZone onFiles={([file]) => reading.run(() => verifyFile(file))}>
          <TextArea
            label="Credential or presentation"
            hint="Or a timestamp receipt. It is checked, and not kept."
            value={input.text}
            onChange={(text) => edit({ text })}
            autoFocus
          />
        </DropZone>
        <div className="field-row">
          <TextField
            label="Expected audience"
            placeholder="Optional"
            value={input.audience}
            onChange={(audience) => edit({ audience })}
            optional
          />
          <TextField
            label="Expected nonce"
            placeholder="Optional"
            value={input.nonce}
            onChange={(nonce) => edit({ nonce })}
            optional
          />
        </div>
      </Form>
      <Problem error={reading.error} />
      {report &&
        ('blockId' in report ? <TimestampView report={report} /> : <ReportView report={report} />)}
    </Screen>
  );
}
