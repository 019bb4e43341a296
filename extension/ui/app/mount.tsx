import { QueryClientProvider } from '@tanstack/react-query';
import { type ReactNode, StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { Problem } from '../components/feedback.tsx';
import { Hero } from '../components/Screen.tsx';
import { queryClient } from '../state/query-cache.ts';
import { followWallet, useWalletStatus } from '../state/wallet.ts';
import '../styles/index.css';

export function mount(page: ReactNode): void {
  followWallet();
  const root = document.getElementById('root');
  if (root)
    createRoot(root).render(
      <StrictMode>
        <QueryClientProvider client={queryClient}>
          <WhenReadable>{page}</WhenReadable>
        </QueryClientProvider>
      </StrictMode>,
    );
}

/** Says why a page would stay blank. One that is already drawn stays, with what was typed in it. */
function WhenReadable({ children }: { children: ReactNode }): ReactNode {
  const { status, problem } = useWalletStatus();
  if (status !== undefined || !problem) return children;
  return (
    <Hero title="Tessera cannot open" lead="It keeps trying, and will open as soon as it can.">
      <Problem error={problem} />
    </Hero>
  );
}
