import { Box, Button, Stack, Typography } from '@mui/material';
import { useState } from 'react';
import type { BindingLimit } from '../../solver-worker/analysis/binding-limits';
import type { PlanExplanation } from '../../solver-worker/analysis/explain-plan';
import { formatCount, formatMoney, formatNumber, formatPercent } from '../shared/format';
import { methodLabel } from '../shared/glossary';
import { Panel } from '../shared/page';
import { Explained, Term } from '../shared/term';
import type { FinishedRun } from './run-ref';

const FIRST_SHOWN = 5;
/** Profit per unit of budget is a ratio, so this holds in any currency. */
const SLIGHT_BUDGET_GAIN = 0.01;
const EASED_BY = {
  budget: 'per 1 more of budget',
  minimum: 'per offer fewer',
  hurdle: 'per point lower',
};
const MEANING =
  'The rules that the plan presses against. Easing one of these may raise the profit; easing others will not, while the same products stay open.';

export function BindingLimits({ run, plan }: { run: FinishedRun; plan: PlanExplanation }) {
  const [showAll, setShowAll] = useState(false);
  const limits = [...plan.binding].sort((a, b) => (b.worth ?? 0) - (a.worth ?? 0));
  const toggle = limits.length > FIRST_SHOWN && (
    <Button size="small" sx={{ my: -0.5 }} onClick={() => setShowAll(!showAll)}>
      {showAll ? 'Show fewer' : `Show all ${limits.length}`}
    </Button>
  );
  return (
    <Panel
      title={<Explained meaning={MEANING}>What holds the profit back</Explained>}
      actions={toggle}
    >
      <Box component="ul" aria-label="Limits reached" sx={{ m: 0, p: 0 }}>
        {limits.slice(0, showAll ? undefined : FIRST_SHOWN).map((limit, index) => (
          <Limit key={index} limit={limit} plan={plan} />
        ))}
      </Box>
      <Typography variant="body2" sx={{ color: 'text.secondary', mt: 1 }}>
        {limits.length === 0 && 'No budget, minimum or hurdle rate holds this plan back. '}
        {formatCount(plan.clientsAtLimit)} of {formatCount(plan.clients)} clients are at their{' '}
        <Term name="contactLimit">contact limit</Term>.{' '}
        {limits.length > 0 &&
          (limits[0].worth === null
            ? whyNoGains(run)
            : 'The gains are estimates for a small change; a scenario gives the exact figure.')}
      </Typography>
    </Panel>
  );
}

function whyNoGains({ method, stoppedBy }: FinishedRun): string {
  const gains = 'what easing each rule is worth';
  if (method !== 'decomposition') {
    return `${methodLabel(method)} does not work out ${gains}. Solve with Decomposition to see that.`;
  }
  return stoppedBy
    ? `The run ended before it had worked out ${gains}. Let it run to the end to see that.`
    : `This run could not work out ${gains}. A scenario gives that figure.`;
}

function Limit({ limit, plan }: { limit: BindingLimit; plan: PlanExplanation }) {
  const { subject, state } = wordsFor(limit, plan);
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
      {limit.worth !== null && (
        <Box sx={{ textAlign: 'right' }}>
          <Typography variant="body2" sx={{ fontWeight: 600 }}>
            {formatWorth(limit, isEntangled(limit, plan))}
          </Typography>
          <Typography variant="caption" component="div" sx={{ color: 'text.secondary' }}>
            {EASED_BY[limit.kind]}
          </Typography>
        </Box>
      )}
    </Stack>
  );
}

/** Where a product's budget and minimum both bind, easing one alone may gain less than its price. */
function isEntangled(limit: BindingLimit, { binding }: PlanExplanation): boolean {
  if (limit.kind === 'hurdle') return false;
  return binding.some(
    (other) => other !== limit && 'product' in other && other.product === limit.product,
  );
}

/** Two digits are all that an estimate deserves. */
function formatWorth({ kind, worth }: BindingLimit, atMost: boolean): string {
  if (!worth || (kind === 'budget' && worth < SLIGHT_BUDGET_GAIN)) return 'little or no gain';
  return `${atMost ? 'up to' : 'about'} +${formatNumber(worth, { maximumSignificantDigits: 2 })} profit`;
}

function wordsFor(limit: BindingLimit, plan: PlanExplanation) {
  if (limit.kind === 'hurdle') {
    const state = `${formatPercent(plan.rateOfReturn, 2)} earned, ${formatPercent(plan.hurdle, 2)} required`;
    return { subject: 'Hurdle rate', state };
  }
  const { name, spend, budget, offers, minOffers } = plan.products[limit.product];
  return limit.kind === 'budget'
    ? {
        subject: `Budget of ${name}`,
        state: `${formatMoney(spend)} spent of ${formatMoney(budget)}`,
      }
    : {
        subject: `Minimum offers of ${name}`,
        state: `${formatCount(offers)} made, ${formatCount(minOffers)} required`,
      };
}
