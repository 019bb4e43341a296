import { ArrowLeft } from 'lucide-react';
import { type ReactNode, useEffect, useRef } from 'react';
import { IconButton, type Target } from './Button.tsx';

interface ScreenProps {
  title: ReactNode;
  back?: Target;
  actions?: ReactNode;
  /** Stays in view while the rest scrolls. */
  footer?: ReactNode;
  children: ReactNode;
}

export function Screen({ title, back, actions, footer, children }: ScreenProps): ReactNode {
  const heading = useRef<HTMLHeadingElement>(null);

  // The link that led here is gone, and the keyboard would otherwise start again from nowhere.
  useEffect(() => {
    if (document.activeElement === document.body) heading.current?.focus();
  }, []);

  return (
    <main className="screen">
      <header className="screen-header">
        {back && <IconButton icon={ArrowLeft} label="Back" to={back} />}
        <h1 ref={heading} tabIndex={-1}>
          {title}
        </h1>
        {actions}
      </header>
      <div className="screen-body">{children}</div>
      {footer && <footer className="screen-footer">{footer}</footer>}
    </main>
  );
}

interface SectionProps {
  title: string;
  action?: ReactNode;
  children: ReactNode;
}

export function Section({ title, action, children }: SectionProps): ReactNode {
  return (
    <section className="section" aria-label={title}>
      <div className="section-header">
        <h2>{title}</h2>
        {action}
      </div>
      {children}
    </section>
  );
}

interface HeroProps {
  title: string;
  lead: ReactNode;
  /** In place of the logo. */
  above?: ReactNode;
  children: ReactNode;
}

/** A page with one thing to say and one thing to do. */
export function Hero({ title, lead, above, children }: HeroProps): ReactNode {
  return (
    <main className="hero">
      <div className="hero-card">
        {above ?? <img className="hero-logo" src="/icons/logo.svg" alt="" />}
        <div className="hero-text">
          <h1>{title}</h1>
          <p>{lead}</p>
        </div>
        {children}
      </div>
    </main>
  );
}
