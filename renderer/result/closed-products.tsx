import CheckCircleOutlineRounded from '@mui/icons-material/CheckCircleOutlineRounded';
import { Typography } from '@mui/material';
import type { ClosedReason } from '../../solver-worker/analysis/closed-products';
import type { ClosedProduct, PlanExplanation } from '../../solver-worker/analysis/explain-plan';
import { isLeastGoal } from '../../solver-worker/model/objective';
import { useScenarioRuns } from '../scenarios/use-scenario-runs';
import { Badge, type Tone } from '../shared/badge';
import { FigureTable, type FigureColumn } from '../shared/figure-table';
import { countOf, formatMoney, formatPercent } from '../shared/format';
import { Panel } from '../shared/page';
import { EmptyState } from '../shared/states';
import { Explained } from '../shared/term';
import { ForcingCost } from './forcing-cost';
import { goalName } from './rule-words';
import type { FinishedRun } from './run-ref';

/** In the order shown: those that came closest to opening are first. */
const REASONS: Record<ClosedReason['kind'], { label: string; tone: Tone; canOpen: boolean }> = {
  'less-profitable': { label: 'Less profitable', tone: 'neutral', canOpen: true },
  cannibal: { label: 'Excluded by another', tone: 'info', canOpen: true },
  'below-hurdle': { label: 'Below the hurdle', tone: 'neutral', canOpen: true },
  'loses-money': { label: 'Loses money', tone: 'neutral', canOpen: true },
  'forced-out': { label: 'Forced out', tone: 'info', canOpen: true },
  unaffordable: { label: 'Unaffordable', tone: 'warning', canOpen: false },
  'too-few-clients': { label: 'Too few clients', tone: 'warning', canOpen: false },
};

const FORCING_MEANING =
  'Solves again with this product made to open, and compares the two plans. The run is kept with your others.';

const rank = ({ reason }: ClosedProduct) => Object.keys(REASONS).indexOf(reason.kind);

export function ClosedProducts({ run, plan }: { run: FinishedRun; plan: PlanExplanation }) {
  const trials = useScenarioRuns(run.path, run);
  if (plan.closed.length === 0) {
    return <EmptyState icon={<CheckCircleOutlineRounded />} title="Every product is open" />;
  }
  const proven = run.status === 'optimal';
  const columns: FigureColumn<ClosedProduct>[] = [
    { heading: 'Product', width: '14%', cell: ({ product }) => plan.products[product].name },
    {
      heading: 'Why it is closed',
      words: true,
      width: 140,
      cell: ({ reason: { kind } }) => (
        <Badge tone={REASONS[kind].tone}>
          {kind === 'less-profitable' && (!proven || plan.goal !== null)
            ? 'Not chosen'
            : REASONS[kind].label}
        </Badge>
      ),
    },
    { heading: 'In detail', words: true, cell: (closed) => detailOf(closed, plan, run) },
    {
      heading: <Explained meaning={FORCING_MEANING}>Cost of forcing it in</Explained>,
      width: 210,
      cell: ({ product, reason }) =>
        REASONS[reason.kind].canOpen ? (
          <ForcingCost
            run={run}
            product={plan.products[product]}
            goal={plan.goal}
            trials={trials}
          />
        ) : (
          'Cannot open'
        ),
    },
  ];
  const rows = [...plan.closed].sort((a, b) => rank(a) - rank(b));
  return (
    <Panel sx={{ py: 1 }}>
      {!proven && (
        <Typography variant="body2" sx={{ color: 'text.secondary', m: 1.5, mb: 0.5 }}>
          This plan is not proven best. Forcing a product in solves again with Decomposition, so a
          gain may come from the better search, and not from the product.
        </Typography>
      )}
      <FigureTable label="Closed products" rows={rows} columns={columns} />
    </Panel>
  );
}

function detailOf(
  { product, reason }: ClosedProduct,
  plan: PlanExplanation,
  run: FinishedRun,
): string {
  const { minOffers, budget } = plan.products[product];
  const minimum = `minimum of ${countOf(minOffers, 'offer')}`;
  switch (reason.kind) {
    case 'forced-out':
      return 'It is forced to stay closed.';
    case 'too-few-clients':
      return minOffers > 0
        ? `Too few clients may get it to reach its ${minimum}.`
        : 'No client may get it.';
    case 'unaffordable':
      return `Its ${minimum} costs at least ${formatMoney(reason.cheapestCost)}, but its budget is ${formatMoney(budget)}.`;
    case 'cannibal':
      return `It takes sales from ${reason.rivals.map((rival) => plan.products[rival].name).join(' and ')}, so it may not open as well.`;
    case 'loses-money':
      return `Even with its best clients it loses at least ${formatMoney(reason.leastLoss)}, fixed cost included.`;
    case 'below-hurdle':
      return `Even with its best clients it returns less than the hurdle rate of ${formatPercent(plan.hurdle, 2)}.`;
    case 'less-profitable':
      if (run.status !== 'optimal')
        return 'This run found no better plan with it, though one may exist.';
      return plan.offers > 0
        ? `Under the rules, the plan ${plan.goal === null ? 'earns at least as much' : 'does at least as well'} without it.`
        : isLeastGoal(plan.goal)
          ? 'The targets are met at least as well without it.'
          : `Under the rules, it adds nothing to the ${goalName(plan)}.`;
  }
}
