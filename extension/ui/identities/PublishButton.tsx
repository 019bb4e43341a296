import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { Button } from '../components/Button.tsx';
import { beginWrite } from '../writes/flow.ts';
import type { IdentityProps } from './IdentityScreen.tsx';

export function PublishButton({ identity: { id, hosting } }: IdentityProps): ReactNode {
  const [, navigate] = useLocation();

  function publish(): void {
    if (hosting) navigate('/hosting');
    else beginWrite({ intent: { kind: 'publish', identityId: id }, verb: 'Publish' });
  }

  return (
    <Button tone="primary" onClick={publish}>
      Publish…
    </Button>
  );
}
