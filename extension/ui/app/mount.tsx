import { type ReactNode, StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { WhenReadable } from '../security/WhenReadable.tsx';
import { followWallet } from '../state/wallet.ts';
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
