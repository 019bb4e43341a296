import type { Clock } from '../../base/time.ts';
import type { ListCache } from '../core/format.ts';

const MAX_LISTS = 100;
const MAX_CHARACTERS = 8 * 1024 * 1024;

/** When it is full, the list that was fetched longest ago goes first. */
export function memoryListCache(clock: Clock): ListCache {
  const lists = new Map<string, { body: string; fetchedAt: number }>();
  const size = (): number =>
    [...lists].reduce((sum, [url, { body }]) => sum + url.length + body.length, 0);

  return {
    now: clock,
    get: async (url) => lists.get(url),
    async set(url, body) {
      lists.delete(url);
      lists.set(url, { body, fetchedAt: clock() });
      for (const oldest of lists.keys()) {
        if (lists.size <= MAX_LISTS && size() <= MAX_CHARACTERS) break;
        lists.delete(oldest);
      }
    },
  };
}
