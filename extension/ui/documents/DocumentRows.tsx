import { KeyRound, Link2, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { shorten } from '../../../src/base/display/text.ts';
import type { Change } from '../../../src/did/changes.ts';
import type { DidDocument, Service } from '../../../src/did/document.ts';
import type { KeyView } from '../../../src/wallet/identities/views.ts';
import { IconButton } from '../components/Button.tsx';
import { Badge } from '../components/feedback.tsx';
import { Fact, Facts, Row, Rows } from '../components/rows.tsx';
import { Identifier, Quoted } from '../components/text.tsx';
import { endpointInWords, usesInWords } from './words.ts';

function DraftBadge(props: { changes?: Change[]; part: Change['part']; name: string }): ReactNode {
  const change = props.changes?.find(
    ({ part, name }) => part === props.part && name === props.name,
  );
  return change && <Badge tone="warning">{change.before ? 'Changed' : 'New'}</Badge>;
}

interface KeyRowsProps {
  keys: KeyView[];
  changes?: Change[];
  linked?: boolean;
}

export function KeyRows({ keys, changes, linked }: KeyRowsProps): ReactNode {
  if (keys.length === 0) return <p className="placeholder">No keys, so it cannot sign anything.</p>;
  return (
    <Rows>
      {keys.map(({ method, fragment, relationships }, index) => (
        <Row
          key={method.id}
          icon={KeyRound}
          title={<Quoted>{shorten(fragment)}</Quoted>}
          trailing={<DraftBadge changes={changes} part="key" name={fragment} />}
          to={linked ? `/keys/${index}` : undefined}
        >
          {usesInWords(relationships)}
        </Row>
      ))}
    </Rows>
  );
}

interface ServiceRowsProps {
  services?: Service[];
  changes?: Change[];
  onRemove?: (fragment: string) => void;
}

export function ServiceRows({ services = [], changes, onRemove }: ServiceRowsProps): ReactNode {
  if (services.length === 0) {
    return (
      <p className="placeholder">A service tells others where to find you, such as a website.</p>
    );
  }
  return (
    <Rows>
      {services.map(({ id, type, serviceEndpoint }, index) => {
        const name = id.slice(id.indexOf('#') + 1);
        const trailing = (
          <>
            <DraftBadge changes={changes} part="service" name={name} />
            {onRemove && (
              <IconButton icon={Trash2} label={`Remove ${name}`} to={() => onRemove(name)} />
            )}
          </>
        );
        return (
          <Row key={index} icon={Link2} title={<Quoted>{name}</Quoted>} trailing={trailing}>
            <span className="clamp">
              <Quoted>{`${String(type)} · ${endpointInWords(serviceEndpoint)}`}</Quoted>
            </span>
          </Row>
        );
      })}
    </Rows>
  );
}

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
