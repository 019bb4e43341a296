import { Minus, Pencil, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { shorten } from '../../../src/base/display/text.ts';
import type { Change } from '../../../src/did/changes.ts';
import { Row, Rows } from '../components/rows.tsx';
import { Quoted } from '../components/text.tsx';
import { endpointInWords, usesInWords } from './words.ts';

const NOUNS = {
  key: 'key',
  service: 'service',
  controller: 'listed controller',
  alsoKnownAs: 'other name',
  property: 'property',
};

export function ChangeList({ changes }: { changes: Change[] }): ReactNode {
  if (changes.length === 0) return <p className="placeholder">The document stays the same.</p>;
  return (
    <Rows label="Changes">
      {changes.map((change) => (
        <ChangeRow key={`${change.part} ${change.name}`} change={change} />
      ))}
    </Rows>
  );
}

function ChangeRow({ change }: { change: Change }): ReactNode {
  const [before, after] = [describe(change, 'before'), describe(change, 'after')];
  const isNamed = change.part !== 'controller' && change.part !== 'alsoKnownAs';
  const title = (verb: string): ReactNode => (
    <>
      {verb} {NOUNS[change.part]} {isNamed && <Quoted>{`“${shorten(change.name)}”`}</Quoted>}
    </>
  );

  if (before === undefined || after === undefined) {
    const added = before === undefined;
    return (
      <Row
        icon={added ? Plus : Minus}
        tone={added ? 'good' : 'bad'}
        title={title(added ? 'Add' : 'Remove')}
      >
        <Quoted>{after ?? before ?? ''}</Quoted>
      </Row>
    );
  }
  return (
    <Row icon={Pencil} tone="warning" title={title('Change')}>
      {swapsKey(change) && <strong>A different key takes this name. </strong>}
      <span className="line">
        Before: <Quoted>{before}</Quoted>
      </span>
      <span className="line">
        After: <Quoted>{after}</Quoted>
      </span>
    </Row>
  );
}

function describe(change: Change, side: 'before' | 'after'): string | undefined {
  if (change.part === 'key') {
    const key = change[side];
    return key && `${key.keyType} · ${usesInWords(key.relationships)}`;
  }
  if (change.part === 'service') {
    const service = change[side];
    return service && `${String(service.type)} · ${endpointInWords(service.serviceEndpoint)}`;
  }
  const value = change[side];
  return value === undefined || typeof value === 'string' ? value : JSON.stringify(value);
}

function swapsKey(change: Change): boolean {
  if (change.part !== 'key') return false;
  return JSON.stringify(change.before?.method) !== JSON.stringify(change.after?.method);
}
