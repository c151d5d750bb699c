import { Box } from '@mui/material';
import type { PlanExplanation } from '../../solver-worker/analysis/explain-plan';
import { ProgressChart } from '../runs/progress-chart';
import { ScenarioChanges } from '../scenarios/scenario-changes';
import { countOf, formatCount, formatMoney, formatPercent } from '../shared/format';
import { Figure, Figures, Panel } from '../shared/page';
import { Explained, Term } from '../shared/term';
import { BindingLimits } from './binding-limits';
import { ClosedProducts } from './closed-products';
import { EmptyPlan } from './empty-plan';
import { Notes } from './notes';
import { ProductChart } from './product-chart';
import { aimsAtProfitAlone, goalName, isSoft, objectiveLabel } from './rule-words';
import type { FinishedRun } from './run-ref';
import { Verdict } from './verdict';

export function ResultSummary({ run, plan }: { run: FinishedRun; plan: PlanExplanation }) {
  const open = plan.products.filter((product) => product.open);
  const changes = run.scenario && (
    <Panel title={`What “${run.scenario.name}” changes`}>
      <ScenarioChanges scenario={run.scenario} products={plan.products} />
    </Panel>
  );
  if (open.length === 0) {
    return (
      <>
        <Verdict run={run} plan={plan} />
        <Notes notes={plan.notes} />
        <EmptyPlan run={run} plan={plan} />
        {changes}
        <ClosedProducts run={run} plan={plan} />
      </>
    );
  }
  return (
    <>
      <Verdict run={run} plan={plan} />
      <Totals plan={plan} />
      <Notes notes={plan.notes} />
      <Box sx={{ display: 'grid', gridTemplateColumns: '1fr 1fr', gap: 2 }}>
        <ProductChart
          title={<Term name="contribution">Contribution by product</Term>}
          products={open}
          measure={{ label: 'Contribution', key: 'contribution' }}
        />
        <BindingLimits run={run} plan={plan} />
      </Box>
      {changes}
      {run.history.length > 2 && (
        <Panel title="How the run went">
          <ProgressChart history={run.history} height={200} />
        </Panel>
      )}
    </>
  );
}

function Totals({ plan }: { plan: PlanExplanation }) {
  // Rounded down, so that all but one client never reads as 100%.
  const shareReached = Math.floor((1000 * plan.clientsReached) / plan.clients) / 1000;
  return (
    <Figures>
      {!aimsAtProfitAlone(plan) && (
        <Figure
          label={<Term name="goal">{objectiveLabel(plan)}</Term>}
          value={formatMoney(plan.objective)}
          note={
            plan.records.some(isSoft)
              ? `${formatMoney(plan.penalties)} in penalties`
              : `the goal is ${goalName(plan)}`
          }
        />
      )}
      <Figure
        label={<Term name="profit" />}
        value={formatMoney(plan.profit)}
        note="revenue less cost"
      />
      <Figure
        label={
          <Explained meaning="The expected returns of all offers, added up.">Revenue</Explained>
        }
        value={formatMoney(plan.revenue)}
        note={`from ${countOf(plan.offers, 'offer')}`}
      />
      <Figure
        label={
          <Explained meaning="The cost of all offers, and the fixed costs of the open products.">
            Cost
          </Explained>
        }
        value={formatMoney(plan.cost)}
        note={
          plan.fixedCost > 0 ? `${formatMoney(plan.fixedCost)} of it fixed` : 'none of it fixed'
        }
      />
      <Figure
        label={<Explained meaning="The profit as a share of the cost.">Return on cost</Explained>}
        value={formatPercent(plan.rateOfReturn)}
        note={
          plan.hurdle === null ? (
            'no hurdle rate'
          ) : (
            <>
              <Term name="hurdle">hurdle rate</Term> {formatPercent(plan.hurdle, 2)}
            </>
          )
        }
      />
      <Figure
        label={
          <Explained meaning="The clients who get at least one offer.">Clients reached</Explained>
        }
        value={formatCount(plan.clientsReached)}
        note={`${formatPercent(shareReached)} of ${formatCount(plan.clients)}`}
      />
    </Figures>
  );
}
