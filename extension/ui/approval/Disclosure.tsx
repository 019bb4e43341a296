import type { ReactNode } from 'react';
import { claimLabel } from '../../../src/base/display/text.ts';
import type { Candidate } from '../../../src/wallet/credentials/selection.ts';
import { Option, Options, toggled } from '../components/choices.tsx';
import { Section } from '../components/Screen.tsx';
import { Quoted } from '../components/text.tsx';
import { ClaimList, claimValue } from '../credentials/ClaimList.tsx';

interface DisclosureProps {
  candidate: Candidate;
  chosen: number[];
  onChange: (chosen: number[]) => void;
}

/** Claim by claim, what leaves the wallet. */
export function Disclosure({ candidate, chosen, onChange }: DisclosureProps): ReactNode {
  const { alwaysSent, claims, claimSets } = candidate;
  const choosable = claims.flatMap((adds, index) => (adds.length > 0 ? [{ adds, index }] : []));

  return (
    <>
      {choosable.length > 0 && (
        <Options legend="The site asks for">
          {choosable.map(({ adds, index }) => {
            const isRequired = claimSets.every((set) => set.includes(index));
            return (
              <Option
                key={index}
                checked={chosen.includes(index)}
                disabled={isRequired}
                onChange={(checked) => onChange(toggled(chosen, index, checked))}
                title={adds.map(({ path, value }) => (
                  <span key={path.join()} className="line">
                    <Quoted>{`${claimLabel(path)}: ${claimValue(value)}`}</Quoted>
                  </span>
                ))}
              >
                {isRequired ? 'Required' : 'Optional'}
              </Option>
            );
          })}
        </Options>
      )}
      <Section title="The site will see">
        <ClaimList claims={alwaysSent} />
        <p className="hint">
          This kind of credential can only be shared whole, with its issuer and its dates.
        </p>
      </Section>
    </>
  );
}
