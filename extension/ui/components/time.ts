const DATE = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium' });
const DATE_AND_TIME = new Intl.DateTimeFormat(undefined, {
  dateStyle: 'medium',
  timeStyle: 'short',
});
const RELATIVE = new Intl.RelativeTimeFormat('en', { numeric: 'auto' });

/** A ledger's time is an outsider's word, and may be no time at all. */
function format(formatter: Intl.DateTimeFormat, time: number | string): string {
  const date = new Date(time);
  return Number.isNaN(date.getTime()) ? 'an unknown time' : formatter.format(date);
}

export const formatDate = (time: number | string): string => format(DATE, time);
export const formatTime = (time: number | string): string => format(DATE_AND_TIME, time);

export function timeAgo(time: number): string {
  const minutes = Math.floor((Date.now() - time) / 60_000);
  if (minutes < 1) return 'just now';
  if (minutes < 60) return RELATIVE.format(-minutes, 'minute');
  if (minutes < 24 * 60) return RELATIVE.format(-Math.floor(minutes / 60), 'hour');
  return `on ${formatDate(time)}`;
}
