import {
  Table,
  TableBody,
  TableCell,
  TableContainer,
  TableHead,
  TableRow,
  Typography,
} from '@mui/material';
import type { ReactNode } from 'react';
import type { InstanceDescription } from '../../solver-worker/threads/jobs/instances';
import { Badge } from '../shared/badge';
import { formatCount, formatMoney, formatNumber } from '../shared/format';
import { Panel } from '../shared/page';
import { Explained, Term } from '../shared/term';

type Product = InstanceDescription['products'][number];

const formatMean = (value: number | null) =>
  value !== null && Math.abs(value) >= 0.01
    ? formatNumber(value, { minimumFractionDigits: 2, maximumFractionDigits: 2 })
    : formatMoney(value);

interface ProductFigure {
  readonly heading: ReactNode;
  readonly text: (product: Product) => string;
  /** The column is left out where no product sets it. */
  readonly isSet?: (product: Product) => boolean;
}

const FIGURES: ProductFigure[] = [
  {
    heading: <Term name="minimum" />,
    text: ({ minOffers }) => formatCount(minOffers),
    isSet: ({ minOffers }) => minOffers > 0,
  },
  {
    heading: <Term name="budget" />,
    text: ({ budget }) => formatMoney(budget),
    isSet: ({ budget }) => budget < Infinity,
  },
  {
    heading: <Term name="fixedCost" />,
    text: ({ fixedCost }) => formatMoney(fixedCost),
    isSet: ({ fixedCost }) => fixedCost > 0,
  },
  {
    heading: <Explained meaning="The clients who may get this offer.">Eligible clients</Explained>,
    text: ({ reachable }) => formatCount(reachable),
  },
  {
    heading: (
      <Explained meaning="The eligible clients whose expected return is above the offer’s cost.">
        Profitable clients
      </Explained>
    ),
    text: ({ profitable }) => formatCount(profitable),
  },
  { heading: 'Average cost', text: ({ meanCost }) => formatMean(meanCost) },
  { heading: 'Average return', text: ({ meanReturn }) => formatMean(meanReturn) },
];

export function ProductTable({ instance: { products } }: { instance: InstanceDescription }) {
  const barred = products.filter(({ unaffordableCost }) => unaffordableCost !== null).length;
  const figures = FIGURES.filter(({ isSet }) => !isSet || products.some(isSet));
  const hasNotes = barred > 0 || products.some(({ cannibals }) => cannibals.length > 0);
  const warning = barred > 0 && (
    <Badge tone="warning">
      {barred} of {products.length} can never open
    </Badge>
  );
  return (
    <Panel title="Products" actions={warning}>
      <TableContainer>
        <Table aria-label="Products" sx={{ 'tbody tr:last-child > *': { border: 0 } }}>
          <TableHead>
            <TableRow>
              <TableCell>Product</TableCell>
              {figures.map(({ heading }, index) => (
                <TableCell key={index} align="right">
                  {heading}
                </TableCell>
              ))}
              {hasNotes && <TableCell sx={{ width: '31%', pl: 3 }}>Notes</TableCell>}
            </TableRow>
          </TableHead>
          <TableBody>
            {products.map((product, row) => (
              <TableRow key={row}>
                <TableCell component="th" scope="row" sx={{ fontWeight: 500, minWidth: 104 }}>
                  {product.name}
                </TableCell>
                {figures.map(({ text }, index) => (
                  <TableCell key={index} align="right">
                    {text(product)}
                  </TableCell>
                ))}
                {hasNotes && (
                  <TableCell sx={{ pl: 3 }}>
                    <Notes product={product} />
                  </TableCell>
                )}
              </TableRow>
            ))}
          </TableBody>
        </Table>
      </TableContainer>
    </Panel>
  );
}

function Notes({ product }: { product: Product }) {
  const { unaffordableCost, minOffers, reachable, cannibals } = product;
  const reason =
    reachable < minOffers
      ? 'too few clients are eligible to reach its minimum'
      : `its cheapest ${formatCount(minOffers)} offers cost ${formatMoney(unaffordableCost)}, over its budget`;
  return (
    <>
      {unaffordableCost !== null && (
        <Typography variant="caption" component="div" sx={{ color: 'warning.main' }}>
          <b>Can never open:</b> {reason}.
        </Typography>
      )}
      {cannibals.length > 0 && (
        <Typography variant="caption" component="div" sx={{ color: 'text.secondary' }}>
          Cannot open together with {cannibals.join(' or ')}.
        </Typography>
      )}
    </>
  );
}
