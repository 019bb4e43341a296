import { Network as NetworkIcon, Pencil, Plus, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { hostOf } from '../../../src/base/display/text.ts';
import type { Network } from '../../../src/methods/networks.ts';
import { Button, IconButton, type Target } from '../components/Button.tsx';
import { Dialog } from '../components/Dialog.tsx';
import { Loaded } from '../components/feedback.tsx';
import { SaveButton } from '../components/files.tsx';
import { ActionButton } from '../components/Form.tsx';
import { LEDGERS } from '../components/ledgers.ts';
import { Row, Rows } from '../components/rows.tsx';
import { Screen } from '../components/Screen.tsx';
import { asText, Quoted } from '../components/text.tsx';
import { call } from '../state/client.ts';
import { useQuery } from '../state/use-query.ts';
import { ImportNetworks } from './ImportNetworks.tsx';

export function NetworksScreen({ back }: { back: Target }): ReactNode {
  const query = useQuery('networks.list', {});
  const [editing, setEditing] = useState<string>();
  const [removing, setRemoving] = useState<{ id: string; network: Network }>();

  // Before set-up there is no vault to announce a change, so the list is reloaded by hand.
  const reloadAfter = async (change: Promise<unknown>): Promise<void> => {
    await change;
    query.reload();
  };

  if (editing !== undefined) {
    const close = (): void => {
      setEditing(undefined);
      query.reload();
    };
    return <ImportNetworks initial={editing} close={close} />;
  }

  const footer = (
    <div className="button-row">
      <SaveButton
        label="Export"
        name="networks.json"
        text={asText(query.data?.map(({ network }) => network) ?? [])}
      />
      <Button tone="primary" icon={Plus} onClick={() => setEditing('')}>
        Add or import
      </Button>
    </div>
  );

  return (
    <Screen title="Networks" back={back} footer={footer}>
      <p className="lead">A network is contacted only when you use a DID or an account on it.</p>
      <Loaded query={query}>
        {(listed) =>
          listed.length === 0 ? (
            <p className="placeholder">No networks. Private and simple identities need none.</p>
          ) : (
            <Rows label="Networks">
              {listed.map(({ id, network }) => (
                <NetworkRow
                  key={id}
                  network={network}
                  onEdit={() => setEditing(asText([network]))}
                  onRemove={() => setRemoving({ id, network })}
                />
              ))}
            </Rows>
          )
        }
      </Loaded>
      <ActionButton tone="quiet" work={() => reloadAfter(call('networks.addPublic', {}))}>
        Restore the public IOTA networks
      </ActionButton>

      {removing && (
        <Dialog
          title={`Remove ${removing.network.name}?`}
          confirmLabel="Remove"
          danger
          onConfirm={() => reloadAfter(call('networks.remove', { id: removing.id }))}
          onClose={() => setRemoving(undefined)}
        >
          <p>Your identities and funds on it are kept, and work again when you add it back.</p>
        </Dialog>
      )}
    </Screen>
  );
}

function NetworkRow(props: {
  network: Network;
  onEdit: () => void;
  onRemove: () => void;
}): ReactNode {
  const { name, ledger, urls } = props.network;
  const trailing = (
    <>
      <IconButton icon={Pencil} label={`Edit ${name}`} to={props.onEdit} />
      <IconButton icon={Trash2} label={`Remove ${name}`} to={props.onRemove} />
    </>
  );
  return (
    <Row icon={NetworkIcon} title={<Quoted>{name}</Quoted>} trailing={trailing}>
      {LEDGERS[ledger].name} · {urls[0] && hostOf(urls[0])}
    </Row>
  );
}
