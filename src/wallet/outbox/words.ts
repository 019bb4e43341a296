import { formatAmount } from '../../base/display/amounts.ts';
import { capitalised, shorten } from '../../base/display/text.ts';
import { stampedInWords } from '../timestamps/receipt.ts';
import type { IdentityWriteSummary, IssuedName, NamedWrite, WriteDescription } from './summary.ts';

interface Words {
  title: string;
  details: string[];
  name: string;
}

const PROPOSAL_ACTS = { approve: 'Approved', execute: 'Carried out', remove: 'Removed' };

/** In the past tense, such as `Published changes to “Work”`, with lines that say more. */
export function writeInWords(write: WriteDescription): { title: string; details: string[] } {
  if (!('summary' in write)) return write;
  const { summary, network, proposes } = write;
  const { title, details } = wordsOf({ summary });
  return {
    title: proposes ? 'Proposed a change that others must approve' : title,
    details: [...details, `On ${network}`],
  };
}

/** Names a write at the start of a sentence. Unlike its title, this does not say that it happened. */
export function nameOfWrite(write: NamedWrite): string {
  return wordsOf(write).name;
}

export function issuedInWords({ title, subject }: IssuedName): string {
  return `${title}, for ${shorten(subject)}`;
}

function wordsOf({ summary, identity }: NamedWrite): Words {
  const ofIdentity = (deed: string, write: IdentityWriteSummary): Words => ({
    title: `${deed} “${write.name}”`,
    details: changesInWords(write),
    name: identity
      ? `The ${identity.isPublished ? 'change to' : 'creation of'} “${identity.name}”`
      : 'The change to an identity that was removed',
  });

  switch (summary.kind) {
    case 'publish':
      return ofIdentity(summary.creates ? 'Published' : 'Published changes to', summary);
    case 'update':
    case 'revocation':
      return ofIdentity('Published changes to', summary);
    case 'deactivate':
      return ofIdentity('Deactivated', summary);
    case 'reactivate':
      return ofIdentity('Reactivated', summary);
    case 'delete':
      return ofIdentity('Deleted', summary);
    case 'changeControl':
      return ofIdentity('Changed who controls', summary);
    case 'proposal':
      return ofIdentity(`${PROPOSAL_ACTS[summary.act]} a proposal for`, summary);
    case 'send': {
      const { to, amount, currency } = summary;
      const sum = amount && currency && formatAmount(amount, currency);
      return {
        title: `Sent ${sum ?? 'funds'} to ${shorten(to)}`,
        details: [`To ${to}`],
        name: `The payment${sum ? ` of ${sum}` : ''} to ${shorten(to)}`,
      };
    }
    case 'timestamp': {
      const stamped = stampedInWords(summary.stamped);
      return { title: `Timestamped ${stamped}`, details: [], name: `The timestamp of ${stamped}` };
    }
    case 'replace':
      return {
        title: 'Cancelled a stuck write',
        details: summary.cancels ? [nameOfWrite(summary.cancels)] : [],
        name: 'The cancellation of a stuck write',
      };
  }
}

function changesInWords(summary: IdentityWriteSummary): string[] {
  const { revoked = [], restored = [] } = summary.kind === 'revocation' ? summary : {};
  return [
    ...summary.changes.map(({ how, part, name }) => `${capitalised(how)} ${part} ${name}`),
    ...revoked.map((it) => `Revoked ${issuedInWords(it)}`),
    ...restored.map((it) => `Restored ${issuedInWords(it)}`),
  ];
}
