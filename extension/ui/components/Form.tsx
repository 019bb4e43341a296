import { type ReactNode, useId } from 'react';
import { useAction } from '../state/use-action.ts';
import { Button, type ButtonProps, type Target } from './Button.tsx';
import { Problem } from './feedback.tsx';
import { Screen } from './Screen.tsx';

interface FormProps {
  submitLabel: string;
  /** What it throws is shown, and what was typed stays. */
  onSubmit: () => unknown;
  disabled?: boolean;
  children?: ReactNode;
}

function useFormParts(props: FormProps): { fields: ReactNode; footer: ReactNode } {
  const id = useId();
  const { run, pending, error } = useAction();
  const fields = (
    <form
      id={id}
      className="stack"
      onSubmit={(event) => {
        event.preventDefault();
        run(props.onSubmit);
      }}
    >
      {props.children}
    </form>
  );
  const footer = (
    <>
      <Problem error={error} />
      <Button type="submit" form={id} tone="primary" pending={pending} disabled={props.disabled}>
        {props.submitLabel}
      </Button>
    </>
  );
  return { fields, footer };
}

export function Form(props: FormProps): ReactNode {
  const { fields, footer } = useFormParts(props);
  return (
    <div className="stack">
      {fields}
      {footer}
    </div>
  );
}

/** A button for work that takes a moment and can fail. What it throws is shown under it. */
export function ActionButton({
  work,
  ...button
}: ButtonProps & { work: () => unknown }): ReactNode {
  const { run, pending, error } = useAction();
  return (
    <>
      <Button {...button} pending={pending} onClick={() => run(work)} />
      <Problem error={error} />
    </>
  );
}

/** A screen that is one form, with its button and its error always in view. */
export function FormScreen(props: FormProps & { title: ReactNode; back: Target }): ReactNode {
  const { fields, footer } = useFormParts(props);
  return (
    <Screen title={props.title} back={props.back} footer={footer}>
      {fields}
    </Screen>
  );
}
