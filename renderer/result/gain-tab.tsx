import UploadFileRounded from '@mui/icons-material/UploadFileRounded';
import { Alert, Box, Button, Typography } from '@mui/material';
import type { ReactNode } from 'react';
import type { Baseline } from '../../solver-worker/analysis/baseline';
import type { PlanExplanation } from '../../solver-worker/analysis/explain-plan';
import type { PlanSummary } from '../../solver-worker/analysis/plan-summary';
import type { RuleStanding } from '../../solver-worker/analysis/rule-standings';
import { shownObjective } from '../../solver-worker/model/objective';
import { api, type Answer } from '../api/client';
import { useAction, useApi } from '../api/queries';
import { Badge } from '../shared/badge';
import { FigureTable, type FigureColumn } from '../shared/figure-table';
import {
  countOf,
  formatAmount,
  formatCount,
  formatList,
  formatMoney,
  formatPercent,
} from '../shared/format';
import { Panel } from '../shared/page';
import { Loaded } from '../shared/states';
import { useRemembered } from '../shared/store';
import { Term } from '../shared/term';
import { Captioned } from './captioned';
import {
  aimsAtProfitAlone,
  asShown,
  capitalised,
  countOfGroups,
  groupName,
  formatFigure,
  isSoft,
  limitWords,
  objectiveLabel,
  sentenceOf,
} from './rule-words';
import { useRunRef, type FinishedRun } from './run-ref';

/** Differences this small, as a share of the objective, are the rounding of its sum. */
const ROUNDING = 1e-9;
const MOST_NAMED = 3;
const MOST_LISTED = 100;
/** Ranking more offers than this takes seconds, so it waits to be asked. */
const MOST_RANKED_UNASKED = 300_000;

/** What the plan gains over ranking by score, and over a plan of the user's. */
export function GainTab({ run, plan }: { run: FinishedRun; plan: PlanExplanation }) {
  const ref = useRunRef(run);
  const offers = Math.round(plan.density * plan.clients * plan.products.length);
  const enabled = offers <= MOST_RANKED_UNASKED;
  const ranking = useApi(api.results.ranking, ref, { gcTime: Infinity, enabled });
  const [own, setOwn] = useRemembered<Answer<typeof api.results.ownPlan>>(
    `${run.id} own plan`,
    null,
  );
  const load = useAction(async () => setOwn((await api.results.ownPlan(ref)) ?? own));
  const loadButton = (
    <Button
      variant="outlined"
      startIcon={<UploadFileRounded />}
      sx={{ my: -1 }}
      onClick={() => load.busy || load.run()}
    >
      Load a plan…
    </Button>
  );
  const rivals = [
    ...(ranking.data ? [{ name: 'Ranking by score', plan: ranking.data }] : []),
    ...(own ? [own] : []),
  ];
  return (
    <>
      <Box sx={{ display: 'grid', gridTemplateColumns: '1fr 1fr', gap: 2 }}>
        <Panel title={<Term name="ranking">Gain over ranking by score</Term>}>
          {!enabled && !ranking.data && !ranking.isFetching ? (
            <AskToRank error={ranking.error} onAsk={() => void ranking.refetch()} />
          ) : (
            <Loaded query={ranking} label="Ranking the offers…">
              {(baseline) => (
                <Gain plan={plan} baseline={baseline} name="Ranking by score" fails="cannot meet" />
              )}
            </Loaded>
          )}
        </Panel>
        <Panel title="Gain over a plan of your own" actions={loadButton}>
          {own ? (
            <Gain plan={plan} baseline={own.plan} name={own.name} fails="breaks" />
          ) : (
            <Typography sx={{ color: 'text.secondary' }}>
              Load a CSV file with a row for each offer, under the headings Client and Product, and
              Channel and Date if they matter. It is checked against the same rules.
            </Typography>
          )}
        </Panel>
      </Box>
      {rivals.length > 0 && <SideBySide plans={[{ name: 'This plan', plan }, ...rivals]} />}
      {[...rivals].reverse().map((rival) => (
        <BrokenRules key={rival.name} {...rival} />
      ))}
    </>
  );
}

interface AskToRankProps {
  readonly error: Error | null;
  readonly onAsk: () => void;
}

function AskToRank({ error, onAsk }: AskToRankProps) {
  return (
    <>
      <Typography sx={{ color: 'text.secondary' }}>
        Ranking a campaign of this size takes a while. The sidebar shows how far it is, and you can
        use the other pages meanwhile.
      </Typography>
      {error && <Alert severity="warning">{error.message}</Alert>}
      <Button variant="outlined" sx={{ alignSelf: 'start', mt: 1 }} onClick={onAsk}>
        Rank the offers
      </Button>
    </>
  );
}

const brokenIn = ({ faults, missed }: Baseline) => [
  ...faults,
  ...missed.filter(({ rule }) => !isSoft(rule)),
];

function Gain({
  plan,
  baseline,
  name,
  fails,
}: {
  plan: PlanSummary;
  baseline: Baseline;
  name: string;
  fails: string;
}) {
  const difference = plan.objective - baseline.objective;
  const gain = Math.abs(difference) <= ROUNDING * Math.abs(plan.objective) ? 0 : difference;
  const measure = objectiveLabel(plan).toLowerCase();
  const [change, before] = [gain, baseline.objective].map((it) => shownObjective(plan.goal, it));
  const way = change > 0 ? 'more' : 'less';
  if (!baseline.feasible) {
    const names = brokenIn(baseline).map((rule) => `“${rule.name}”`);
    const rules = names.length > MOST_NAMED ? countOf(names.length, 'rule') : formatList(names);
    const standing = gain === 0 ? 'the same' : `${formatMoney(Math.abs(gain))} ${way}`;
    return (
      <Alert severity="warning" role="status">
        {name} {fails} {rules}, so its plan could not be sent. This plan keeps every hard rule, with{' '}
        {standing} in {measure}.
      </Alert>
    );
  }
  const share = before > 0 && gain > 0 ? `, or ${formatPercent(gain / before)} ${way}` : '';
  return (
    <div role="status">
      <Typography
        sx={{
          fontSize: 26,
          fontWeight: 600,
          letterSpacing: '-0.02em',
          color: gain > 0 ? 'success.main' : undefined,
        }}
      >
        {gain === 0
          ? 'No difference'
          : `${change > 0 ? '+' : '−'}${(aimsAtProfitAlone(plan) ? formatAmount : formatMoney)(Math.abs(gain))}`}
      </Typography>
      <Typography sx={{ color: 'text.secondary' }}>
        in {measure}
        {share}. {name} reaches {formatMoney(before)} under the same rules.
        {gain < 0 &&
          ' That is better than this run found: solve again with Decomposition and a gap of 0.'}
      </Typography>
    </div>
  );
}

function SideBySide({ plans }: { plans: { name: string; plan: PlanSummary }[] }) {
  type Line = [label: string, cell: (plan: PlanSummary) => ReactNode];
  const [{ plan: first }] = plans;
  const objective: Line = [
    objectiveLabel(first),
    (plan) => formatMoney(shownObjective(plan.goal, plan.objective)),
  ];
  const lines: Line[] = [
    ...(aimsAtProfitAlone(first) ? [] : [objective]),
    ['Profit', (plan) => formatMoney(plan.profit)],
    ['Revenue', (plan) => formatMoney(plan.revenue)],
    ['Cost', (plan) => formatMoney(plan.cost)],
    ['Offers', (plan) => formatCount(plan.offers)],
    ['Clients reached', (plan) => formatCount(plan.clientsReached)],
    [
      'Hard rules',
      ({ feasible }) => (
        <Badge tone={feasible ? 'success' : 'error'}>{feasible ? 'All kept' : 'Broken'}</Badge>
      ),
    ],
  ];
  const columns: FigureColumn<Line>[] = [
    { heading: 'Side by side', cell: ([label]) => label },
    ...plans.map(({ name, plan }) => ({
      heading: name,
      width: '24%',
      cell: ([, cell]: Line) => cell(plan),
    })),
  ];
  return (
    <Panel sx={{ py: 1 }}>
      <FigureTable label="Plans side by side" rows={lines} columns={columns} />
    </Panel>
  );
}

function BrokenRules({ name, plan }: { name: string; plan: Baseline }) {
  if (plan.feasible) return null;
  const rows = [
    ...plan.faults.map((fault) => ({
      rule: fault.name,
      how: `${fault.example}${fault.count > 1 ? ` At least ${formatCount(fault.count - 1)} more like it.` : ''}`,
    })),
    ...plan.missed.slice(0, MOST_LISTED).map((standing) => ({
      rule: <Captioned caption={sentenceOf(standing.rule)}>{standing.name}</Captioned>,
      how: howMissed(asShown(standing.rule, standing, plan)),
    })),
  ];
  const columns: FigureColumn<(typeof rows)[number]>[] = [
    { heading: 'Rule', width: '45%', cell: ({ rule }) => rule },
    { heading: 'How it is missed', words: true, cell: ({ how }) => how },
  ];
  const title = `Rules that ${name} misses`;
  return (
    <Panel title={title}>
      <FigureTable label={title} rows={rows} columns={columns} />
    </Panel>
  );
}

function howMissed(standing: RuleStanding): string {
  const { rule, group, groupsMissed, use, penalty } = standing;
  if (rule.kind === 'pair') return 'Both are open.';
  if (rule.kind === 'conflict' || rule.kind === 'only-with') {
    return `Broken for client ${group}${groupsMissed > 1 ? ` and ${formatCount(groupsMissed - 1)} more` : ''}.`;
  }
  return [
    `${group === null ? 'It has' : `${capitalised(groupName(rule, group))} has`} ${formatFigure(rule, use)}, where the rule is ${limitWords(rule, standing)}.`,
    groupsMissed > 1 && `In all, ${countOfGroups(rule, groupsMissed)} miss it.`,
    isSoft(rule) && `It is soft: the penalty is ${formatMoney(penalty)}.`,
  ]
    .filter(Boolean)
    .join(' ');
}
