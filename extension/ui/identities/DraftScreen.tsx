import { CircleAlert, PencilLine, Undo2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Redirect, useLocation } from 'wouter';
import { Button, IconButton } from '../components/Button.tsx';
import { Dialog } from '../components/Dialog.tsx';
import { Problem } from '../components/feedback.tsx';
import { Row, Rows } from '../components/rows.tsx';
import { Screen, Section } from '../components/Screen.tsx';
import { ChangeList } from '../documents/ChangeList.tsx';
import { Consequences } from '../documents/Consequences.tsx';
import { stepInWords } from '../documents/words.ts';
import { call } from '../state/client.ts';
import { useAction } from '../state/use-action.ts';
import { CarriedOverNote } from '../writes/EffectView.tsx';
import { beginWrite, useWriteFlow } from '../writes/flow.ts';
import type { IdentityProps } from './IdentityScreen.tsx';

export function DraftScreen({ identity }: IdentityProps): ReactNode {
  const { id, steps, changes, isCarriedOver } = identity;
  const [discarding, setDiscarding] = useState(false);
  const isWriting = useWriteFlow((flow) => flow.write !== undefined);
  const undo = useAction();
  if (steps.length === 0) return isWriting ? null : <Redirect to="/" replace />;

  const footer = (
    <>
      <Problem error={undo.error} />
      <div className="button-row">
        <Button onClick={() => setDiscarding(true)}>Discard all…</Button>
        <PublishButton identity={identity} />
      </div>
    </>
  );

  return (
    <Screen title="Unpublished changes" back="/" footer={footer}>
      {isCarriedOver && <CarriedOverNote />}
      <Section title="Your steps">
        <Rows>
          {steps.map(({ id: stepId, updates, problem }) => (
            <Row
              key={stepId}
              icon={problem ? CircleAlert : PencilLine}
              tone={problem ? 'bad' : undefined}
              title={stepInWords(updates)}
              trailing={
                <IconButton
                  icon={Undo2}
                  label={`Undo: ${stepInWords(updates)}`}
                  to={() => undo.run(() => call('drafts.undo', { id, stepId }))}
                />
              }
            >
              {problem && `This no longer fits. ${problem}`}
            </Row>
          ))}
        </Rows>
      </Section>
      <Consequences id={id} action={{ kind: 'publish-draft' }} />
      <Section title="Before and after">
        <ChangeList changes={changes} />
      </Section>

      {discarding && (
        <Dialog
          title="Discard all changes?"
          confirmLabel="Discard"
          danger
          onConfirm={() => call('drafts.discard', { id })}
          onClose={() => setDiscarding(false)}
        >
          <p>What is already published stays as it is.</p>
        </Dialog>
      )}
    </Screen>
  );
}

export function PublishButton({ identity: { id, hosting } }: IdentityProps): ReactNode {
  const [, navigate] = useLocation();

  function publish(): void {
    if (hosting) navigate('/hosting');
    else beginWrite({ intent: { kind: 'publish', identityId: id }, verb: 'Publish' });
  }

  return (
    <Button tone="primary" onClick={publish}>
      Publish…
    </Button>
  );
}
