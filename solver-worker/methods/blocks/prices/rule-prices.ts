// Goes between the prices of linking rows and those that a run reports by rule.
import type { Formulation } from '../../../formulation/formulation';
import { limitScope } from '../../../model/scope';
import type { RulePrice, Sensitivities } from '../../../model/solution';

function describe({ instance, rules, rows }: Formulation, row: number): Omit<RulePrice, 'price'> {
  const { group, side, days } = rows[row];
  const rule = rules[rows[row].rule];
  const label = rule.kind === 'limit' ? limitScope(instance, rule).grouping.label(group) : null;
  return { rule: rule.name, group: label, side: side === 1 ? 'max' : 'min', ...(days && { days }) };
}

export function toSensitivities(formulation: Formulation, prices: Float64Array): Sensitivities {
  const { instance, rules, rows } = formulation;
  const [budget, minimum] = [0, 1].map(() => instance.forced.map(() => 0));
  const own: RulePrice[] = [];
  let hurdle = 0;
  rows.forEach(({ rule, group }, row) => {
    const { builtIn } = rules[rule];
    if (builtIn === 'budget') budget[group] = prices[row];
    else if (builtIn === 'minimum') minimum[group] = prices[row];
    else if (builtIn === 'hurdle') hurdle = prices[row];
    else if (!builtIn) own.push({ ...describe(formulation, row), price: prices[row] });
  });
  return { budget, minimum, hurdle, rules: own };
}

/** A rule that the earlier run did not have starts at 0. */
export function fromSensitivities(
  formulation: Formulation,
  earlier: Sensitivities,
  width: number,
): Float64Array {
  const { rules, rows } = formulation;
  const keyOf = ({ rule, group, side, days }: Omit<RulePrice, 'price'>) =>
    JSON.stringify([rule, group, side, days]);
  const known = new Map(earlier.rules?.map((each) => [keyOf(each), each.price]));
  return Float64Array.from({ length: width }, (_, row) => {
    if (row >= rows.length) return 0;
    const { rule, group } = rows[row];
    const { builtIn } = rules[rule];
    const price =
      builtIn === 'budget'
        ? earlier.budget[group]
        : builtIn === 'minimum'
          ? earlier.minimum[group]
          : builtIn === 'hurdle'
            ? earlier.hurdle
            : known.get(keyOf(describe(formulation, row)));
    return price !== undefined && price > 0 && price < Infinity ? price : 0;
  });
}
