import ContentCopyRounded from '@mui/icons-material/ContentCopyRounded';
import HelpOutlineRounded from '@mui/icons-material/HelpOutlineRounded';
import SearchOffRounded from '@mui/icons-material/SearchOffRounded';
import { Button, Paper, Stack } from '@mui/material';
import { keepPreviousData } from '@tanstack/react-query';
import { useMemo, useState } from 'react';
import type { PlanExplanation } from '../../solver-worker/analysis/explain-plan';
import type { MatrixView } from '../../solver-worker/analysis/matrix-order';
import { api } from '../api/client';
import { useAction, useApi } from '../api/queries';
import { useRunRef } from '../result/run-ref';
import { EmptyState, Loaded } from '../shared/states';
import { useRemembered } from '../shared/store';
import { ClientDetails } from './client-details';
import { listColumns, productColumns } from './columns';
import { copyRows } from './copy-rows';
import { FROZEN_COLUMNS } from './geometry';
import { MatrixFooter, type Switch } from './matrix-footer';
import { GRID_ID, MatrixGrid } from './matrix-grid';
import { MatrixToolbar } from './matrix-toolbar';
import { selectedRows, selectRow } from './selection';

const UNFILTERED = { contacted: 'all', product: null } as const;
/** With more products than this, the closed ones would push the offers out of sight. */
const MOST_PRODUCTS_IN_FULL = 7;
/** With fewer of its cells possible than this, a wide matrix shows next to nothing. */
const THIN = 0.5;
/** Channels and dates make columns wide, so that only this many products fit. */
const MOST_WITH_WAYS = 3;

const focusGrid = () => document.getElementById(GRID_ID)?.focus();

export function OfferMatrix({ run, plan }: { run: { id: string }; plan: PlanExplanation }) {
  const ref = useRunRef(run);
  const [view, setView] = useRemembered<MatrixView>(`${run.id} matrix`, {
    ...UNFILTERED,
    sort: 'client',
  });
  const [selection, setSelection] = useState(selectRow(0));
  const [detailsOpen, setDetailsOpen] = useState(false);
  const { columns, isList, switches } = useColumns(run.id, plan);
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
      columns.flatMap(({ product }) => product ?? []),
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
          startIcon={<HelpOutlineRounded />}
          disabled={rowCount === 0}
          aria-pressed={detailsOpen}
          onClick={() => setDetailsOpen(!detailsOpen)}
        >
          Why these offers?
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
                  {...{ listing, rowCount, columns, plan, fullShadeMargin, selection }}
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
            column={columns[selection.column - FROZEN_COLUMNS]}
            products={plan.products}
            onClose={closeDetails}
          />
        )}
      </Stack>
      <MatrixFooter
        rowCount={counted.data?.rowCount ?? plan.clients}
        clients={plan.clients}
        selectedCount={selected.end - selected.start}
        isList={isList}
        switches={switches}
      />
    </>
  );
}

function useColumns(runId: string, plan: PlanExplanation) {
  const { products, density, closed } = plan;
  const isWide = products.length > MOST_PRODUCTS_IN_FULL;
  const hasWays = plan.hasChannels || plan.hasDates;
  const [showClosed, setShowClosed] = useState(!isWide);
  const [isList, setList] = useRemembered(
    `${runId} list`,
    hasWays ? products.length > MOST_WITH_WAYS : isWide && density < THIN,
  );
  const isMixed = closed.length > 0 && closed.length < products.length;
  const columns = useMemo(
    () => (isList ? listColumns(plan) : productColumns(plan, showClosed || !isMixed)),
    [plan, isList, showClosed, isMixed],
  );
  const switches: Switch[] = [
    ...(isMixed && !isList
      ? [{ label: 'Show closed products', value: showClosed, onChange: setShowClosed }]
      : []),
    ...(isWide || hasWays ? [{ label: 'As a list', value: isList, onChange: setList }] : []),
  ];
  return { columns, isList, switches };
}
