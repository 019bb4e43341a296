import { Plus, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { JsonObject } from '../../../src/base/json.ts';
import { Button, IconButton } from '../components/Button.tsx';
import { TextArea } from '../components/fields.tsx';
import { Section } from '../components/Screen.tsx';

interface Pair {
  name: string;
  value: string;
}

export interface ClaimsInput {
  pairs: Pair[];
  /** Set while the claims are written as JSON. */
  json?: string;
}

/** Throws what is wrong with the input. */
export function claimsIn({ pairs, json }: ClaimsInput): JsonObject {
  if (json !== undefined) return objectIn(json);

  const filled = pairs.filter(({ name, value }) => name.trim() !== '' || value !== '');
  const names = filled.map(({ name }) => name.trim());
  if (names.includes('')) throw new Error('Each claim needs a name.');
  const repeated = names.find((name, index) => names.indexOf(name) < index);
  if (repeated) throw new Error(`Two claims are named "${repeated}".`);
  return Object.fromEntries(filled.map(({ name, value }) => [name.trim(), value]));
}

function objectIn(json: string): JsonObject {
  let value: unknown;
  try {
    value = JSON.parse(json.trim());
  } catch (cause) {
    throw new Error(`The claims are not valid JSON. ${(cause as Error).message}`, { cause });
  }
  if (typeof value === 'object' && value !== null && !Array.isArray(value))
    return value as JsonObject;
  throw new Error('The claims must be a JSON object, in { and }.');
}

export function useClaimsInput(): [ClaimsInput, (input: ClaimsInput) => void] {
  return useState<ClaimsInput>({ pairs: [{ name: '', value: '' }] });
}

export function ClaimsEditor(props: {
  input: ClaimsInput;
  onChange: (input: ClaimsInput) => void;
}): ReactNode {
  const { input, onChange } = props;
  const { pairs, json } = input;
  const setPairs = (changed: Pair[]): void => onChange({ pairs: changed });
  const named = pairs.filter(({ name }) => name !== '').map(({ name, value }) => [name, value]);
  const asJson = JSON.stringify(Object.fromEntries(named), null, 2);

  const toggle = (
    <Button
      tone="quiet"
      small
      onClick={() => onChange({ pairs, json: json === undefined ? asJson : undefined })}
    >
      {json === undefined ? 'Write JSON' : 'Use the form'}
    </Button>
  );

  return (
    <Section title="Claims" action={toggle}>
      {json !== undefined ? (
        <TextArea
          label="Claims as JSON"
          rows={6}
          value={json}
          onChange={(text) => onChange({ pairs, json: text })}
        />
      ) : (
        <>
          {pairs.map((pair, index) => (
            <div key={index} className="claim-row">
              {(['name', 'value'] as const).map((part) => (
                <input
                  key={part}
                  aria-label={`Claim ${index + 1} ${part}`}
                  placeholder={part === 'name' ? 'Name' : 'Value'}
                  value={pair[part]}
                  onChange={({ target }) =>
                    setPairs(pairs.with(index, { ...pair, [part]: target.value }))
                  }
                />
              ))}
              <IconButton
                icon={Trash2}
                label={`Remove claim ${index + 1}`}
                to={() => setPairs(pairs.toSpliced(index, 1))}
              />
            </div>
          ))}
          <Button icon={Plus} onClick={() => setPairs([...pairs, { name: '', value: '' }])}>
            Add a claim
          </Button>
        </>
      )}
    </Section>
  );
}
