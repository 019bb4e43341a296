import { type ReactNode, StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { Problem } from '../components/feedback.tsx';
import { Hero } from '../components/Screen.tsx';
import { followWallet, useWallet } from '../state/wallet.ts';
import '../styles/index.css';

export function mount(page: ReactNode): void {
  followWallet();
  const root = document.getElementById('root');
  if (root)
    createRoot(root).render(
      <StrictMode>
        <WhenReadable>{page}</WhenReadable>
      </StrictMode>,
    );
}

/** Says why a page would stay blank. One that is already drawn stays, with what was typed in it. */
function WhenReadable({ children }: { children: ReactNode }): ReactNode {
  const problem = useWallet((state) => (state.status ? undefined : state.problem));
  if (!problem) return children;
  return (
    <Hero title="Tessera cannot open" lead="It keeps trying, and will open as soon as it can.">
      <Problem error={problem} />
    </Hero>
  );
}
