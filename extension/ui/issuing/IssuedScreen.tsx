import type { ReactNode } from 'react';
import { Loaded } from '../components/feedback.tsx';
import { Fact, Facts } from '../components/rows.tsx';
import { Screen } from '../components/Screen.tsx';
import { asText, CopyButton, Identifier, Quoted } from '../components/text.tsx';
import { formatDate } from '../components/time.ts';
import { SaveCredential } from '../credentials/credential-files.tsx';
import type { IdentityProps } from '../identities/IdentityScreen.tsx';
import { useQuery } from '../state/use-query.ts';

export function IssuedScreen({ identity, id }: IdentityProps & { id: string }): ReactNode {
  const register = useQuery('issuer.register', { did: identity.did ?? '' });
  const issued = register.data?.find((candidate) => candidate.id === id);
  if (!issued) {
    return (
      <Screen title="Issued" back="/issued">
        <Loaded query={register} />
      </Screen>
    );
  }

  const { title, encoded, format, summary, index, revoked } = issued;
  const text = asText(encoded);
  const footer = (
    <div className="button-row">
      <SaveCredential {...{ title, encoded, format }} />
      <CopyButton text={text} />
    </div>
  );
  return (
    <Screen title={<Quoted>{title}</Quoted>} back="/issued" footer={footer}>
      <p className="lead">Give this to its holder, who imports it into their wallet.</p>
      <Facts>
        <Fact label="To">
          <Identifier value={summary.subject ?? ''} noun="subject" />
        </Fact>
        <Fact label="Valid until">
          {summary.validUntil === undefined ? 'No expiry' : formatDate(summary.validUntil)}
        </Fact>
        <Fact label="Revocation">
          {revoked ? 'Revoked' : index === undefined ? 'Not possible' : 'Possible'}
        </Fact>
      </Facts>
      <pre tabIndex={0} role="group" aria-label="Credential">
        {text}
      </pre>
    </Screen>
  );
}
