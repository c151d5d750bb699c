import type { ReactNode } from 'react';
import type { PlanSummary } from '../../solver-worker/analysis/plan-summary';
import { isLeastGoal, shownObjective } from '../../solver-worker/model/objective';
import { aimsAtProfitAlone, objectiveLabel } from '../result/rule-words';
import { StatusBadge, standingOf } from '../runs/run-status';
import { FigureTable, type FigureColumn } from '../shared/figure-table';
import {
  formatCount,
  formatDuration,
  formatGap,
  formatMoney,
  formatNumber,
  formatPercent,
} from '../shared/format';
import { Term } from '../shared/term';
import { ComparedFigure } from './compared-figure';
import type { Contender } from './contender';

interface Line {
  readonly label: ReactNode;
  readonly cell: (contender: Contender, all: Contender[]) => ReactNode;
}

type Format = (value: number | null) => string;

function figure(
  read: (plan: PlanSummary) => number | null,
  format: Format,
  {
    judged = false,
    lessIsBetter = false,
    formatChange = format,
  }: { judged?: boolean; lessIsBetter?: boolean; formatChange?: Format } = {},
): Line['cell'] {
  const valueOf = ({ plan }: Contender) => (plan ? read(plan) : null);
  return function Cell(contender, all) {
    return (
      <ComparedFigure
        runs={all.length}
        from={valueOf(all[0])}
        to={valueOf(contender)}
        format={formatChange}
        judged={judged}
        lessIsBetter={lessIsBetter}
      >
        {judged ? <b>{format(valueOf(contender))}</b> : format(valueOf(contender))}
      </ComparedFigure>
    );
  };
}

const formatPoints: Format = (rate) =>
  `${formatNumber(rate && rate * 100, { maximumSignificantDigits: 2 })} points`;

const LINES: Line[] = [
  {
    label: <Term name="profit" />,
    cell: figure((plan) => plan.profit, formatMoney, { judged: true }),
  },
  { label: 'Revenue', cell: figure((plan) => plan.revenue, formatMoney) },
  { label: 'Cost', cell: figure((plan) => plan.cost, formatMoney) },
  {
    label: 'Return on cost',
    cell: figure((plan) => plan.rateOfReturn, formatPercent, { formatChange: formatPoints }),
  },
  { label: 'Offers', cell: figure((plan) => plan.offers, formatCount) },
  { label: 'Clients reached', cell: figure((plan) => plan.clientsReached, formatCount) },
  {
    label: <Term name="open">Open products</Term>,
    cell: figure((plan) => plan.products.filter(({ open }) => open).length, formatCount),
  },
  { label: 'Status', cell: ({ run }) => <StatusBadge status={standingOf(run)} /> },
  { label: <Term name="gap" />, cell: ({ run }) => formatGap(run.gap) },
  { label: 'Solving time', cell: ({ run }) => formatDuration(run.seconds) },
];

/** A line for each objective but the plain profit. Runs with another goal have no figure in it. */
function objectiveLines(contenders: Contender[]): Line[] {
  const plans = contenders.flatMap(({ plan }) => (plan && !aimsAtProfitAlone(plan) ? [plan] : []));
  return [...new Map(plans.map((plan) => [plan.goal, plan])).values()].map((aim) => ({
    label: <Term name="goal">{objectiveLabel(aim)}</Term>,
    cell: figure(
      (plan) => (plan.goal === aim.goal ? shownObjective(aim.goal, plan.objective) : null),
      formatMoney,
      {
        judged: true,
        lessIsBetter: isLeastGoal(aim.goal),
      },
    ),
  }));
}

interface TotalsComparisonProps {
  readonly contenders: Contender[];
  readonly headingOf: (contender: Contender) => ReactNode;
}

export function TotalsComparison({ contenders, headingOf }: TotalsComparisonProps) {
  const columns: FigureColumn<Line>[] = [
    { heading: 'Totals', width: 150, cell: ({ label }) => label },
    ...contenders.map((contender) => ({
      heading: headingOf(contender),
      width: `${85 / contenders.length}%`,
      cell: ({ cell }: Line) => cell(contender, contenders),
    })),
  ];
  return (
    <FigureTable
      label="Totals"
      rows={[...objectiveLines(contenders), ...LINES]}
      columns={columns}
    />
  );
}
