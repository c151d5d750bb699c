import InboxOutlined from '@mui/icons-material/InboxOutlined';
import { Box } from '@mui/material';
import type { PlanExplanation } from '../../solver-worker/analysis/explain-plan';
import { Badge } from '../shared/badge';
import { FigureTable, type FigureColumn } from '../shared/figure-table';
import { formatCount, formatMoney } from '../shared/format';
import { Panel } from '../shared/page';
import { EmptyState } from '../shared/states';
import { Term } from '../shared/term';
import { ProductChart } from './product-chart';

const REACHED = { budget: 'Budget spent', minimum: 'At minimum', hurdle: '' };

export function OpenProducts({ plan }: { plan: PlanExplanation }) {
  const open = plan.products
    .map((figures, product) => ({ ...figures, product }))
    .filter((product) => product.open);
  if (open.length === 0) {
    return (
      <EmptyState icon={<InboxOutlined />} title="No product is open">
        This plan makes no offers. The summary says why.
      </EmptyState>
    );
  }
  type Row = (typeof open)[number];
  const money = (key: 'spend' | 'budget' | 'fixedCost' | 'revenue' | 'contribution') => ({
    cell: (row: Row) => formatMoney(row[key]),
    total: formatMoney(open.reduce((sum, row) => sum + row[key], 0)),
  });
  const [hasMinimums, hasBudgets] = [
    open.some(({ minOffers }) => minOffers > 0),
    open.some(({ budget }) => budget < Infinity),
  ];
  const hasLimits = hasMinimums || hasBudgets || open.some(({ forced }) => forced === 'open');
  const columns: (FigureColumn<Row> | false)[] = [
    { heading: 'Product', cell: ({ name }) => name, total: 'Total' },
    {
      heading: 'Offers',
      cell: ({ offers }) => formatCount(offers),
      total: formatCount(plan.offers),
    },
    hasMinimums && {
      heading: <Term name="minimum">Minimum</Term>,
      cell: ({ minOffers }) => formatCount(minOffers),
    },
    { heading: 'Spend', ...money('spend') },
    hasBudgets && { heading: <Term name="budget" />, ...money('budget') },
    plan.fixedCost > 0 && { heading: <Term name="fixedCost" />, ...money('fixedCost') },
    { heading: 'Revenue', ...money('revenue') },
    { heading: <Term name="contribution" />, ...money('contribution') },
    hasLimits && {
      heading: 'Limits reached',
      words: true,
      cell: ({ product }) => <Reached plan={plan} product={product} />,
    },
  ];
  return (
    <>
      <Panel sx={{ py: 1 }}>
        <FigureTable
          label="Open products"
          rows={open}
          columns={columns.filter((column) => column !== false)}
        />
      </Panel>
      <Box sx={{ display: 'grid', gridTemplateColumns: '1fr 1fr', gap: 2 }}>
        <ProductChart
          title={hasMinimums ? 'Offers against the minimum' : 'Offers'}
          products={open}
          measure={{ label: 'Offers', key: 'offers' }}
          limit={hasMinimums ? { label: 'Minimum', key: 'minOffers' } : undefined}
        />
        <ProductChart
          title={hasBudgets ? 'Spend against the budget' : 'Spend'}
          products={open}
          measure={{ label: 'Spend', key: 'spend' }}
          limit={hasBudgets ? { label: 'Budget', key: 'budget' } : undefined}
        />
      </Box>
    </>
  );
}

function Reached({ plan, product }: { plan: PlanExplanation; product: number }) {
  const limits = plan.binding.filter((limit) => 'product' in limit && limit.product === product);
  return (
    <Box sx={{ display: 'flex', flexWrap: 'wrap', gap: 0.5, my: -0.25 }}>
      {plan.products[product].forced === 'open' && <Badge tone="warning">Forced in</Badge>}
      {limits.map(({ kind }) => (
        <Badge key={kind} tone={kind === 'budget' ? 'info' : 'neutral'}>
          {REACHED[kind]}
        </Badge>
      ))}
    </Box>
  );
}
