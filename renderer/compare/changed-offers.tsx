import { Box, TablePagination, Typography } from '@mui/material';
import { keepPreviousData } from '@tanstack/react-query';
import { useState } from 'react';
import type { ClientChange, OfferChanges } from '../../solver-worker/analysis/compare-plans';
import { api } from '../api/client';
import { useApi } from '../api/queries';
import { useRunRef } from '../result/run-ref';
import { Choice } from '../shared/choice';
import { FigureTable, type FigureColumn } from '../shared/figure-table';
import { countOf, formatCount, NO_VALUE } from '../shared/format';
import { Panel } from '../shared/page';
import { Loaded } from '../shared/states';
import type { Contender } from './contender';

const PAGE_SIZE = 10;

/** Which offers one run adds to the baseline's, and which it withdraws. */
export function ChangedOffers({ contenders: [baseline, ...others] }: { contenders: Contender[] }) {
  const [{ other, page }, show] = useState({ other: 0, page: 0 });
  const stretch = { start: page * PAGE_SIZE, count: PAGE_SIZE };
  const request = { ...useRunRef(others[other].run), baselineId: baseline.run.id, stretch };
  const changes = useApi(api.results.changes, request, { placeholderData: keepPreviousData });
  const names = baseline.plan?.products.map(({ name }) => name) ?? [];
  const choice = others.length > 1 && (
    <Choice
      label="Run"
      value={other}
      options={others.map((contender, index) => [index, contender.label] as const)}
      onChange={(index) => show({ other: index, page: 0 })}
      sx={{ width: 260 }}
    />
  );
  return (
    <Panel
      title={`Offers that changed from ${baseline.letter} to ${others[other].letter}`}
      actions={choice}
    >
      <Loaded query={changes}>
        {(found) =>
          !found ? (
            <Typography>
              These runs are of different versions of the data, so their offers cannot be matched
              one by one.
            </Typography>
          ) : found.clientsChanged === 0 ? (
            <Typography>Both runs make exactly the same offers.</Typography>
          ) : (
            <Changes
              changes={found}
              names={names}
              page={page}
              onPage={(next) => show({ other, page: next })}
            />
          )
        }
      </Loaded>
    </Panel>
  );
}

interface ChangesProps {
  readonly changes: OfferChanges;
  readonly names: string[];
  readonly page: number;
  readonly onPage: (page: number) => void;
}

function Changes({ changes, names, page, onPage }: ChangesProps) {
  const products = changes.products
    .map((counts, product) => ({ ...counts, name: names[product] }))
    .filter(({ added, removed }) => added + removed > 0);
  const total = (key: 'added' | 'removed') =>
    products.reduce((sum, counts) => sum + counts[key], 0);
  const productColumns: FigureColumn<(typeof products)[number]>[] = [
    { heading: 'Product', cell: ({ name }) => name },
    { heading: 'Added', cell: ({ added }) => formatCount(added) },
    { heading: 'Withdrawn', cell: ({ removed }) => formatCount(removed) },
  ];
  const listed = (
    heading: string,
    key: 'added' | 'removed' | 'kept',
  ): FigureColumn<ClientChange> => ({
    heading,
    words: true,
    width: '28%',
    cell: (client) =>
      client[key]
        .map((product, at) => {
          const way = client.ways?.[key][at];
          return way ? `${names[product]} (${way})` : names[product];
        })
        .join(', ') || NO_VALUE,
  });
  const clientColumns: FigureColumn<ClientChange>[] = [
    { heading: 'Client', cell: ({ label }) => label },
    listed('Now gets', 'added'),
    listed('No longer gets', 'removed'),
    listed('Still gets', 'kept'),
  ];
  return (
    <>
      <Typography sx={{ mb: 1 }}>
        {countOf(total('added'), 'offer')} added and {formatCount(total('removed'))} withdrawn, for{' '}
        {countOf(changes.clientsChanged, 'client')}.
      </Typography>
      <Box
        sx={{
          display: 'grid',
          gridTemplateColumns: 'minmax(0, 1fr) minmax(0, 2fr)',
          gap: 4,
          alignItems: 'start',
        }}
      >
        <Box tabIndex={0} sx={{ maxHeight: 440, overflow: 'auto', pt: 0.5, mt: -0.5 }}>
          <FigureTable label="Changes by product" rows={products} columns={productColumns} />
        </Box>
        <div>
          <FigureTable label="Changes by client" rows={changes.clients} columns={clientColumns} />
          <TablePagination
            component="div"
            count={changes.clientsChanged}
            page={page}
            rowsPerPage={PAGE_SIZE}
            rowsPerPageOptions={[]}
            showFirstButton
            showLastButton
            labelDisplayedRows={({ from, to, count }) =>
              `${formatCount(from)}–${formatCount(to)} of ${formatCount(count)}`
            }
            onPageChange={(_, next) => onPage(next)}
          />
        </div>
      </Box>
    </>
  );
}
