import { Eye, EyeOff } from 'lucide-react';
import { type ReactNode, useEffect, useId, useState } from 'react';
import { IconButton } from './Button.tsx';

interface FieldProps {
  label: string;
  hint?: ReactNode;
  value: string;
  onChange: (value: string) => void;
  placeholder?: string;
  autoFocus?: boolean;
  optional?: boolean;
}

/** What is typed here is often secret or exact, so nothing corrects, remembers or uploads it. */
function useControl(props: FieldProps): { id: string } & Record<string, unknown> {
  const id = useId();
  return {
    id,
    value: props.value,
    onChange: (event: { target: { value: string } }) => props.onChange(event.target.value),
    placeholder: props.placeholder,
    autoFocus: props.autoFocus,
    required: !props.optional,
    'aria-describedby': props.hint ? `${id}-hint` : undefined,
    autoComplete: 'off',
    autoCapitalize: 'off',
    spellCheck: false,
  };
}

function Labelled(props: FieldProps & { id: string; children: ReactNode }): ReactNode {
  return (
    <div className="field">
      <label htmlFor={props.id}>{props.label}</label>
      {props.children}
      {props.hint && (
        <p id={`${props.id}-hint`} className="hint">
          {props.hint}
        </p>
      )}
    </div>
  );
}

type TextFieldProps = FieldProps & {
  type?: 'text' | 'number' | 'date';
  inputMode?: 'decimal';
  maxLength?: number;
};

export function TextField(props: TextFieldProps): ReactNode {
  const control = useControl(props);
  const { type = 'text', inputMode, maxLength } = props;
  return (
    <Labelled {...props} id={control.id}>
      <input
        {...control}
        {...{ type, inputMode, maxLength }}
        min={type === 'number' ? 1 : undefined}
      />
    </Labelled>
  );
}

export function TextArea(props: FieldProps & { rows?: number }): ReactNode {
  const control = useControl(props);
  return (
    <Labelled {...props} id={control.id}>
      <textarea {...control} rows={props.rows ?? 4} />
    </Labelled>
  );
}

/** The entries of a `TextArea` that takes one on each line. */
export function linesOf(text: string): string[] {
  return text
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
}

export function PasswordField(props: FieldProps): ReactNode {
  const control = useControl(props);
  const [shown, setShown] = useState(false);
  return (
    <Labelled {...props} id={control.id}>
      <div className="with-button">
        <input {...control} type={shown ? 'text' : 'password'} />
        <IconButton
          icon={shown ? EyeOff : Eye}
          label={shown ? 'Hide' : 'Show'}
          to={() => setShown(!shown)}
        />
      </div>
    </Labelled>
  );
}

type SelectProps<Value extends string> = Omit<FieldProps, 'value' | 'onChange'> & {
  value: Value;
  onChange: (value: Value) => void;
  options: readonly { value: Value; label: string }[];
};

export function Select<Value extends string>(props: SelectProps<Value>): ReactNode {
  const field = { ...props, optional: true, onChange: (it: string) => props.onChange(it as Value) };
  const control = useControl(field);
  return (
    <Labelled {...field} id={control.id}>
      <select {...control}>
        {props.options.map(({ value, label }) => (
          <option key={value} value={value}>
            {label}
          </option>
        ))}
      </select>
    </Labelled>
  );
}

export function SearchField(props: Pick<FieldProps, 'label' | 'value' | 'onChange'>): ReactNode {
  const control = useControl({ ...props, optional: true, placeholder: props.label });
  return <input {...control} type="search" aria-label={props.label} />;
}

const TYPING_PAUSE = 150;

/** What has been typed, once the typing pauses. For a search that is costly to repeat. */
export function useDebounced(text: string): string {
  const [settled, setSettled] = useState(text);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(text), TYPING_PAUSE);
    return () => clearTimeout(timer);
  }, [text]);
  return settled;
}
