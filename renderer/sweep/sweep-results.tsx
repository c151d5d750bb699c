import ShowChartRounded from '@mui/icons-material/ShowChartRounded';
import { Box, Link } from '@mui/material';
import { LineChart } from '@mui/x-charts/LineChart';
import { isLeastGoal, shownObjective } from '../../solver-worker/model/objective';
import { navigate } from '../shared/navigation';
import { QUEUE_STATUS, StatusBadge, statusOf } from '../runs/run-status';
import type { ScenarioRuns } from '../scenarios/use-scenario-runs';
import { colour } from '../shared/colour';
import { Difference } from '../shared/difference';
import { FigureTable, type FigureColumn } from '../shared/figure-table';
import { formatCompact, formatMoney } from '../shared/format';
import { Panel } from '../shared/page';
import { EmptyState } from '../shared/states';
import { Explained } from '../shared/term';
import type { Parameter } from './sweep';

type Point = ReturnType<ScenarioRuns['find']> & { readonly value: number };

interface SweepResultsProps {
  readonly parameter: Parameter;
  /** What the runs make the most of, or the least. */
  readonly measure: string;
  readonly goal: string | null;
  readonly points: Point[];
}

export function SweepResults({ parameter, measure, goal, points }: SweepResultsProps) {
  const objectiveAt = (point?: Point) => shownObjective(goal, point?.finished?.objective ?? null);
  const { axis, introduction, format } = parameter;
  if (!points.some(({ finished, queued }) => finished ?? queued)) {
    return (
      <EmptyState icon={<ShowChartRounded />} title={`Ready to solve at ${points.length} points`}>
        {introduction} Each point is a run of its own, which you can open, compare and export.
      </EmptyState>
    );
  }
  const columns: FigureColumn<Point>[] = [
    { heading: axis, cell: (point) => <PointLink point={point} label={format(point.value)} /> },
    { heading: measure, cell: (point) => formatMoney(objectiveAt(point)) },
    {
      heading: <Explained meaning="The change from the point before.">Change</Explained>,
      cell: (point) => (
        <Difference
          from={objectiveAt(points[points.indexOf(point) - 1])}
          to={objectiveAt(point)}
          judged
          lessIsBetter={isLeastGoal(goal)}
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
      <Panel title={`${measure} at each point`}>
        <Box role="img" aria-label={`${measure} by ${axis.toLowerCase()}`}>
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
                valueFormatter: format,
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
                label: measure,
                data: points.map(objectiveAt),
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

function PointLink({ point: { finished, queued }, label }: { point: Point; label: string }) {
  const runId = (queued ?? finished)?.id;
  if (runId === undefined) return label;
  return (
    <Link
      component="button"
      title="Open this run"
      onClick={() => navigate({ page: 'run', runId })}
      sx={{ font: 'inherit' }}
    >
      {label}
    </Link>
  );
}
