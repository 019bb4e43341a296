import { Eye } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useLocation } from 'wouter';
import { plainText } from '../../../src/base/display/text.ts';
import type { ResolutionError } from '../../../src/did/resolver.ts';
import type { UiResult } from '../../messages/ui-requests.ts';
import { LinkButton } from '../components/Button.tsx';
import { Emblem } from '../components/Emblem.tsx';
import { Callout } from '../components/feedback.tsx';
import { TextField } from '../components/fields.tsx';
import { ActionButton, Form } from '../components/Form.tsx';
import { Screen, Section } from '../components/Screen.tsx';
import { Identifier, RawData } from '../components/text.tsx';
import { formatTime } from '../components/time.ts';
import { KeyRows, OtherNames, ServiceRows } from '../documents/DocumentRows.tsx';
import { call } from '../state/client.ts';

type Found = UiResult<'identities.lookUp'>;

const HEADLINES: Record<ResolutionError, string> = {
  invalidDid: 'Not a valid DID.',
  notFound: 'Not found.',
  methodNotSupported: 'Not supported.',
  networkNotConfigured: 'Unknown network.',
  invalidDocument: 'Not readable.',
  unreachable: 'Could not ask.',
};

export function LookUp(): ReactNode {
  const [did, setDid] = useState('');
  const [found, setFound] = useState<Found>();

  return (
    <Screen
      title="Look up a DID"
      back="/identities"
      footer={found?.didDocument && <Watch did={found.didDocument.id} known={found.identityId} />}
    >
      <Form
        submitLabel="Look up"
        onSubmit={async () => setFound(await call('identities.lookUp', { did }))}
      >
        <TextField label="DID" placeholder="did:iota:0x…" value={did} onChange={setDid} autoFocus />
      </Form>
      {found && <Result found={found} />}
    </Screen>
  );
}

function Result({ found }: { found: Found }): ReactNode {
  const { didDocument: document, didDocumentMetadata: metadata, keys } = found;
  if (!document) {
    const { error = 'unreachable', message = '' } = found.didResolutionMetadata;
    return (
      <Callout tone="bad">
        <strong>{HEADLINES[error]}</strong> {plainText(message)}
      </Callout>
    );
  }

  return (
    <>
      <div className="identity-header">
        <Emblem seed={document.id} size={56} />
        <div>
          <Identifier value={document.id} noun="DID" />
          {metadata.updated && <p className="hint">Updated {formatTime(metadata.updated)}</p>}
        </div>
      </div>
      {metadata.deactivated && <Callout tone="warning">This DID is deactivated.</Callout>}
      <Section title="Keys">
        <KeyRows keys={keys} />
      </Section>
      {document.service && (
        <Section title="Services">
          <ServiceRows services={document.service} />
        </Section>
      )}
      <OtherNames document={document} />
      <RawData label="Document" value={document} />
    </>
  );
}

function Watch({ did, known }: { did: string; known?: string }): ReactNode {
  const [, navigate] = useLocation();
  if (known) return <LinkButton href={`/identities/${known}`}>Open in this wallet</LinkButton>;

  const watch = async (): Promise<void> =>
    navigate(`/identities/${await call('identities.watch', { did })}`);
  return (
    <ActionButton icon={Eye} work={watch}>
      Watch for changes
    </ActionButton>
  );
}
