import type { ReactNode } from 'react';

interface OptionProps {
  /** Radio buttons need the name of their group. Without one, this is a checkbox. */
  group?: string;
  checked: boolean;
  onChange: (checked: boolean) => void;
  disabled?: boolean;
  leading?: ReactNode;
  title: ReactNode;
  children?: ReactNode;
}

export function Option(props: OptionProps): ReactNode {
  const { group, checked, onChange, disabled, leading, title, children } = props;
  return (
    <label className="row option">
      <input
        type={group ? 'radio' : 'checkbox'}
        name={group}
        checked={checked}
        disabled={disabled}
        onChange={(event) => onChange(event.target.checked)}
      />
      {leading}
      <span className="row-text">
        <span className="row-title">{title}</span>
        {children && <span className="row-detail">{children}</span>}
      </span>
    </label>
  );
}

export function Options({ legend, children }: { legend: string; children: ReactNode }): ReactNode {
  return (
    <fieldset className="field">
      <legend>{legend}</legend>
      <div className="rows">{children}</div>
    </fieldset>
  );
}

export function toggled<T>(items: readonly T[], item: T, included: boolean): T[] {
  const others = items.filter((other) => other !== item);
  return included ? [...others, item] : others;
}
