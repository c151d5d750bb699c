import { useQueries } from '@tanstack/react-query';
import type { MatrixView } from '../../solver-worker/analysis/matrix-order';
import type { RunRef } from '../../solver-worker/workspace/storage/project';
import { api, topicOf } from '../api/client';
import { indicesOf, type Span } from './geometry';

export type Listing = RunRef & { readonly view: MatrixView };

const ROWS_PER_FETCH = 32;
/** Fetched beyond each edge, so that rows are there before they scroll in. */
const SPARE_ROWS = 16;
const KEPT_MS = 2000;

/** Fetches the rows in view and no others. `rowAt` gives nothing for one that is on its way. */
export function useMatrixRows(listing: Listing, { start, end }: Span) {
  const first = Math.floor(Math.max(0, start - SPARE_ROWS) / ROWS_PER_FETCH);
  const blocks = indicesOf({ start: first, end: Math.ceil((end + SPARE_ROWS) / ROWS_PER_FETCH) });
  const fetched = useQueries({
    queries: blocks.map((block) => ({
      queryKey: [...topicOf(api.matrix.rows), listing, block],
      queryFn: () =>
        api.matrix.rows({ ...listing, start: block * ROWS_PER_FETCH, count: ROWS_PER_FETCH }),
      gcTime: KEPT_MS,
    })),
  });
  return {
    rowAt: (row: number) =>
      fetched[Math.floor(row / ROWS_PER_FETCH) - first]?.data?.[row % ROWS_PER_FETCH],
    error: fetched.find(({ error }) => error)?.error,
  };
}
