import { Box } from '@mui/material';
import { LineChart } from '@mui/x-charts/LineChart';
import type { Run } from '../../electron/storage/run';
import { colour } from '../shared/colour';
import { formatCompact, formatDuration, formatMoney } from '../shared/format';
import { GLOSSARY } from '../shared/glossary';

interface ProgressChartProps {
  readonly history: Run['history'];
  readonly height: number;
}

/** The profit rising and the best possible profit falling, until they meet. */
export function ProgressChart({ history, height }: ProgressChartProps) {
  // Every run starts from the empty plan, whose 0 would flatten all that follows.
  const hasEarned = history.some(({ profit }) => profit);
  const line = (key: 'profit' | 'bound', tone: string) => ({
    id: key,
    label: GLOSSARY[key].label,
    data: history.map((point) => (hasEarned && point[key] === 0 ? null : point[key])),
    color: colour(`${tone}-main`),
    curve: 'stepAfter' as const,
    showMark: false,
    valueFormatter: formatMoney,
  });
  const hasBound = history.some(({ bound }) => bound !== null);
  return (
    <Box role="img" aria-label="Profit and best possible profit over time">
      <LineChart
        height={height}
        // Dashed, so that the profit shows through where the two meet.
        sx={{ 'path[data-series="bound"]': { strokeDasharray: '5 4' } }}
        skipAnimation
        disableKeyboardNavigation
        grid={{ horizontal: true }}
        margin={{ left: 0, bottom: 0, top: 8 }}
        xAxis={[
          {
            data: history.map(({ seconds }) => seconds),
            min: 0,
            valueFormatter: formatDuration,
            tickNumber: 5,
            // Closer ticks would have the same label.
            tickMinStep: 0.01,
          },
        ]}
        yAxis={[
          {
            valueFormatter: formatCompact,
            width: 60,
            tickNumber: 4,
            disableLine: true,
            disableTicks: true,
          },
        ]}
        series={[line('profit', 'primary'), ...(hasBound ? [line('bound', 'secondary')] : [])]}
      />
    </Box>
  );
}
