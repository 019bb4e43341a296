import { formatAmount } from '../../base/display/amounts.ts';
import { capitalised, shorten } from '../../base/display/text.ts';
import { stampedInWords } from '../timestamps/receipt.ts';
import type { IssuedName, NamedWrite, WriteDescription, WriteSummary } from './summary.ts';

const PROPOSAL_ACTS = { approve: 'Approved', execute: 'Carried out', remove: 'Removed' };

/** In the past tense, such as `Published changes to “Work”`, with lines that say more. */
export function writeInWords(write: WriteDescription): { title: string; details: string[] } {
  if (!('summary' in write)) return write;
  const { summary, network, proposes } = write;
  return {
    title: proposes ? 'Proposed a change that others must approve' : titleOf(summary),
    details: [...detailsOf(summary), `On ${network}`],
  };
}

/** Names a write at the start of a sentence. Unlike its title, this does not say that it happened. */
export function nameOfWrite({ summary, identity }: NamedWrite): string {
  if ('changes' in summary) {
    if (!identity) return 'The change to an identity that was removed';
    return `The ${identity.isPublished ? 'change to' : 'creation of'} “${identity.name}”`;
  }
  switch (summary.kind) {
    case 'send': {
      const { to, amount, currency } = summary;
      const sum = amount && currency ? ` of ${formatAmount(amount, currency)}` : '';
      return `The payment${sum} to ${shorten(to)}`;
    }
    case 'timestamp':
      return `The timestamp of ${stampedInWords(summary.stamped)}`;
    case 'replace':
      return 'The cancellation of a stuck write';
  }
}

export function issuedInWords({ title, subject }: IssuedName): string {
  return `${title}, for ${shorten(subject)}`;
}

function titleOf(summary: WriteSummary): string {
  switch (summary.kind) {
    case 'publish':
      return `Published ${summary.creates ? '' : 'changes to '}“${summary.name}”`;
    case 'update':
    case 'revocation':
      return `Published changes to “${summary.name}”`;
    case 'deactivate':
      return `Deactivated “${summary.name}”`;
    case 'reactivate':
      return `Reactivated “${summary.name}”`;
    case 'delete':
      return `Deleted “${summary.name}”`;
    case 'changeControl':
      return `Changed who controls “${summary.name}”`;
    case 'proposal':
      return `${PROPOSAL_ACTS[summary.act]} a proposal for “${summary.name}”`;
    case 'send': {
      const { to, amount, currency } = summary;
      return `Sent ${amount && currency ? formatAmount(amount, currency) : 'funds'} to ${shorten(to)}`;
    }
    case 'timestamp':
      return `Timestamped ${stampedInWords(summary.stamped)}`;
    case 'replace':
      return 'Cancelled a stuck write';
  }
}

function detailsOf(summary: WriteSummary): string[] {
  if ('changes' in summary) {
    const { revoked = [], restored = [] } = summary.kind === 'revocation' ? summary : {};
    return [
      ...summary.changes.map(({ how, part, name }) => `${capitalised(how)} ${part} ${name}`),
      ...revoked.map((it) => `Revoked ${issuedInWords(it)}`),
      ...restored.map((it) => `Restored ${issuedInWords(it)}`),
    ];
  }
  switch (summary.kind) {
    case 'send':
      return [`To ${summary.to}`];
    case 'timestamp':
      return [];
    case 'replace':
      return summary.cancels ? [nameOfWrite(summary.cancels)] : [];
  }
}
