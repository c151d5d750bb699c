import { Box } from '@mui/material';
import { BarChart } from '@mui/x-charts/BarChart';
import type { ReactNode } from 'react';
import type { ProductFigures } from '../../solver-worker/analysis/plan-summary';
import { colour } from '../shared/colour';
import { formatCompact, formatMoney } from '../shared/format';
import { Panel } from '../shared/page';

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

/** Bars lie on their side, so that every product's name can be read however many there are. */
export function ProductChart({ title, products, measure, limit }: ProductChartProps) {
  const bars = ({ label, key }: Measure, shade: string) => ({
    label,
    data: products.map((product) => product[key]),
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
    </Panel>
  );
}
