import CloseRounded from '@mui/icons-material/CloseRounded';
import { Box, IconButton, Paper, Stack, Typography } from '@mui/material';
import { keepPreviousData } from '@tanstack/react-query';
import type { MatrixCell, MatrixRow } from '../../solver-worker/analysis/matrix-rows';
import type { ProductFigures } from '../../solver-worker/analysis/plan-summary';
import { api } from '../api/client';
import { useApi } from '../api/queries';
import { FigureTable, type FigureColumn } from '../shared/figure-table';
import { countOf, formatCount, formatMoney } from '../shared/format';
import { Term } from '../shared/term';
import type { Listing } from './use-matrix-rows';

interface ClientDetailsProps {
  readonly listing: Listing;
  readonly row: number;
  readonly products: readonly ProductFigures[];
  readonly onClose: () => void;
}

interface Line {
  readonly name: string;
  readonly cell: MatrixCell | null;
  readonly state: (typeof STATES)[number];
}

/** In the order shown. */
const STATES = ['Offered', 'Not offered', 'Product closed', 'Not eligible'] as const;

const marginOf = ({ cell }: Line) => cell && cell.expectedReturn - cell.cost;

const COLUMNS: FigureColumn<Line>[] = [
  {
    heading: 'Product',
    cell: ({ name, state }) => (
      <Box sx={{ overflowWrap: 'anywhere', lineHeight: 1.25 }}>
        {name}{' '}
        <Box
          sx={{
            fontSize: 11,
            fontWeight: state === 'Offered' ? 600 : 400,
            color: state === 'Offered' ? 'primary.main' : 'text.secondary',
          }}
        >
          {state}
        </Box>
      </Box>
    ),
  },
  { heading: 'Cost', cell: ({ cell }) => formatMoney(cell?.cost) },
  { heading: 'Return', cell: ({ cell }) => formatMoney(cell?.expectedReturn) },
  { heading: <Term name="margin" />, cell: (line) => formatMoney(marginOf(line)) },
];

/** Every product's cost and expected return for the client in the active row. */
export function ClientDetails({ listing, row, products, onClose }: ClientDetailsProps) {
  const { data } = useApi(
    api.matrix.rows,
    { ...listing, start: row, count: 1 },
    { placeholderData: keepPreviousData, gcTime: 0 },
  );
  const client = data?.[0];
  return (
    <Paper
      component="section"
      aria-label="Client details"
      variant="outlined"
      sx={{ width: 320, display: 'flex', flexDirection: 'column', overflow: 'hidden' }}
    >
      <Stack direction="row" sx={{ alignItems: 'start', p: 1.5, pb: 0.5 }}>
        {client && (
          <Box sx={{ flex: 1, minWidth: 0, overflowWrap: 'anywhere' }}>
            <Typography variant="h2">Client {client.label}</Typography>
            <Typography variant="body2" sx={{ color: 'text.secondary' }}>
              {countOf(client.offers, 'offer')} of {formatCount(client.contactLimit)} allowed ·
              profit {formatMoney(client.profit)}
            </Typography>
          </Box>
        )}
        <IconButton
          size="small"
          aria-label="Close the details"
          onClick={onClose}
          sx={{ ml: 'auto' }}
        >
          <CloseRounded fontSize="small" />
        </IconButton>
      </Stack>
      <Stack
        sx={{
          minHeight: 0,
          overflow: 'auto',
          pt: 0.5,
          '&& :is(th, td)': { py: 0.625, pr: 0 },
          pr: 1.5,
        }}
      >
        {client && (
          <FigureTable
            label="Costs and returns"
            rows={linesOf(client, products)}
            columns={COLUMNS}
          />
        )}
      </Stack>
    </Paper>
  );
}

function linesOf({ cells }: MatrixRow, products: readonly ProductFigures[]): Line[] {
  const lines = products.map(({ name, open }, product): Line => {
    const cell = cells[product];
    if (!cell) return { name, cell, state: 'Not eligible' };
    return {
      name,
      cell,
      state: cell.offered ? 'Offered' : open ? 'Not offered' : 'Product closed',
    };
  });
  const rank = ({ state }: Line) => STATES.indexOf(state);
  return lines.sort((a, b) => rank(a) - rank(b) || (marginOf(b) ?? 0) - (marginOf(a) ?? 0));
}
