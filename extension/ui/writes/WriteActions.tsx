import { type ReactNode, useState } from 'react';
import { plainText } from '../../../src/base/display/text.ts';
import type { Replacement } from '../../../src/did/ledger.ts';
import type { UndecidedWrite } from '../../../src/wallet/writes/undecided.ts';
import { Button } from '../components/Button.tsx';
import { Dialog } from '../components/Dialog.tsx';
import { call } from '../state/client.ts';
import { beginWrite } from './flow.ts';

const QUESTIONS = {
  'writes.stop': {
    title: 'Stop sending this write?',
    confirmLabel: 'Stop sending',
    danger: true,
    text:
      'is not taken back by stopping. If a node already has it, it may still take effect. ' +
      'Tessera keeps watching, and tells you if it does.',
  },
  'writes.sendAgain': {
    title: 'Send this write?',
    confirmLabel: 'Send',
    danger: false,
    text:
      'is sent exactly as it was signed, and takes effect once at most. If you have since done the ' +
      'same from another copy of this wallet, both may take effect.',
  },
  'writes.dismiss': {
    title: 'Dismiss this write?',
    confirmLabel: 'Dismiss',
    danger: true,
    text:
      'is not taken back by dismissing it. If a node has it and you do the same again, both may ' +
      'take effect.',
  },
} as const;

const REPLACEMENTS: Record<Replacement, { verb: string; lead: string }> = {
  'speed-up': {
    verb: 'Speed up',
    lead: 'This offers a higher fee for the same write. It takes effect only once.',
  },
  cancel: {
    verb: 'Cancel the write',
    lead:
      'This puts an empty transaction in its place, for a higher fee. If the write gets into a ' +
      'block first, it takes effect and the cancellation costs nothing.',
  },
};

interface WriteActionsProps {
  write: UndecidedWrite;
  onSentAgain?: () => void;
  onDismissed?: () => void;
}

/** The ways out of a write that the ledger has not decided. */
export function WriteActions({ write, onSentAgain, onDismissed }: WriteActionsProps): ReactNode {
  const { id, networkId, identityId, hold, description } = write;
  const [asking, setAsking] = useState<keyof typeof QUESTIONS>();

  function replace(how: Replacement): void {
    const { verb, lead } = REPLACEMENTS[how];
    beginWrite({
      intent: { kind: 'replace', networkId, writeId: id, how },
      verb,
      lead,
      doneRoute: identityId && '/identities',
    });
  }

  async function act(message: keyof typeof QUESTIONS): Promise<void> {
    await call(message, { id });
    if (message === 'writes.sendAgain') onSentAgain?.();
    if (message === 'writes.dismiss') onDismissed?.();
  }

  const button = (label: string, onClick: () => void): ReactNode => (
    <Button small onClick={onClick}>
      {label}
    </Button>
  );

  return (
    <div className="write-actions">
      {write.canSendAgain && button('Send it…', () => setAsking('writes.sendAgain'))}
      {write.canSpeedUp && button('Speed up…', () => replace('speed-up'))}
      {write.canCancel && button('Cancel it…', () => replace('cancel'))}
      {hold
        ? button('Dismiss…', () => setAsking('writes.dismiss'))
        : button('Stop…', () => setAsking('writes.stop'))}
      {asking && (
        <Dialog
          {...QUESTIONS[asking]}
          onConfirm={() => act(asking)}
          onClose={() => setAsking(undefined)}
        >
          <p>
            {plainText(description)} {QUESTIONS[asking].text}
          </p>
        </Dialog>
      )}
    </div>
  );
}
