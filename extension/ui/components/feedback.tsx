import {
  Check as Tick,
  CircleAlert,
  CircleCheck,
  CircleHelp,
  Info,
  LoaderCircle,
  type LucideIcon,
  TriangleAlert,
  WifiOff,
  X,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { plainText } from '../../../src/base/display/text.ts';
import type { Failure } from '../../../src/base/errors.ts';
import type { Query } from '../state/use-query.ts';
import { Button, IconButton } from './Button.tsx';

export type Tone = 'info' | 'good' | 'warning' | 'bad';

const ICONS: Record<Tone, LucideIcon> = {
  info: Info,
  good: CircleCheck,
  warning: TriangleAlert,
  bad: CircleAlert,
};

interface CalloutProps {
  tone?: Tone;
  icon?: LucideIcon;
  action?: ReactNode;
  onDismiss?: () => void;
  children: ReactNode;
}

export function Callout(props: CalloutProps): ReactNode {
  const { tone = 'info', icon, action, onDismiss, children } = props;
  const Icon = icon ?? ICONS[tone];
  return (
    <div className={`callout tone-${tone}`} role={tone === 'bad' ? 'alert' : 'status'}>
      <Icon aria-hidden />
      <div className="callout-text">{children}</div>
      {action}
      {onDismiss && <IconButton icon={X} label="Dismiss" to={onDismiss} />}
    </div>
  );
}

export const VERDICTS = {
  valid: { icon: Tick, tone: 'good', headline: 'Valid.' },
  invalid: { icon: X, tone: 'bad', headline: 'Not valid.' },
  unknown: { icon: CircleHelp, tone: 'warning', headline: 'Could not be fully checked.' },
} as const;

export function Verdict(props: { verdict: keyof typeof VERDICTS; children: ReactNode }): ReactNode {
  const { tone, headline } = VERDICTS[props.verdict];
  return (
    <Callout tone={tone}>
      <strong>{headline}</strong> {props.children}
    </Callout>
  );
}

export function Badge({ tone, children }: { tone?: Tone; children: ReactNode }): ReactNode {
  return <span className={`badge tone-${tone ?? 'neutral'}`}>{children}</span>;
}

export function Problem({ error, retry }: { error?: Failure; retry?: () => void }): ReactNode {
  if (!error) return null;
  const action = retry && (
    <Button small onClick={retry}>
      Try again
    </Button>
  );
  return (
    <Callout tone="bad" icon={error.code === 'unreachable' ? WifiOff : undefined} action={action}>
      {plainText(error.message)}
    </Callout>
  );
}

export function Loading({ children = 'Loading…' }: { children?: ReactNode }): ReactNode {
  return (
    <p className="loading" role="status">
      <LoaderCircle className="spin" aria-hidden /> {children}
    </p>
  );
}

interface LoadedProps<Data> {
  query: Query<Data>;
  waiting?: string;
  /** Absent where the caller shows the answer on a screen of its own. */
  children?: (data: Data) => ReactNode;
}

/** Gives every query its loading and error states. */
export function Loaded<Data>({ query, waiting, children }: LoadedProps<Data>): ReactNode {
  if (query.error) return <Problem error={query.error} retry={query.reload} />;
  return query.data === undefined ? <Loading>{waiting}</Loading> : children?.(query.data);
}

interface EmptyProps {
  icon: LucideIcon;
  title: string;
  tone?: Tone;
  action?: ReactNode;
  children?: ReactNode;
}

export function Empty({
  icon: Icon,
  title,
  tone = 'info',
  action,
  children,
}: EmptyProps): ReactNode {
  return (
    <div className="empty">
      <span className={`empty-icon tone-${tone}`}>
        <Icon aria-hidden />
      </span>
      <h2>{title}</h2>
      {children && <p>{children}</p>}
      {action}
    </div>
  );
}
