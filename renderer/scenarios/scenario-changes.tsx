import { Box, Chip } from '@mui/material';
import type { ProductRef, Scenario } from '../../solver-worker/model/scenario';
import { moveWords, sentenceOf } from '../rules/wording';
import { countOf, formatCount, formatMoney, formatPercent } from '../shared/format';

interface ScenarioChangesProps {
  readonly scenario: Scenario;
  /** Gives products their names; without it they go by their numbers. */
  readonly products?: readonly { readonly name: string }[];
}

const MOST_SHOWN = 12;
const WRAPPING = { height: 'auto', minHeight: 24, '.MuiChip-label': { whiteSpace: 'normal' } };
const FORCING = { open: 'forced in', closed: 'forced out', free: 'opens if it pays' };

/** All that a scenario changes, in a few words each. */
export function ScenarioChanges({ scenario, products }: ScenarioChangesProps) {
  const changes = describeChanges(scenario, (ref) =>
    typeof ref === 'string' ? ref : (products?.[ref - 1]?.name ?? `Product ${ref}`),
  );
  const hidden = changes.length - MOST_SHOWN;
  const shown = hidden > 1 ? [...changes.slice(0, MOST_SHOWN), `and ${hidden} more`] : changes;
  return (
    <Box sx={{ display: 'flex', flexWrap: 'wrap', gap: 0.75 }}>
      {(shown.length > 0 ? shown : ['No changes']).map((change, index) => (
        <Chip key={index} size="small" variant="outlined" label={change} sx={WRAPPING} />
      ))}
    </Box>
  );
}

function describeChanges(scenario: Scenario, nameOf: (ref: ProductRef) => string): string[] {
  const when = <Value,>(value: Value | undefined, words: (value: Value) => string) =>
    value === undefined ? [] : [words(value)];
  const describePairs = (pairs: [ProductRef, ProductRef][]) =>
    pairs.length === 1
      ? `Cannibal pair: ${pairs[0].map(nameOf).join(' and ')}`
      : pairs.length === 0
        ? 'No cannibal pairs'
        : countOf(pairs.length, 'cannibal pair');
  return [
    ...when(scenario.goal, (goal) => `Goal: most ${goal}`),
    ...(scenario.rules ?? []).map((rule) => (rule.off ? `${rule.name}: off` : sentenceOf(rule))),
    ...(scenario.switchOff ?? []).map((name) => `${name}: off`),
    ...(scenario.limits ?? []).map((move) => `${move.rule}: ${moveWords(move)}`),
    ...when(scenario.hurdle, (rate) =>
      rate === 'none' ? 'No hurdle rate' : `Hurdle rate ${formatPercent(rate, 4)}`,
    ),
    ...when(scenario.budgetScale, (scale) => `Budgets at ${formatPercent(scale, 4)}`),
    ...when(scenario.contactCap, (cap) => `At most ${countOf(cap, 'offer')} per client`),
    ...when(scenario.pairs, describePairs),
    ...(scenario.products ?? []).map((change) => {
      const parts = [
        ...when(change.force, (force) => FORCING[force]),
        ...when(change.budget, (budget) =>
          budget === 'none' ? 'no budget' : `budget ${formatMoney(budget)}`,
        ),
        ...when(change.minOffers, (offers) => `minimum ${formatCount(offers)}`),
        ...when(change.fixedCost, (cost) => `fixed cost ${formatMoney(cost)}`),
      ];
      return `${nameOf(change.product)}: ${parts.join(', ') || 'no change'}`;
    }),
  ];
}
