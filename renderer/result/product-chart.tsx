import { Box } from '@mui/material';
import { BarChart } from '@mui/x-charts/BarChart';
import type { ReactNode } from 'react';
import type { ProductFigures } from '../../solver-worker/analysis/plan-summary';
import { colour } from '../shared/colour';
import { countOf, formatCompact, formatMoney } from '../shared/format';
import { Panel } from '../shared/page';
import { Footnote } from './captioned';

interface Measure {
  readonly label: string;
  readonly key: 'contribution' | 'offers' | 'minOffers' | 'spend' | 'budget';
}

interface ProductChartProps {
  readonly title: ReactNode;
  readonly products: readonly ProductFigures[];
  readonly measure: Measure;
  /** Drawn in grey beside each bar. */
  readonly limit?: Measure;
}

const AXIS_HEIGHT = 36;
const LEAST_BARS = 3;
const MOST_BARS = 12;

/** Bars lie on their side, so that the products' names can be read. */
export function ProductChart({ title, products: all, measure, limit }: ProductChartProps) {
  const largest = [...all]
    .sort((a, b) => Math.abs(b[measure.key]) - Math.abs(a[measure.key]))
    .slice(0, MOST_BARS);
  const products = largest.sort((a, b) => b[measure.key] - a[measure.key]);
  const bars = ({ label, key }: Measure, shade: string) => ({
    label,
    data: products.map((product) => (Number.isFinite(product[key]) ? product[key] : null)),
    color: colour(shade),
    valueFormatter: formatMoney,
  });
  const barHeight = limit ? 32 : 26;
  return (
    <Panel title={title}>
      <Box role="img" aria-label={`${measure.label} of each open product`}>
        <BarChart
          layout="horizontal"
          height={Math.max(products.length, LEAST_BARS) * barHeight + AXIS_HEIGHT}
          skipAnimation
          disableKeyboardNavigation
          hideLegend={!limit}
          borderRadius={3}
          grid={{ vertical: true }}
          margin={{ left: 0, top: 0, bottom: 0 }}
          xAxis={[
            {
              valueFormatter: formatCompact,
              tickNumber: 4,
              position: 'top',
              disableLine: true,
              disableTicks: true,
            },
          ]}
          yAxis={[
            {
              data: products.map((_, index) => index),
              valueFormatter: (index: number) => products[index]?.name ?? '',
              width: 104,
              disableTicks: true,
              categoryGapRatio: 0.35,
            },
          ]}
          series={[bars(measure, 'primary-main'), ...(limit ? [bars(limit, 'text-disabled')] : [])]}
        />
      </Box>
      <Footnote>
        {all.length > MOST_BARS &&
          `The ${MOST_BARS} largest of ${countOf(all.length, 'open product')}.`}
      </Footnote>
    </Panel>
  );
}
