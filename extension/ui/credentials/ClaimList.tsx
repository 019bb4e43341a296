import type { ReactNode } from 'react';
import { claimLabel } from '../../../src/base/display/text.ts';
import type { Claim } from '../../../src/credentials/core/claims.ts';
import { Fact, Facts } from '../components/rows.tsx';
import { Quoted } from '../components/text.tsx';

/** Longer values are images and the like. The raw data has them whole. */
const MAX_SHOWN_LENGTH = 300;
const MAX_SHOWN_CLAIMS = 200;

export function claimValue(value: unknown): string {
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  if (value === null || typeof value === 'object') return 'None';
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  return text.length > MAX_SHOWN_LENGTH ? `${text.slice(0, MAX_SHOWN_LENGTH)}…` : text;
}

export function ClaimList({ claims }: { claims: Claim[] }): ReactNode {
  if (claims.length === 0)
    return <p className="placeholder">It says nothing more than its type.</p>;
  return (
    <Facts>
      {claims.slice(0, MAX_SHOWN_CLAIMS).map(({ path, value, label }, index) => (
        <Fact key={index} label={<Quoted>{label ?? claimLabel(path)}</Quoted>}>
          <Quoted>{claimValue(value)}</Quoted>
        </Fact>
      ))}
      {claims.length > MAX_SHOWN_CLAIMS && (
        <Fact label="And more">{claims.length - MAX_SHOWN_CLAIMS} further claims</Fact>
      )}
    </Facts>
  );
}
