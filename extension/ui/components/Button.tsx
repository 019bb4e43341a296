import { LoaderCircle, type LucideIcon } from 'lucide-react';
import type { ButtonHTMLAttributes, ReactNode } from 'react';
import { Link } from 'wouter';

interface Look {
  tone?: 'primary' | 'plain' | 'quiet' | 'danger';
  small?: boolean;
  icon?: LucideIcon;
}

export type ButtonProps = Look & ButtonHTMLAttributes<HTMLButtonElement> & { pending?: boolean };

function classOf({ tone = 'plain', small }: Look): string {
  return `button button-${tone}${small ? ' button-small' : ''}`;
}

export function Button(props: ButtonProps): ReactNode {
  const { tone, small, icon: Icon, pending, children, ...attributes } = props;
  return (
    <button type="button" className={classOf(props)} aria-busy={pending} {...attributes}>
      {pending ? <LoaderCircle className="spin" aria-hidden /> : Icon && <Icon aria-hidden />}
      {children}
    </button>
  );
}

export function LinkButton(props: Look & { href: string; children: ReactNode }): ReactNode {
  const { href, icon: Icon, children } = props;
  return (
    <Link href={href} className={classOf(props)}>
      {Icon && <Icon aria-hidden />}
      {children}
    </Link>
  );
}

/** A route to go to, or something to do. */
export type Target = string | (() => void);

interface IconButtonProps {
  icon: LucideIcon;
  label: string;
  to: Target;
}

export function IconButton({ icon: Icon, label, to }: IconButtonProps): ReactNode {
  const shared = { className: 'icon-button', title: label, 'aria-label': label };
  return typeof to === 'string' ? (
    <Link href={to} {...shared}>
      <Icon aria-hidden />
    </Link>
  ) : (
    <button type="button" onClick={to} {...shared}>
      <Icon aria-hidden />
    </button>
  );
}
