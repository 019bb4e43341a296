import type { ReactNode } from 'react';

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
