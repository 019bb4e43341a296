import type { ReactNode } from 'react';
import { Problem } from '../components/feedback.tsx';
import { Hero } from '../components/Hero.tsx';
import { useWallet } from '../state/wallet.ts';

/** Says why a page would stay blank. One that is already drawn stays, with what was typed in it. */
export function WhenReadable({ children }: { children: ReactNode }): ReactNode {
  const problem = useWallet((state) => (state.status ? undefined : state.problem));
  if (!problem) return children;
  return (
    <Hero title="Tessera cannot open" lead="It keeps trying, and will open as soon as it can.">
      <Problem error={problem} />
    </Hero>
  );
}
