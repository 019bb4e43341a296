import { FileBadge, Plus, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button, IconButton } from '../components/Button.tsx';
import { Dialog } from '../components/Dialog.tsx';
import { Loaded } from '../components/feedback.tsx';
import { linesOf, TextArea } from '../components/fields.tsx';
import { Row, Rows } from '../components/rows.tsx';
import { Screen, Section } from '../components/Screen.tsx';
import { Quoted } from '../components/text.tsx';
import { formatDate } from '../components/time.ts';
import { call, callQuietly } from '../state/client.ts';
import { useQuery } from '../state/use-query.ts';

export function TrustScreen(): ReactNode {
  return (
    <Screen title="Trust" back="/settings">
      <Anchors />
      <AllowedHosts />
    </Screen>
  );
}

function Anchors(): ReactNode {
  const anchors = useQuery('trust.anchors', {});
  const [text, setText] = useState<string>();
  const add = (
    <Button tone="quiet" small icon={Plus} onClick={() => setText('')}>
      Add certificate
    </Button>
  );

  return (
    <Section title="Certificate authorities" action={add}>
      <Loaded query={anchors}>
        {(all) =>
          all.length === 0 ? (
            <p className="placeholder">
              Some issuers and verifiers prove who they are with a certificate. Tessera believes one
              only if it leads to an authority that you add here.
            </p>
          ) : (
            <Rows>
              {all.map(({ fingerprint, subject, notAfter }) => (
                <Row
                  key={fingerprint}
                  icon={FileBadge}
                  title={<Quoted>{subject}</Quoted>}
                  trailing={
                    <IconButton
                      icon={Trash2}
                      label="Remove"
                      to={() => callQuietly('trust.removeAnchor', { fingerprint })}
                    />
                  }
                >
                  <span title={fingerprint}>Until {formatDate(notAfter)}</span>
                </Row>
              ))}
            </Rows>
          )
        }
      </Loaded>
      {text !== undefined && (
        <Dialog
          title="Trust an authority"
          confirmLabel="Trust it"
          onConfirm={() => call('trust.addAnchors', { text })}
          onClose={() => setText(undefined)}
        >
          <TextArea
            label="Certificate"
            placeholder="-----BEGIN CERTIFICATE-----"
            rows={7}
            value={text}
            onChange={setText}
          />
        </Dialog>
      )}
    </Section>
  );
}

function AllowedHosts(): ReactNode {
  const settings = useQuery('settings.get', {}).data;
  const hosts = settings?.allowedHosts ?? [];
  const [text, setText] = useState<string>();
  const edit = (
    <Button tone="quiet" small disabled={!settings} onClick={() => setText(hosts.join('\n'))}>
      Edit hosts
    </Button>
  );

  return (
    <Section title="Private hosts" action={edit}>
      <p className="placeholder">
        A credential cannot make Tessera contact this computer or your private network.{' '}
        {hosts.length > 0 ? `Except for: ${hosts.join(', ')}.` : 'You have made no exceptions.'}
      </p>
      {text !== undefined && (
        <Dialog
          title="Allow private hosts"
          confirmLabel="Save"
          onConfirm={() => call('trust.allowHosts', { hosts: linesOf(text) })}
          onClose={() => setText(undefined)}
        >
          <TextArea
            label="Hosts"
            hint="One on each line."
            placeholder="localhost:8080"
            value={text}
            onChange={setText}
            optional
          />
        </Dialog>
      )}
    </Section>
  );
}
