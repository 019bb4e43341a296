import { SearchX } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { count, hostOf } from '../../../src/base/display/text.ts';
import type { Candidate, QueryPart } from '../../../src/wallet/credentials/selection.ts';
import type { PresentReview } from '../../messages/approvals.ts';
import { Button } from '../components/Button.tsx';
import { Option, Options } from '../components/choices.tsx';
import { Emblem } from '../components/Emblem.tsx';
import { Callout, Empty } from '../components/feedback.tsx';
import { Quoted } from '../components/text.tsx';
import { issuerOf, StandingBadge } from '../credentials/Card.tsx';
import { Disclosure } from '../credentials/Disclosure.tsx';
import { Frame, type Request } from './Frame.tsx';
import { Elsewhere, VerifierFacts } from './Parties.tsx';
import { Sharing } from './sharing.ts';

export function PresentRequest(props: { request: Request; review: PresentReview }): ReactNode {
  const { request, review } = props;
  const [sharing, setSharing] = useState(() => Sharing.leastFor(review.answer));
  const purpose = review.purpose && (
    <blockquote className="purpose">
      <span className="hint line">The site says</span>
      <Quoted>{review.purpose}</Quoted>
    </blockquote>
  );

  const { verifier, destination = request.origin } = review;
  const missing = sharing.missing();
  const unjudged = review.answer.parts.reduce((sum, part) => sum + part.unjudged, 0);
  const heldBack = unjudged > 0 && (
    <Callout tone="warning">
      Not offered: {count(unjudged, 'credential')} that may fit, but that Tessera has not been able
      to check since it was updated. Open Credentials to try again.
    </Callout>
  );
  if (missing.length > 0) {
    return (
      <Frame request={request} party={destination} asks="asks for a credential">
        {purpose}
        <Empty
          icon={SearchX}
          tone="warning"
          title={heldBack ? 'Nothing can be offered yet' : 'You have no credential that fits'}
        >
          It asks for: <Quoted>{missing.join(', ')}</Quoted>. The site is told only that you
          declined.
        </Empty>
        {heldBack}
      </Frame>
    );
  }

  const selection = sharing.selection();
  return (
    <Frame
      request={request}
      party={destination}
      asks="asks for a credential"
      approve={{ label: 'Share', choice: selection && { selection } }}
    >
      <Elsewhere site={request.origin} party={destination}>
        Your data would go to
      </Elsewhere>
      {verifier && <VerifierFacts {...{ verifier, destination }} />}
      {purpose}
      {heldBack}
      <Requirements sharing={sharing} onChange={setSharing} />
      {sharing.activeParts().map((part) => (
        <Part key={part.id} origin={destination} {...{ part, sharing }} onChange={setSharing} />
      ))}
    </Frame>
  );
}

interface SharingProps {
  sharing: Sharing;
  onChange: (sharing: Sharing) => void;
}

/** Shown only where the person has a choice between kinds of credential, or may leave one out. */
function Requirements({ sharing, onChange }: SharingProps): ReactNode {
  return sharing.answer.requirements.map(({ required, purpose }, index) => {
    const options = sharing.possibleOptions(index);
    if (options.length === 0 || (required && options.length === 1)) return null;
    return (
      <Options key={index} legend={required ? 'Choose one' : 'Optional'}>
        {options.map((option) => (
          <Option
            key={option.join()}
            group={required ? `requirement-${index}` : undefined}
            title={<Quoted>{sharing.labelOf(option)}</Quoted>}
            checked={sharing.isChosen(index, option)}
            onChange={(checked) =>
              onChange(sharing.withOption(index, checked ? option : undefined))
            }
          >
            {purpose && <Quoted>{purpose}</Quoted>}
          </Option>
        ))}
      </Options>
    );
  });
}

/** More would push what is being shared out of sight. */
const FIRST_SHOWN = 3;

function Part(props: SharingProps & { part: QueryPart; origin: string }): ReactNode {
  const { part, sharing, onChange, origin } = props;
  const [showsAll, setShowsAll] = useState(false);
  const shown = part.candidates.filter(
    (candidate, index) => showsAll || index < FIRST_SHOWN || sharing.claimsOf(part, candidate),
  );
  const hidden = part.candidates.length - shown.length;
  return (
    <>
      <Options legend={part.candidates.length > 1 ? 'Choose what to share' : 'You share'}>
        {shown.map((candidate) => (
          <Option
            key={candidate.card.id}
            group={part.multiple ? undefined : `part-${part.id}`}
            leading={<Emblem seed={candidate.card.issuer} />}
            title={<Quoted>{candidate.card.title}</Quoted>}
            checked={sharing.claimsOf(part, candidate) !== undefined}
            onChange={(checked) => onChange(sharing.withCandidate(part, candidate, checked))}
          >
            <Quoted>{issuerOf(candidate.card)}</Quoted>{' '}
            {candidate.card.standing !== 'valid' && (
              <StandingBadge standing={candidate.card.standing} />
            )}
          </Option>
        ))}
      </Options>
      {hidden > 0 && (
        <Button tone="quiet" small onClick={() => setShowsAll(true)}>
          Show {hidden} more
        </Button>
      )}
      {showsAll && part.mayBeMore && <p className="hint">These are the newest that fit.</p>}
      {part.candidates.map((candidate) => {
        const claims = sharing.claimsOf(part, candidate);
        return (
          claims && (
            <div key={candidate.card.id} className="stack-tight">
              <Disclosure
                disclosable={candidate}
                chosen={claims}
                onChange={(chosen) => onChange(sharing.withClaims(part, candidate, chosen))}
              />
              <Recognition candidate={candidate} origin={origin} />
            </div>
          )
        );
      })}
    </>
  );
}

function Recognition({ candidate, origin }: { candidate: Candidate; origin: string }): ReactNode {
  const { holder } = candidate;
  if (holder.kind === 'identity') {
    return (
      <Callout tone="warning">
        It names your identity “{holder.name}”. Every site that sees it can tell that it is you.
      </Callout>
    );
  }
  if (holder.kind !== 'site' || holder.origin === origin) {
    const warning =
      'Another site has seen this same credential. The two could tell that you are the same person.';
    return candidate.seenElsewhere && <Callout tone="warning">{warning}</Callout>;
  }
  return (
    <Callout tone="warning">
      It names the identity that {hostOf(holder.origin)} knows you by. The two sites could tell that
      you are the same person.
    </Callout>
  );
}
