import type { ReactNode } from 'react';
import type { DidDocument } from '../../../src/did/document.ts';
import { Fact, Facts } from '../components/rows.tsx';
import { Identifier } from '../components/text.tsx';

export function OtherNames({ document }: { document: DidDocument }): ReactNode {
  const entries = [
    ...(document.alsoKnownAs ?? []).map((value) => ({ label: 'Also known as', value })),
    ...[document.controller ?? []].flat().map((value) => ({ label: 'Listed controller', value })),
  ];
  if (entries.length === 0) return null;
  return (
    <Facts>
      {entries.map(({ label, value }, index) => (
        <Fact key={index} label={label}>
          <Identifier value={value} noun="name" whole={!value.startsWith('did:')} />
        </Fact>
      ))}
    </Facts>
  );
}
