import { ScanQrCode } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useLocation } from 'wouter';
import { kindOfLink } from '../../../src/base/display/links.ts';
import { browser } from '../../browser.ts';
import { Button } from '../components/Button.tsx';
import { DropZone } from '../components/DropZone.tsx';
import { Problem } from '../components/feedback.tsx';
import { TextArea } from '../components/fields.tsx';
import { FormScreen } from '../components/Form.tsx';
import { readQrCode, textInFile } from '../components/qr-image.ts';
import { call } from '../state/client.ts';
import { surface, useLongWork } from '../state/surface.ts';
import { useAction } from '../state/use-action.ts';

export function OpenLinkScreen(): ReactNode {
  const [, navigate] = useLocation();
  const [text, setText] = useState('');
  const openLongWork = useLongWork();
  const { run, pending, error } = useAction();

  async function open(typed: string, site?: string): Promise<void> {
    await call('approvals.openLink', { link: typed.replace(/\s*\n\s*/g, '').trim(), site });
    navigate('/credentials');
  }

  async function scanPage(): Promise<void> {
    const [tab] = await browser.tabs.query({ active: true, currentWindow: true });
    const picture = await browser.tabs.captureVisibleTab(undefined, { format: 'png' }).catch(() => {
      throw new Error('The browser does not let Tessera look at this page.');
    });
    const link = await readQrCode(await (await fetch(picture)).blob());
    if (!link) throw new Error('No QR code was found. Scroll until the whole code is in view.');
    if (!kindOfLink(link)) throw new Error('The QR code on this page is not for a wallet.');
    await open(link, tab?.url?.startsWith('http') ? new URL(tab.url).origin : undefined);
  }

  const field = (
    <TextArea
      label="Link"
      placeholder="openid-credential-offer://… or openid4vp://…"
      value={text}
      onChange={setText}
    />
  );

  return (
    <FormScreen
      title="Scan or paste"
      back="/credentials"
      submitLabel="Open"
      onSubmit={() => open(text)}
    >
      <p className="lead">
        Many sites show a QR code or a link to offer a credential or ask for one.
      </p>
      {surface === 'popup' && (
        <Button icon={ScanQrCode} pending={pending} onClick={() => run(scanPage)}>
          Scan the QR code on this page
        </Button>
      )}
      <Problem error={error} />
      {surface === 'popup' ? (
        <>
          {field}
          <Button tone="quiet" onClick={() => openLongWork('/credentials/open-link')}>
            Use a picture of a code
          </Button>
        </>
      ) : (
        <DropZone onFiles={([file]) => run(async () => open(await textInFile(file)))}>
          {field}
        </DropZone>
      )}
    </FormScreen>
  );
}
