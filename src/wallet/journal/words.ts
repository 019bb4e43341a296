import { formatAmount } from '../../base/display/amounts.ts';
import { claimLabel, hostOf, shorten } from '../../base/display/text.ts';
import { nameOfWrite, writeInWords } from '../outbox/words.ts';
import type { ActivityEvent, IdentityChange, News, WriteFate } from './events.ts';

export interface WordedEvent {
  title: string;
  /** Lines of plain text, such as the names of the claims that were shared. */
  details: string[];
}

export function eventInWords(event: ActivityEvent): WordedEvent {
  switch (event.kind) {
    case 'connected': {
      const as = event.identityName ? `“${event.identityName}”` : 'a private identity';
      return { title: `Connected to ${hostOf(event.origin)} as ${as}`, details: [event.did] };
    }
    case 'signed-in':
      return { title: `Signed in to ${hostOf(event.origin)}`, details: [event.did] };
    case 'disconnected':
      return { title: `Disconnected from ${hostOf(event.origin)}`, details: [] };
    case 'received': {
      const from = event.source ? ` from ${hostOf(event.source)}` : '';
      return { title: `Received “${event.title}”${from}`, details: [`Issued by ${event.issuer}`] };
    }
    case 'imported':
      return {
        title: `Imported ${event.count} credentials`,
        details: event.hasOtherTitles ? [...event.titles, '…'] : event.titles,
      };
    case 'shared':
      return {
        title: `Shared “${event.title}” with ${event.verifier}`,
        details: event.claimPaths.length > 0 ? [event.claimPaths.map(claimLabel).join(', ')] : [],
      };
    case 'issued':
      return {
        title: `Issued “${event.title}” to ${shorten(event.subject)}`,
        details: event.origin ? [`Asked for by ${event.origin}`] : [],
      };
    case 'written': {
      const { fee, blockId, transactionId } = event;
      const { title, details } = writeInWords(event.write);
      const paid = fee ? [`Fee ${formatAmount(fee.amount, fee.currency)}`] : [];
      const place = blockId ? `Block ${blockId}` : `Transaction ${transactionId}`;
      return { title, details: [...details, ...paid, place] };
    }
  }
}

const IDENTITY_CHANGES: Record<IdentityChange, string> = {
  gone: 'was deleted or made unreadable',
  deactivated: 'was deactivated',
  document: 'was changed',
  controllers: 'had its controllers changed',
};

const CHANGED_BY = {
  others: ' from outside this wallet',
  unknown: ', either by an unconfirmed write of yours or from outside this wallet',
};

const WRITE_FATES: Record<WriteFate, string> = {
  confirmed: 'has taken effect',
  'confirmed-after-all': 'has taken effect after all',
  undone: 'was undone when the chain dropped its block',
  failed: 'did not go through',
  'failed-in-part': 'went through only in part',
};

export function newsInWords(news: News): string {
  switch (news.kind) {
    case 'identity-changed':
      return `“${news.name}” ${IDENTITY_CHANGES[news.change]}${news.by ? CHANGED_BY[news.by] : ''}.`;
    case 'identity-found':
      return `You are a controller of “${news.name}”, so it was added to this wallet.`;
    case 'proposal-waits':
      return `A proposal for “${news.name}” is waiting for your approval.`;
    case 'paid': {
      const sum = formatAmount(news.amount, news.currency);
      return `“${news.accountName}” received ${sum} from ${shorten(news.from)}.`;
    }
    case 'issuance-ended': {
      const fate = news.failure ? `will not come. ${news.failure.message}` : 'has arrived.';
      return `“${news.title}” from ${hostOf(news.issuer)} ${fate}`;
    }
    case 'write-decided': {
      const sentence = `${nameOfWrite(news.write)} ${WRITE_FATES[news.fate]}.`;
      return news.failure ? `${sentence} ${news.failure.message}` : sentence;
    }
  }
}
