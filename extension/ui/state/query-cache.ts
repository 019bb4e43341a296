import { type Query, QueryClient } from '@tanstack/react-query';
import { isAffected, type QueryMethod } from '../../messages/ui-queries.ts';

/** A query's key begins with its method. */
export const queryClient = new QueryClient({
  defaultOptions: {
    queries: {
      // The worker is there without a network, and `call` outlasts a stop of it.
      networkMode: 'always',
      retry: false,
      refetchOnWindowFocus: false,
      // An answer lasts while it is on show, so no screen starts from one that a change has overtaken.
      gcTime: 0,
      // An equal answer still repaints "Checked 3 minutes ago".
      structuralSharing: false,
    },
  },
});

const methodOf = ({ queryKey }: Query): QueryMethod => queryKey[0] as QueryMethod;

export async function refetchAffected(collections: string[]): Promise<void> {
  const affected = { predicate: (query: Query) => isAffected(methodOf(query), collections) };
  // Invalidating alone would settle for a first answer that is on its way, and may predate the change.
  await queryClient.cancelQueries(affected);
  await queryClient.invalidateQueries(affected);
}

/** These hold nothing of the vault, and asking a site again would tell it of the lock. */
const OUTLASTS_LOCK: QueryMethod[] = ['wallet.status', 'approvals.origin', 'approvals.linkage'];

export function forgetAnswers(): void {
  queryClient.removeQueries({ predicate: (query) => !OUTLASTS_LOCK.includes(methodOf(query)) });
}
