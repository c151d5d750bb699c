import { Box, Stack, Typography } from '@mui/material';
import { useXScale, useYScale } from '@mui/x-charts/hooks';
import { BarChart } from '@mui/x-charts/BarChart';
import type { Interval } from '../../solver-worker/measuring/measurement';
import { colour } from '../shared/colour';
import { formatCompact } from '../shared/format';
import { formatEstimate, formatRange, formatRough } from './figures';

export interface PromisePoint {
  readonly label: string;
  readonly promised: number | null;
  readonly measured: Interval | null;
}

interface PromiseChartProps {
  /** For a screen reader. */
  readonly label: string;
  readonly points: readonly PromisePoint[];
  readonly caption: string;
}

const HEIGHT = 220;
const WHISKER = 5;
/** Of the two bars of a point, which touch, the second has its middle here. */
const SECOND_BAR = 0.75;

/** What was promised beside what was measured, with a whisker for the 95% interval. */
export function PromiseChart({ label, points, caption }: PromiseChartProps) {
  const ends = points.flatMap(({ promised, measured }) => [
    promised ?? 0,
    measured?.low ?? 0,
    measured?.high ?? 0,
  ]);
  const measuredText = (_: unknown, { dataIndex }: { dataIndex: number }) => {
    const { measured } = points[dataIndex];
    return measured && `${formatEstimate(measured)} (${formatRange(measured)})`;
  };
  return (
    <Stack>
      <Box role="img" aria-label={label}>
        <BarChart
          height={HEIGHT}
          skipAnimation
          disableKeyboardNavigation
          borderRadius={3}
          grid={{ horizontal: true }}
          margin={{ left: 0, top: 8, bottom: 0 }}
          xAxis={[
            {
              data: points.map((_, index) => index),
              valueFormatter: (index: number) => points[index]?.label ?? '',
              disableTicks: true,
              disableLine: true,
              barGapRatio: 0,
              categoryGapRatio: points.length < 3 ? 0.75 : 0.45,
            },
          ]}
          yAxis={[
            {
              min: Math.min(0, ...ends),
              max: Math.max(0, ...ends),
              valueFormatter: formatCompact,
              tickNumber: 4,
              disableLine: true,
              disableTicks: true,
            },
          ]}
          series={[
            {
              label: 'Promised',
              data: points.map(({ promised }) => promised),
              color: colour('text-disabled'),
              valueFormatter: formatRough,
            },
            {
              label: 'Realised',
              data: points.map(({ measured }) => measured?.value ?? null),
              color: colour('primary-main'),
              valueFormatter: measuredText,
            },
          ]}
        >
          <Whiskers points={points} />
        </BarChart>
      </Box>
      <Typography variant="body2" sx={{ color: 'text.secondary' }}>
        {caption} The whiskers show the 95% intervals.
      </Typography>
    </Stack>
  );
}

function Whiskers({ points }: Pick<PromiseChartProps, 'points'>) {
  const [across, up] = [useXScale<'band'>(), useYScale<'linear'>()];
  return points.map(({ measured }, index) => {
    if (!measured) return null;
    const x = (across(index) ?? 0) + SECOND_BAR * across.bandwidth();
    const [low, high] = [up(measured.low), up(measured.high)];
    const cap = (y: number) => `M${x - WHISKER},${y}h${2 * WHISKER}`;
    const path = `M${x},${low}V${high}${cap(low)}${cap(high)}`;
    return <path key={index} d={path} stroke={colour('text-primary')} strokeWidth={1.5} />;
  });
}
