import type { ReactNode } from 'react';
import { hostOf, plainText } from '../../../src/base/display/text.ts';
import type { Linkage } from '../../../src/credentials/verification/domain-linkage.ts';
import { Identifier } from '../components/text.tsx';
import type { Query } from '../state/use-query.ts';

/** The DIDs that a site has proven to be its own, or the sites of a DID. */
export function LinkageView({ query: { data, error } }: { query: Query<Linkage> }): ReactNode {
  if (data?.state === 'linked') {
    return data.names.map((name) => (
      <span key={name} className="line">
        {name.startsWith('did:') ? <Identifier value={name} noun="linked DID" /> : hostOf(name)}
      </span>
    ));
  }
  if (data?.state === 'none') return 'None';
  const reason = data?.reason ?? error?.message;
  return reason === undefined ? (
    'Checking…'
  ) : (
    <span title={plainText(reason)}>Could not check</span>
  );
}
