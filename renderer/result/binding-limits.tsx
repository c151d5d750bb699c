import { Box, Button, Stack, Typography } from '@mui/material';
import { useState } from 'react';
import type { BindingLimit } from '../../solver-worker/analysis/binding-limits';
import type { CostlyLimit } from '../../solver-worker/analysis/costliest-limits';
import type { PlanExplanation } from '../../solver-worker/analysis/explain-plan';
import type { RuleFigures } from '../../solver-worker/analysis/rule-figures';
import { isLeastGoal } from '../../solver-worker/model/objective';
import { formatCount, formatMoney, formatPercent } from '../shared/format';
import { methodLabel } from '../shared/glossary';
import { Panel } from '../shared/page';
import { Explained, Term } from '../shared/term';
import { Footnote } from './captioned';
import {
  againstLimit,
  countOfGroups,
  formatFigure,
  formatWorth,
  gainWords,
  goalName,
  groupName,
  nameOf,
  stepWords,
} from './rule-words';
import type { FinishedRun } from './run-ref';

interface Line {
  readonly state: string;
  /** Of one step, which `per` names. */
  readonly worth: number | null;
  readonly per: string;
}

const FIRST_SHOWN = 5;
/** Profit per unit of budget is a ratio, so this holds in any currency. */
const SLIGHT_BUDGET_GAIN = 0.01;
const MEANING =
  'The rules that the plan presses against. Easing one of these may give a better plan; easing others will not, while the same products stay open.';

export function BindingLimits({ run, plan }: { run: FinishedRun; plan: PlanExplanation }) {
  const [showAll, setShowAll] = useState(false);
  const lines = plan.costliest;
  const toggle = lines.length > FIRST_SHOWN && (
    <Button size="small" sx={{ my: -0.5 }} onClick={() => setShowAll(!showAll)}>
      {showAll ? 'Show fewer' : `Show all ${lines.length}`}
    </Button>
  );
  return (
    <Panel
      title={
        <Explained meaning={MEANING}>
          {isLeastGoal(plan.goal)
            ? `What keeps the ${goalName(plan)} up`
            : `What holds the ${goalName(plan)} back`}
        </Explained>
      }
      actions={toggle}
    >
      <Box component="ul" aria-label="Limits reached" sx={{ m: 0, p: 0 }}>
        {lines.slice(0, showAll ? undefined : FIRST_SHOWN).map((line, index) => (
          <Limit key={index} limit={line} plan={plan} />
        ))}
      </Box>
      <Footnote>
        {lines.length === 0 && 'No budget, minimum or other limit holds this plan back. '}
        {plan.records.some(({ builtIn }) => builtIn === 'contact-limit') && (
          <>
            {formatCount(plan.clientsAtLimit)} of {formatCount(plan.clients)} clients are at their{' '}
            <Term name="contactLimit">limit of offers</Term>.{' '}
          </>
        )}
        {lines.length > 0 &&
          (run.sensitivities
            ? 'Ranked by what easing each limit by 1% would gain. These are estimates; a what-if gives the exact figure.'
            : whyNoGains(run))}
      </Footnote>
    </Panel>
  );
}

export function whyNoGains({ method, stoppedBy }: FinishedRun): string {
  const gains = 'what easing each rule is worth';
  if (method !== 'decomposition') {
    return `${methodLabel(method)} does not work out ${gains}. Solve with Decomposition to see that.`;
  }
  return stoppedBy
    ? `The run ended before it had worked out ${gains}. Let it run to the end to see that.`
    : `This run could not work out ${gains}. A what-if gives that figure.`;
}

function Limit({ limit, plan }: { limit: CostlyLimit; plan: PlanExplanation }) {
  const { worthPerPercent, source } = limit;
  const name = typeof source === 'number' ? nameOf(plan.standings[source].rule) : limit.name;
  const { state, worth, per } =
    typeof source === 'number' ? lineOfRule(plan.standings[source]) : lineOfLimit(source, plan);
  return (
    <Stack
      component="li"
      direction="row"
      sx={{ gap: 2, py: 0.5, borderBottom: 1, borderColor: 'divider' }}
    >
      <Box sx={{ flex: 1, minWidth: 0 }}>
        <Typography variant="body2" noWrap title={name} sx={{ fontWeight: 500 }}>
          {name}
        </Typography>
        <Typography variant="caption" component="div" sx={{ color: 'text.secondary' }}>
          {state}
        </Typography>
      </Box>
      {worth !== null && (
        <Box sx={{ textAlign: 'right', maxWidth: '55%' }}>
          <Typography variant="body2" sx={{ fontWeight: 600 }}>
            {worth && worthPerPercent
              ? `about ${gainWords(formatWorth(worthPerPercent), plan)} per 1% eased`
              : 'little or no gain'}
          </Typography>
          <Typography variant="caption" component="div" sx={{ color: 'text.secondary' }}>
            {worth ? `${isLeastGoal(plan.goal) ? '−' : '+'}${formatWorth(worth)} ${per}` : per}
          </Typography>
        </Box>
      )}
    </Stack>
  );
}

function lineOfRule(standing: RuleFigures): Line {
  const { rule, group, use, worth, penalty, groupsAtLimit, groupsMissed } = standing;
  const count = groupsMissed || groupsAtLimit;
  const figures = `${formatFigure(rule, use)} ${againstLimit(rule, standing)}`;
  const several = `${groupsMissed ? 'missed' : 'at its limit'} for ${countOfGroups(rule, count)}`;
  const state =
    count > 1 ? several : `${group === null ? '' : `${groupName(rule, group)}: `}${figures}`;
  return {
    state: penalty > 0 ? `${state}; penalty ${formatMoney(penalty)}` : state,
    worth,
    per: stepWords(standing),
  };
}

function lineOfLimit(limit: BindingLimit, plan: PlanExplanation): Line {
  const { worth } = limit;
  if (limit.kind === 'hurdle') {
    const state = `${formatPercent(plan.rateOfReturn, 2)} earned, ${formatPercent(plan.hurdle, 2)} required`;
    return { state, worth, per: 'per point lower' };
  }
  const { spend, budget, offers, minOffers } = plan.products[limit.product];
  return limit.kind === 'budget'
    ? {
        state: `${formatMoney(spend)} spent of ${formatMoney(budget)}`,
        worth: worth && plan.goal === null && worth < SLIGHT_BUDGET_GAIN ? 0 : worth,
        per: 'per 1 more of budget',
      }
    : {
        state: `${formatCount(offers)} made, ${formatCount(minOffers)} required`,
        worth,
        per: 'per offer fewer',
      };
}
