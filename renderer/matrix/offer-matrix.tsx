import ContentCopyRounded from '@mui/icons-material/ContentCopyRounded';
import PersonOutlineRounded from '@mui/icons-material/PersonOutlineRounded';
import SearchOffRounded from '@mui/icons-material/SearchOffRounded';
import { Button, Paper, Stack } from '@mui/material';
import { keepPreviousData } from '@tanstack/react-query';
import { useMemo, useState } from 'react';
import type { MatrixView } from '../../solver-worker/analysis/matrix-order';
import type { PlanSummary } from '../../solver-worker/analysis/plan-summary';
import { api } from '../api/client';
import { useAction, useApi } from '../api/queries';
import { useRunRef } from '../result/run-ref';
import { EmptyState, Loaded } from '../shared/states';
import { useRemembered } from '../shared/store';
import { ClientDetails } from './client-details';
import { copyRows } from './copy-rows';
import { MatrixFooter } from './matrix-footer';
import { GRID_ID, MatrixGrid } from './matrix-grid';
import { MatrixToolbar } from './matrix-toolbar';
import { selectedRows, selectRow } from './selection';

const UNFILTERED = { contacted: 'all', product: null } as const;
/** With more products than this, the closed ones would push the offers out of sight. */
const MOST_PRODUCTS_IN_FULL = 7;

const focusGrid = () => document.getElementById(GRID_ID)?.focus();

export function OfferMatrix({ run, plan }: { run: { id: string }; plan: PlanSummary }) {
  const ref = useRunRef(run);
  const [view, setView] = useRemembered<MatrixView>(`${run.id} matrix`, {
    ...UNFILTERED,
    sort: 'client',
  });
  const [selection, setSelection] = useState(selectRow(0));
  const [detailsOpen, setDetailsOpen] = useState(false);
  const { columns, showClosed, setShowClosed } = useColumns(plan);
  const { data: fullShadeMargin = Infinity } = useApi(api.matrix.fullShadeMargin, ref);
  // The old rows stay on show while the new ones are being sorted.
  const counted = useApi(api.matrix.count, { ...ref, view }, { placeholderData: keepPreviousData });
  const listing = { ...ref, view: counted.data?.view ?? view };
  const rowCount = counted.data?.rowCount ?? 0;
  const selected = selectedRows(selection);

  const changeView = (next: MatrixView) => {
    setView(next);
    setSelection(selectRow(0));
  };
  const goTo = async (query: string): Promise<boolean> => {
    // A client whom the filters leave out is shown without them.
    for (const tried of [view, { ...view, ...UNFILTERED }]) {
      const found = await api.matrix.find({ ...ref, view: tried, query });
      if (!found) break;
      if (found.row === null) continue;
      setView(tried);
      setSelection(selectRow(found.row));
      focusGrid();
      return true;
    }
    return false;
  };
  const copy = useAction(() =>
    copyRows(
      listing,
      selected,
      columns.map(({ product }) => product),
    ),
  );
  const closeDetails = () => {
    setDetailsOpen(false);
    focusGrid();
  };

  const clear = (
    <Button onClick={() => changeView({ ...view, ...UNFILTERED })}>Clear the filters</Button>
  );
  return (
    <>
      <MatrixToolbar products={plan.products} view={view} onChange={changeView} onGoTo={goTo}>
        <Button
          startIcon={<PersonOutlineRounded />}
          disabled={rowCount === 0}
          aria-pressed={detailsOpen}
          onClick={() => setDetailsOpen(!detailsOpen)}
        >
          Client details
        </Button>
        <Button
          startIcon={<ContentCopyRounded />}
          disabled={rowCount === 0}
          onClick={() => copy.run()}
        >
          Copy rows
        </Button>
      </MatrixToolbar>
      <Stack
        direction="row"
        onKeyDown={({ key }) => key === 'Escape' && closeDetails()}
        sx={{ flex: '1 0 0', minHeight: 200, gap: 1.5, mt: -0.5 }}
      >
        <Paper
          variant="outlined"
          aria-busy={counted.isPlaceholderData}
          sx={{
            flex: 1,
            minWidth: 0,
            display: 'flex',
            overflow: 'hidden',
            '&[aria-busy=true]': { opacity: 0.5, transition: 'opacity 0.2s 0.2s' },
          }}
        >
          <Loaded query={counted}>
            {() =>
              rowCount === 0 ? (
                <EmptyState icon={<SearchOffRounded />} title="No client matches" actions={clear} />
              ) : (
                <MatrixGrid
                  {...{ listing, rowCount, columns, fullShadeMargin, selection }}
                  onSelect={setSelection}
                  onSort={(sort) => changeView({ ...view, sort })}
                  onOpen={() => setDetailsOpen(true)}
                  onCopy={copy.run}
                />
              )
            }
          </Loaded>
        </Paper>
        {detailsOpen && rowCount > 0 && (
          <ClientDetails
            listing={listing}
            row={selection.row}
            products={plan.products}
            onClose={closeDetails}
          />
        )}
      </Stack>
      <MatrixFooter
        rowCount={counted.data?.rowCount ?? plan.clients}
        clients={plan.clients}
        selectedCount={selected.end - selected.start}
        showClosed={showClosed}
        onShowClosed={setShowClosed}
      />
    </>
  );
}

function useColumns({ products }: PlanSummary) {
  const [showClosed, setShowClosed] = useState(products.length <= MOST_PRODUCTS_IN_FULL);
  const isMixed = new Set(products.map(({ open }) => open)).size > 1;
  const columns = useMemo(
    () =>
      products
        .map((figures, product) => ({ ...figures, product }))
        .filter(({ open }) => open || showClosed || !isMixed)
        .map((column, position) => ({ ...column, position })),
    [products, showClosed, isMixed],
  );
  return { columns, showClosed: isMixed ? showClosed : null, setShowClosed };
}
