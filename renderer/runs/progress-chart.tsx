import { Box } from '@mui/material';
import { LineChart } from '@mui/x-charts/LineChart';
import type { Run } from '../../solver-worker/workspace/storage/run';
import { isLeastGoal, shownObjective } from '../../solver-worker/model/objective';
import { colour } from '../shared/colour';
import { formatCompact, formatDuration, formatMoney } from '../shared/format';
import { GLOSSARY } from '../shared/glossary';

interface ProgressChartProps {
  readonly history: Run['history'];
  readonly goal: Run['goal'];
  readonly height: number;
}

/** Labels for a run's objective and its bound, which are of the profit unless a goal or a penalty sets them apart. */
export function objectiveLabels(
  points: readonly Pick<Run, 'profit' | 'objective'>[],
  goal: Run['goal'],
) {
  if (isLeastGoal(goal))
    return { isProfit: false, objective: 'Least so far', bound: 'Least possible' };
  const isProfit = points.every(({ profit, objective }) => profit === objective);
  return isProfit
    ? { isProfit, objective: GLOSSARY.profit.label, bound: GLOSSARY.bound.label }
    : { isProfit, objective: 'Goal less penalties', bound: 'Best possible' };
}

/** The objective and its bound, closing in until they meet. */
export function ProgressChart({ history, goal, height }: ProgressChartProps) {
  const labels = objectiveLabels(history, goal);
  // Many runs start from the empty plan, whose 0 or penalties would flatten all that follows.
  const hasEarned = history.some(({ profit }) => profit);
  const isOmitted = (point: Run['history'][number], key: 'objective' | 'bound') =>
    hasEarned && point[key === 'bound' ? key : 'profit'] === 0;
  const line = (key: 'objective' | 'bound', tone: string) => ({
    id: key,
    label: labels[key],
    data: history.map((point) => (isOmitted(point, key) ? null : shownObjective(goal, point[key]))),
    color: colour(`${tone}-main`),
    curve: 'stepAfter' as const,
    showMark: false,
    valueFormatter: formatMoney,
  });
  const hasBound = history.some(({ bound }) => bound !== null);
  return (
    <Box role="img" aria-label={`${labels.objective} and ${labels.bound.toLowerCase()} over time`}>
      <LineChart
        height={height}
        // Dashed, so that the objective shows through where the two meet.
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
        series={[line('objective', 'primary'), ...(hasBound ? [line('bound', 'secondary')] : [])]}
      />
    </Box>
  );
}
