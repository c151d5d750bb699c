import { Alert, Box } from '@mui/material';
import type { PlanExplanation } from '../../solver-worker/analysis/explain-plan';
import { BesideThePromise } from '../measuring/beside-the-promise';
import { goalWords, shownObjective } from '../../solver-worker/model/objective';
import { AgainstLastMonth } from '../next-month/against-last-month';
import { OptOutSummary } from '../opt-outs/opt-out-summary';
import { ProgressChart } from '../runs/progress-chart';
import { ScenarioChanges } from '../scenarios/scenario-changes';
import { SentFigures } from '../sending/send-check';
import { Folded } from '../shared/folded';
import { countOf, formatAmount, formatCount, formatMoney, formatPercent } from '../shared/format';
import { Figure, Figures, Panel } from '../shared/page';
import { Explained, Term } from '../shared/term';
import { BindingLimits } from './binding-limits';
import { ClosedProducts } from './closed-products';
import { EmptyPlan } from './empty-plan';
import { Notes } from '../shared/notes';
import { ProductChart } from './product-chart';
import { aimsAtProfitAlone, isSoft, objectiveLabel } from './rule-words';
import type { FinishedRun } from './run-ref';
import { useCampaignOf } from './run-standing';
import { Verdict } from './verdict';

export function ResultSummary({ run, plan }: { run: FinishedRun; plan: PlanExplanation }) {
  const open = plan.products.filter((product) => product.open);
  // Earlier releases did not record who had opted out.
  const knowsOptOuts = plan.optedOut.clients > 0 || run.terms !== undefined;
  const sent = useCampaignOf(run)?.sent;
  const changes = run.scenario && (
    <Panel title={`The rules that this ${run.role} was solved under`}>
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
      <BesideThePromise runId={run.id} />
      {plan.cost === 0 && (
        <Alert role="note" severity="warning">
          This plan counts every offer as free. If offers have a cost, enter it under “Columns and
          costs…” on the campaign’s page.
        </Alert>
      )}
      {sent?.runId === run.id && sent.figures && <SentFigures {...sent.figures} />}
      {run.role === 'plan' && <AgainstLastMonth runId={run.id} />}
      <Box sx={{ display: 'grid', gridTemplateColumns: '1fr 1fr', gap: 2 }}>
        <ProductChart
          title={<Term name="contribution">Contribution by product</Term>}
          products={open}
          measure={{ label: 'Contribution', key: 'contribution' }}
        />
        <BindingLimits run={run} plan={plan} />
      </Box>
      {knowsOptOuts && (
        <Panel title="Opt-outs when it was solved">
          <OptOutSummary {...plan.optedOut} />
        </Panel>
      )}
      {changes}
      <Notes notes={plan.notes} />
      {run.history.length > 2 && (
        <Folded title="How the run went">
          {' '}
          <ProgressChart history={run.history} goal={run.goal} height={200} />{' '}
        </Folded>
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
          value={formatMoney(shownObjective(plan.goal, plan.objective))}
          note={
            plan.records.some(isSoft)
              ? `${formatMoney(plan.penalties)} in penalties`
              : `the goal is the ${goalWords(plan.goal)}`
          }
        />
      )}
      <Figure
        label={<Term name="profit" />}
        value={formatAmount(plan.profit)}
        note="revenue less cost"
      />
      <Figure
        label={
          <Explained meaning="The expected returns of all offers, added up.">Revenue</Explained>
        }
        value={formatAmount(plan.revenue)}
        note={`from ${countOf(plan.offers, 'offer')}`}
      />
      <Figure
        label={
          <Explained meaning="The cost of all offers, and the fixed costs of the open products.">
            Cost
          </Explained>
        }
        value={formatAmount(plan.cost)}
        note={
          plan.fixedCost > 0 ? `${formatAmount(plan.fixedCost)} of it fixed` : 'none of it fixed'
        }
      />
      {plan.responses !== null && (
        <Figure
          label={
            <Explained meaning="The probabilities of all offers, added up.">
              Expected sales
            </Explained>
          }
          value={formatCount(plan.responses)}
          note={`${formatPercent(plan.responses / plan.offers)} of the offers`}
        />
      )}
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
