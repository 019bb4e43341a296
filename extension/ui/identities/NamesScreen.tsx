import { type ReactNode, useState } from 'react';
import { useLocation } from 'wouter';
import type { Update } from '../../../src/did/update.ts';
import { linesOf, TextArea } from '../components/fields.tsx';
import { FormScreen } from '../components/Form.tsx';
import { Screen } from '../components/Screen.tsx';
import { OtherNames } from '../documents/DocumentRows.tsx';
import { call } from '../state/client.ts';
import type { IdentityProps } from './IdentityScreen.tsx';

export function NamesScreen({ identity }: IdentityProps): ReactNode {
  if (identity.can.edit) return <NamesForm identity={identity} />;
  return (
    <Screen title="Other names" back="/">
      {identity.document && <OtherNames document={identity.document} />}
    </Screen>
  );
}

function NamesForm({ identity: { id, document } }: IdentityProps): ReactNode {
  const [, navigate] = useLocation();
  const [before] = useState(() => ({
    names: (document?.alsoKnownAs ?? []).join('\n'),
    controllers: [document?.controller ?? []].flat().join('\n'),
  }));
  const [names, setNames] = useState(before.names);
  const [controllers, setControllers] = useState(before.controllers);

  async function save(): Promise<void> {
    const updates: Update[] = [];
    if (names !== before.names)
      updates.push({ kind: 'setAlsoKnownAs', alsoKnownAs: linesOf(names) });
    if (controllers !== before.controllers) {
      updates.push({ kind: 'setController', controllers: linesOf(controllers) });
    }
    await call('drafts.enqueue', { id, updates });
    navigate('/');
  }

  return (
    <FormScreen title="Other names" back="/" submitLabel="Add to changes" onSubmit={save}>
      <TextArea
        label="Also known as"
        hint="Profiles or DIDs that are you too, one on each line."
        placeholder="https://social.example/@you"
        value={names}
        onChange={setNames}
        optional
      />
      <TextArea
        label="Listed controllers"
        hint="DIDs that the document names as responsible for it. This is only a statement, and gives them no power over it."
        placeholder="did:iota:0x…"
        value={controllers}
        onChange={setControllers}
        optional
      />
    </FormScreen>
  );
}
