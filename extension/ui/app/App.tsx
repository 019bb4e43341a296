import type { ReactNode } from 'react';
import { Router } from 'wouter';
import { useHashLocation } from 'wouter/use-hash-location';
import { Onboarding } from '../onboarding/Onboarding.tsx';
import { useOnboarding } from '../onboarding/state.ts';
import { StartOver } from '../security/StartOver.tsx';
import { useWallet } from '../state/wallet.ts';
import { Damaged, Locked, NotSetUp } from './Gate.tsx';
import { Shell } from './Shell.tsx';
import { surface } from './surface.ts';

export function App(): ReactNode {
  return (
    <Router hook={useHashLocation}>
      <Page />
    </Router>
  );
}

function Page(): ReactNode {
  const status = useWallet((state) => state.status);
  const isFinishingSetUp = useOnboarding((state) => state.finishing);

  if (status === undefined) return null;
  if (status === 'damaged') return <Damaged />;
  if (status === 'locked')
    return (
      <Locked>
        <StartOver label="Forgot your password?" />
      </Locked>
    );
  if (status === 'unlocked' && !isFinishingSetUp) return <Shell />;
  return surface === 'tab' ? <Onboarding /> : <NotSetUp />;
}
