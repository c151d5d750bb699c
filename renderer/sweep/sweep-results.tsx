import ShowChartRounded from '@mui/icons-material/ShowChartRounded';
import { Box, Link } from '@mui/material';
import { LineChart } from '@mui/x-charts/LineChart';
import { navigate } from '../frame/navigation';
import { QUEUE_STATUS, StatusBadge, statusOf } from '../runs/run-status';
import type { ScenarioRuns } from '../scenarios/use-scenario-runs';
import { colour } from '../shared/colour';
import { Difference } from '../shared/difference';
import { FigureTable, type FigureColumn } from '../shared/figure-table';
import { formatCompact, formatMoney, formatPercent } from '../shared/format';
import { Panel } from '../shared/page';
import { EmptyState } from '../shared/states';
import { Explained, Term } from '../shared/term';
import { PARAMETERS, type Parameter } from './sweep';

type Point = ReturnType<ScenarioRuns['find']> & { readonly value: number };

const INTRODUCTIONS = {
  budgets: 'Every budget is scaled together: 100% is what you have now.',
  hurdle: 'The hurdle rate is the least return that the campaign must make on what it spends.',
};

const formatValue = (value: number) => formatPercent(value, 4);
const profitAt = (point?: Point) => point?.finished?.profit ?? null;

export function SweepResults({ parameter, points }: { parameter: Parameter; points: Point[] }) {
  const { axis } = PARAMETERS[parameter];
  if (!points.some(({ finished, queued }) => finished ?? queued)) {
    return (
      <EmptyState icon={<ShowChartRounded />} title={`Ready to solve at ${points.length} points`}>
        {INTRODUCTIONS[parameter]} Each point is a run of its own, which you can open, compare and
        export.
      </EmptyState>
    );
  }
  const columns: FigureColumn<Point>[] = [
    { heading: axis, cell: (point) => <PointLink point={point} /> },
    { heading: <Term name="profit" />, cell: (point) => formatMoney(profitAt(point)) },
    {
      heading: <Explained meaning="The change in profit from the point before.">Change</Explained>,
      cell: (point) => (
        <Difference
          from={profitAt(points[points.indexOf(point) - 1])}
          to={profitAt(point)}
          judged
        />
      ),
    },
    {
      heading: 'Status',
      words: true,
      cell: ({ finished, queued }) =>
        queued ? (
          <StatusBadge status={QUEUE_STATUS[queued.state]} />
        ) : (
          finished && <StatusBadge status={statusOf(finished)} />
        ),
    },
  ];
  return (
    <Box sx={{ display: 'grid', gridTemplateColumns: '5fr 4fr', gap: 2, alignItems: 'start' }}>
      <Panel title="Profit at each point">
        <Box role="img" aria-label={`Profit by ${axis.toLowerCase()}`}>
          <LineChart
            height={400}
            skipAnimation
            hideLegend
            disableKeyboardNavigation
            grid={{ horizontal: true }}
            margin={{ left: 0, bottom: 0, top: 8 }}
            xAxis={[
              {
                data: points.map(({ value }) => value),
                label: axis,
                height: 56,
                valueFormatter: formatValue,
                domainLimit: 'strict',
                tickNumber: 6,
              },
            ]}
            yAxis={[
              {
                valueFormatter: formatCompact,
                width: 60,
                tickNumber: 5,
                disableLine: true,
                disableTicks: true,
              },
            ]}
            series={[
              {
                label: 'Profit',
                data: points.map(profitAt),
                color: colour('primary-main'),
                curve: 'linear',
                showMark: true,
                valueFormatter: formatMoney,
              },
            ]}
          />
        </Box>
      </Panel>
      <Panel sx={{ py: 1 }}>
        <FigureTable label="Points of the sweep" rows={points} columns={columns} />
      </Panel>
    </Box>
  );
}

function PointLink({ point: { value, finished, queued } }: { point: Point }) {
  const runId = (queued ?? finished)?.id;
  if (runId === undefined) return formatValue(value);
  return (
    <Link
      component="button"
      title="Open this run"
      onClick={() => navigate({ page: 'run', runId })}
      sx={{ font: 'inherit' }}
    >
      {formatValue(value)}
    </Link>
  );
}
