import type { ReactNode } from 'react';
import { claimLabel } from '../../../src/base/display/text.ts';
import type { Disclosable } from '../../../src/wallet/credentials/selection.ts';
import { Option, Options, toggled } from '../components/choices.tsx';
import { Section } from '../components/Screen.tsx';
import { Quoted } from '../components/text.tsx';
import { ClaimList, claimValue } from './ClaimList.tsx';

interface DisclosureProps {
  disclosable: Disclosable;
  chosen: number[];
  onChange: (chosen: number[]) => void;
}

/** Claim by claim, what leaves the wallet. */
export function Disclosure({ disclosable, chosen, onChange }: DisclosureProps): ReactNode {
  const { alwaysSent, claims, claimSets, isSelective } = disclosable;
  const choosable = claims.flatMap((adds, index) => (adds.length > 0 ? [{ adds, index }] : []));

  return (
    <>
      {choosable.length > 0 && (
        <Options legend="Claims to share">
          {choosable.map(({ adds, index }) => {
            const isRequired = claimSets.every((set) => set.includes(index));
            return (
              <Option
                key={index}
                checked={chosen.includes(index)}
                disabled={isRequired}
                onChange={(checked) => onChange(toggled(chosen, index, checked))}
                title={adds.map(({ path, value, label }) => (
                  <span key={path.join()} className="line">
                    <Quoted>{`${label ?? claimLabel(path)}: ${claimValue(value)}`}</Quoted>
                  </span>
                ))}
              >
                {isRequired ? 'Required' : 'Optional'}
              </Option>
            );
          })}
        </Options>
      )}
      {(alwaysSent.length > 0 || !isSelective) && (
        <Section title={isSelective ? 'Always included' : 'They will see'}>
          <ClaimList claims={alwaysSent} />
        </Section>
      )}
      <p className="hint">
        {isSelective
          ? 'Its type, issuer, dates and holder go too. Everything else in it stays hidden.'
          : 'This kind of credential can only be shared whole, with its issuer, dates and holder.'}
      </p>
    </>
  );
}
