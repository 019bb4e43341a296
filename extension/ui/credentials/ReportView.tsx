import type { ReactNode } from 'react';
import type { Check, CheckName } from '../../../src/credentials/core/checks.ts';
import type { Report } from '../../../src/credentials/verification/verify.ts';
import { Verdict, VERDICTS } from '../components/feedback.tsx';
import { Fact, Facts, Row, Rows } from '../components/rows.tsx';
import { Section } from '../components/Screen.tsx';
import { Identifier, Quoted, RawData } from '../components/text.tsx';

const CHECKS: Record<CheckName, { title: string; passed: string }> = {
  format: { title: 'Format', passed: 'It is well formed.' },
  signature: { title: 'Signature', passed: 'It is signed by whom it names, and is unaltered.' },
  validity: { title: 'Dates', passed: 'It is within its period of validity.' },
  status: { title: 'Status', passed: 'Its issuer has not revoked or suspended it.' },
  holder: { title: 'Holder', passed: 'It is presented by the one it was issued to.' },
  audience: { title: 'Audience', passed: 'It was made for the expected audience.' },
  nonce: { title: 'Nonce', passed: 'It answers the expected request.' },
};

export function ReportView({ report }: { report: Report }): ReactNode {
  const { verdict, kind, checks, holder, credentials } = report;

  const about = (credential?: number): Check[] =>
    checks.filter((it) => it.credential === credential);

  return (
    <>
      <Verdict verdict={verdict}>
        {verdict === 'valid' && 'This says who signed it, not that they deserve your trust.'}
      </Verdict>
      <Section title={kind ? `The ${kind}` : 'Checks'}>
        <CheckRows checks={about()} />
        {holder && (
          <Facts>
            <Fact label="Holder">
              <Identifier value={holder} noun="holder" />
            </Fact>
          </Facts>
        )}
      </Section>
      {credentials.map(({ issuer, types }, index) => (
        <Section key={index} title={kind === 'credential' ? 'About it' : `Credential ${index + 1}`}>
          {about(index).length > 0 && <CheckRows checks={about(index)} />}
          <Facts>
            <Fact label="Type">
              <Quoted>{types.join(', ')}</Quoted>
            </Fact>
            <Fact label="Issuer">
              <Identifier value={issuer} noun="issuer" />
            </Fact>
          </Facts>
        </Section>
      ))}
      <RawData label="The whole report, with the claims" value={report} />
    </>
  );
}

function CheckRows({ checks }: { checks: Check[] }): ReactNode {
  return (
    <Rows>
      {checks.map(({ name, outcome, reason }, index) => (
        <Row
          key={index}
          icon={VERDICTS[outcome].icon}
          tone={VERDICTS[outcome].tone}
          title={CHECKS[name].title}
        >
          <Quoted>{reason ?? CHECKS[name].passed}</Quoted>
        </Row>
      ))}
    </Rows>
  );
}
