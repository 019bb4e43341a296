import type { ReactNode } from 'react';
import type {
  ConsequenceKind,
  Named,
  Outlook,
} from '../../../src/wallet/consequences/consequence.ts';
import type { Action } from '../../../src/wallet/consequences/consequences.ts';
import { Callout, Loaded, type Tone } from '../components/feedback.tsx';
import { Quoted } from '../components/text.tsx';
import { useQuery } from '../state/use-query.ts';

const MAX_NAMED = 5;
const MAX_NAME_LENGTH = 60;

/** Each sentence is followed by the names, or by a full stop where none is known. */
const WORDS: Record<ConsequenceKind, { tone: Tone; text: string; beforeNames?: string }> = {
  'signed-by-key-ends': {
    tone: 'warning',
    text: 'Every credential that the old key signed will stop being valid',
    beforeNames: ', among them',
  },
  'signed-by-identity-ends': {
    tone: 'warning',
    text: 'Every credential that this identity issued will stop being valid',
    beforeNames: ', among them',
  },
  'revocation-list-ends': {
    tone: 'warning',
    text: 'Nobody will be able to verify the credentials that rely on the revocation list',
    beforeNames: ', among them',
  },
  'revoking-ends': {
    tone: 'warning',
    text: 'What you issued stays valid, and you will no longer be able to revoke it',
  },
  'website-proof-ends': {
    tone: 'warning',
    text: 'If the old key signed the file that proves a website to be yours, make that file again',
  },
  'presenting-ends': {
    tone: 'warning',
    text: 'You will no longer be able to present the credentials issued to this identity',
  },
  'bound-key-ends': {
    tone: 'warning',
    text: 'Credentials that are bound to the old key cannot be presented afterwards, and only their issuers can replace them',
  },
  'presenting-changes-key': {
    tone: 'info',
    text: 'With another key of the identity, you can still present',
  },
  'presenting-keeps-key': {
    tone: 'info',
    text: 'Credentials that carry the key itself go on working, for this wallet and for anyone else who has that key',
  },
  'presenting-stays': {
    tone: 'info',
    text: 'Its keys stay in this wallet, so you can still present the credentials issued to it',
  },
  'presenting-depends-on-others': {
    tone: 'warning',
    text: 'You can present the credentials issued to this identity only for as long as its controllers leave your key in it',
  },
  'signing-in-ends': {
    tone: 'warning',
    text: 'You will no longer be able to sign in as this identity at',
  },
  'signing-in-changes-key': {
    tone: 'info',
    text: 'With another key of the identity, you can still sign in to',
  },
  'signing-in-depends-on-others': {
    tone: 'warning',
    text: 'You can sign in as this identity only for as long as its controllers leave your key in it',
  },
  'sites-disconnect': { tone: 'warning', text: 'The sites that see it are disconnected' },
};

/** What an action ends, and what goes on in spite of it. */
export function OutlookView({ consequences, isProposed, isReversible }: Outlook): ReactNode {
  if (consequences.length === 0) return null;
  return (
    <div className="stack-tight" role="group" aria-label="Consequences">
      {isProposed && <p className="hint">Once the proposal is carried out:</p>}
      {consequences.map(({ kind, names }) => {
        const { tone, text, beforeNames = '' } = WORDS[kind];
        return (
          <Callout key={kind} tone={tone}>
            {text}
            {names.length > 0 && (
              <>
                {beforeNames}: <Names names={names} />
              </>
            )}
            .
          </Callout>
        );
      })}
      {isReversible && <p className="hint">Reactivating the identity undoes this.</p>}
    </div>
  );
}

export function Consequences({ id, action }: { id: string; action: Action }): ReactNode {
  const query = useQuery('identities.consequences', { id, action });
  return <Loaded query={query}>{(outlook) => <OutlookView {...outlook} />}</Loaded>;
}

function Names({ names }: { names: Named[] }): ReactNode {
  const shown = names.slice(0, MAX_NAMED).map(({ name, count }) => {
    const short = name.length > MAX_NAME_LENGTH ? `${name.slice(0, MAX_NAME_LENGTH)}…` : name;
    return count > 1 ? `${short} (${count})` : short;
  });
  const more = names.slice(MAX_NAMED).reduce((sum, { count }) => sum + count, 0);
  return (
    <strong>
      <Quoted>{shown.join(', ')}</Quoted>
      {more > 0 && ` and ${more} more`}
    </strong>
  );
}
