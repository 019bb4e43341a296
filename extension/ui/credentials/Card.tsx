import type { CSSProperties, ReactNode } from 'react';
import { shorten } from '../../../src/base/display/text.ts';
import type { CredentialCard, Standing } from '../../../src/wallet/credentials/cards.ts';
import { Emblem, hueOf } from '../components/Emblem.tsx';
import { Badge, type Tone } from '../components/feedback.tsx';
import { Quoted } from '../components/text.tsx';
import { formatDate, timeAgo } from '../components/time.ts';
import { styleFor } from './card-colours.ts';

const STANDINGS: Record<Standing, { label: string; tone: Tone }> = {
  valid: { label: 'Valid', tone: 'good' },
  expiring: { label: 'Expiring soon', tone: 'warning' },
  expired: { label: 'Expired', tone: 'bad' },
  'not-yet-valid': { label: 'Not valid yet', tone: 'warning' },
  revoked: { label: 'Revoked', tone: 'bad' },
  suspended: { label: 'Suspended', tone: 'bad' },
  invalid: { label: 'Not valid', tone: 'bad' },
  unknown: { label: 'Could not check', tone: 'warning' },
};

export function issuerOf({
  issuer,
  issuerName,
}: Pick<CredentialCard, 'issuer' | 'issuerName'>): string {
  return issuerName ?? shorten(issuer.replace(/^https?:\/\//, ''));
}

export function StandingBadge({ standing }: { standing: Standing }): ReactNode {
  const { label, tone } = STANDINGS[standing];
  return <Badge tone={tone}>{label}</Badge>;
}

export function Card({ card }: { card: CredentialCard }): ReactNode {
  const { validUntil, standing, obstacle } = card;
  const isVoid = STANDINGS[standing].tone === 'bad';
  return (
    <CardFace {...card} isVoid={isVoid}>
      <span>
        {validUntil === undefined ? 'No expiry' : `Until ${formatDate(validUntil)}`}
        <span className="line credential-checked">Checked {timeAgo(card.checkedAt)}</span>
      </span>
      <span className="credential-badges">
        <StandingBadge standing={standing} />
        {obstacle && !isVoid && <Badge tone="bad">Cannot be presented</Badge>}
      </span>
    </CardFace>
  );
}

interface CardFaceProps extends Pick<
  CredentialCard,
  'title' | 'issuer' | 'issuerName' | 'colours'
> {
  isVoid: boolean;
  children?: ReactNode;
}

export function CardFace(props: CardFaceProps): ReactNode {
  const { title, issuer, colours, isVoid, children } = props;
  const style = { '--hue': hueOf(issuer), ...(!isVoid && styleFor(colours)) } as CSSProperties;
  return (
    <div className="credential" style={style} data-void={isVoid}>
      <div className="credential-head">
        <Emblem seed={issuer} />
        <div>
          <p className="credential-title">
            <Quoted>{title}</Quoted>
          </p>
          <p className="credential-issuer">
            <Quoted>{issuerOf(props)}</Quoted>
          </p>
        </div>
      </div>
      <div className="spread">{children}</div>
    </div>
  );
}
