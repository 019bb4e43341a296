import type { ReactNode } from 'react';
import { Router } from 'wouter';
import { useHashLocation } from 'wouter/use-hash-location';
import { Onboarding, useOnboarding } from '../onboarding/Onboarding.tsx';
import { StartOver } from '../security/StartOver.tsx';
import { surface } from '../state/surface.ts';
import { useWalletStatus } from '../state/wallet.ts';
import { Damaged, Locked, NotSetUp } from './Gate.tsx';
import { Shell } from './Shell.tsx';

export function App(): ReactNode {
  return (
    <Router hook={useHashLocation}>
      <Page />
    </Router>
  );
}

function Page(): ReactNode {
  const { status } = useWalletStatus();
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
