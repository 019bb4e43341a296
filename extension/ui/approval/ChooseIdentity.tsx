import { type ReactNode, useState } from 'react';
import type { IdentityReview } from '../../messages/approvals.ts';
import { Option, Options } from '../components/choices.tsx';
import { Emblem } from '../components/Emblem.tsx';
import { Callout } from '../components/feedback.tsx';
import { methodInWords } from '../components/ledgers.ts';
import { Fact, Facts } from '../components/rows.tsx';
import { Section } from '../components/Screen.tsx';
import { Identifier } from '../components/text.tsx';
import { Frame, type Request } from './Frame.tsx';

export function ChooseIdentity(props: { request: Request; review: IdentityReview }): ReactNode {
  const { kind, privateDid, identities } = props.review;
  const [identityId, setIdentityId] = useState(props.review.identityId);
  const did = identities.find(({ id }) => id === identityId)?.did ?? privateDid;
  const isSignIn = kind === 'sign-in';

  return (
    <Frame
      request={props.request}
      asks={isSignIn ? 'asks you to sign in' : 'wants to know who you are'}
      approve={{ label: isSignIn ? 'Sign in' : 'Connect', choice: { identityId } }}
    >
      <Options legend="Appear as">
        <Option
          group="identity"
          leading={<Emblem seed={privateDid} />}
          title="A private identity"
          checked={identityId === undefined}
          onChange={() => setIdentityId(undefined)}
        >
          Made for this site alone. No other site sees it.
        </Option>
        {identities.map((identity) => (
          <Option
            key={identity.id}
            group="identity"
            leading={<Emblem seed={identity.did ?? identity.id} />}
            title={identity.name}
            checked={identity.id === identityId}
            onChange={() => setIdentityId(identity.id)}
          >
            {methodInWords(identity.method)}
          </Option>
        ))}
      </Options>
      {identityId !== undefined && (
        <Callout tone="warning">Any site that sees this identity can tell that it is you.</Callout>
      )}
      <Section title="The site gets">
        <Facts>
          <Fact label="Identifier">
            <Identifier value={did} noun="DID" />
          </Fact>
          {isSignIn && <Fact label="Proof">A signature that works only here, only now</Fact>}
        </Facts>
      </Section>
    </Frame>
  );
}
