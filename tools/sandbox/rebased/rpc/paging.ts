import type { Context } from './method.ts';

interface PageRequest<Row> {
  /** Every row that lies beyond the cursor, in order. */
  rows: Row[];
  cursor: unknown;
  limit: number | null | undefined;
  cursorOf: (row: Row) => unknown;
  render: (row: Row) => unknown;
}

/** As on a node, the last page has a cursor too: only `hasNextPage` tells when to stop. */
export function page<Row>({ faults }: Context, request: PageRequest<Row>): object {
  const { rows, cursor, limit, cursorOf, render } = request;
  const size = limit ? Math.min(limit, faults.maxPageSize) : faults.maxPageSize;
  const shown = rows.slice(0, size);
  const last = shown.at(-1);
  return {
    data: shown.map(render),
    nextCursor: last === undefined ? (cursor ?? null) : cursorOf(last),
    hasNextPage: rows.length > size,
  };
}

/** For rows that are sorted by id. The cursor's own object need not exist any more. */
export function pageOfObjects<Row extends { objectId: string }>(
  context: Context,
  request: Omit<PageRequest<Row>, 'cursorOf'> & { cursor: string | null | undefined },
): object {
  const rows = request.rows.filter(({ objectId }) => objectId > (request.cursor ?? ''));
  return page(context, { ...request, rows, cursorOf: ({ objectId }) => objectId });
}

/** Orders rows that are given oldest first, and keeps those beyond the cursor's position. */
export function beyond<Row>(
  rows: Row[],
  positionOf: (row: Row) => number,
  cursor: number | null | undefined,
  descending: boolean | null | undefined,
): Row[] {
  return descending
    ? rows.filter((row) => positionOf(row) < (cursor ?? Infinity)).reverse()
    : rows.filter((row) => positionOf(row) > (cursor ?? -Infinity));
}
