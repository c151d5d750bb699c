import { Box, Button, Stack, Typography } from '@mui/material';
import { useState } from 'react';
import type { BindingLimit } from '../../solver-worker/analysis/binding-limits';
import type { PlanExplanation } from '../../solver-worker/analysis/explain-plan';
import type { RuleFigures } from '../../solver-worker/analysis/rule-figures';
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
  goalName,
  groupName,
  stepWords,
} from './rule-words';
import type { FinishedRun } from './run-ref';

interface Line {
  readonly subject: string;
  readonly state: string;
  readonly worth: number | null;
  readonly per: string;
  /** Easing it alone may gain less than its price. */
  readonly isCeiling?: boolean;
}

const FIRST_SHOWN = 5;
/** Profit per unit of budget is a ratio, so this holds in any currency. */
const SLIGHT_BUDGET_GAIN = 0.01;
const MEANING =
  'The rules that the plan presses against. Easing one of these may give a better plan; easing others will not, while the same products stay open.';

export function BindingLimits({ run, plan }: { run: FinishedRun; plan: PlanExplanation }) {
  const [showAll, setShowAll] = useState(false);
  const own = plan.standings.filter(
    ({ rule, state }) => !rule.builtIn && (state === 'binding' || state === 'missed'),
  );
  const lines = [
    ...own.map(lineOfRule),
    ...plan.binding.map((limit) => lineOfLimit(limit, plan)),
  ].sort((a, b) => (b.worth ?? 0) - (a.worth ?? 0));
  const toggle = lines.length > FIRST_SHOWN && (
    <Button size="small" sx={{ my: -0.5 }} onClick={() => setShowAll(!showAll)}>
      {showAll ? 'Show fewer' : `Show all ${lines.length}`}
    </Button>
  );
  return (
    <Panel
      title={<Explained meaning={MEANING}>What holds the {goalName(plan)} back</Explained>}
      actions={toggle}
    >
      <Box component="ul" aria-label="Limits reached" sx={{ m: 0, p: 0 }}>
        {lines.slice(0, showAll ? undefined : FIRST_SHOWN).map((line, index) => (
          <Limit key={index} line={line} goal={goalName(plan)} />
        ))}
      </Box>
      <Footnote>
        {lines.length === 0 && 'No budget, minimum or other limit holds this plan back. '}
        {plan.records.some(({ builtIn }) => builtIn === 'contact-limit') && (
          <>
            {formatCount(plan.clientsAtLimit)} of {formatCount(plan.clients)} clients are at their{' '}
            <Term name="contactLimit">contact limit</Term>.{' '}
          </>
        )}
        {lines.length > 0 &&
          (run.sensitivities
            ? 'The gains are estimates for a small change; a scenario gives the exact figure.'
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
    : `This run could not work out ${gains}. A scenario gives that figure.`;
}

function Limit({
  line: { subject, state, worth, per, isCeiling },
  goal,
}: {
  line: Line;
  goal: string;
}) {
  return (
    <Stack
      component="li"
      direction="row"
      sx={{ gap: 2, py: 0.5, borderBottom: 1, borderColor: 'divider' }}
    >
      <Box sx={{ flex: 1, minWidth: 0 }}>
        <Typography variant="body2" noWrap title={subject} sx={{ fontWeight: 500 }}>
          {subject}
        </Typography>
        <Typography variant="caption" component="div" sx={{ color: 'text.secondary' }}>
          {state}
        </Typography>
      </Box>
      {worth !== null && (
        <Box sx={{ textAlign: 'right' }}>
          <Typography variant="body2" sx={{ fontWeight: 600 }}>
            {worth
              ? `${isCeiling ? 'up to' : 'about'} ${formatWorth(worth)} ${goal}`
              : 'little or no gain'}
          </Typography>
          <Typography variant="caption" component="div" sx={{ color: 'text.secondary' }}>
            {per}
          </Typography>
        </Box>
      )}
    </Stack>
  );
}

function lineOfRule(standing: RuleFigures): Line {
  const { rule, name, group, priceGroup, use, worth, penalty, groupsAtLimit, groupsMissed } =
    standing;
  const count = groupsMissed || groupsAtLimit;
  const figures = `${formatFigure(rule, use)} ${againstLimit(rule, standing)}`;
  const several = `${groupsMissed ? 'missed' : 'at its limit'} for ${countOfGroups(rule, count)}`;
  const state =
    count > 1 ? several : `${group === null ? '' : `${groupName(rule, group)}: `}${figures}`;
  return {
    subject: name,
    state: penalty > 0 ? `${state}; penalty ${formatMoney(penalty)}` : state,
    worth,
    per: `${stepWords(standing)}${priceGroup === null ? '' : ` for ${priceGroup}`}`,
  };
}

function lineOfLimit(limit: BindingLimit, plan: PlanExplanation): Line {
  const { worth } = limit;
  if (limit.kind === 'hurdle') {
    const state = `${formatPercent(plan.rateOfReturn, 2)} earned, ${formatPercent(plan.hurdle, 2)} required`;
    return { subject: 'Hurdle rate', state, worth, per: 'per point lower' };
  }
  const { name, spend, budget, offers, minOffers } = plan.products[limit.product];
  const isCeiling = plan.binding.some(
    (other) => other !== limit && 'product' in other && other.product === limit.product,
  );
  return limit.kind === 'budget'
    ? {
        subject: `Budget of ${name}`,
        state: `${formatMoney(spend)} spent of ${formatMoney(budget)}`,
        worth: worth && plan.goal === null && worth < SLIGHT_BUDGET_GAIN ? 0 : worth,
        per: 'per 1 more of budget',
        isCeiling,
      }
    : {
        subject: `Minimum offers of ${name}`,
        state: `${formatCount(offers)} made, ${formatCount(minOffers)} required`,
        worth,
        per: 'per offer fewer',
        isCeiling,
      };
}
