// A run reports its prices by rule and group. This finds those of the formulation's linking rows.
import type { Formulation } from '../formulation/formulation';
import { limitScope } from '../model/scope';
import type { Sensitivities } from '../model/solution';

/** The label of a linking row's group. Null for the whole campaign. */
export function groupOfRow({ instance, rules, rows }: Formulation, row: number): string | null {
  const rule = rules[rows[row].rule];
  return rule.kind === 'limit' ? limitScope(instance, rule).grouping.label(rows[row].group) : null;
}

export function rowPrices(formulation: Formulation, prices: Sensitivities | null): Float64Array {
  const own = new Map(
    prices?.rules?.map(({ rule, group, side, days, price }) => [
      JSON.stringify([rule, group, side, days]),
      price,
    ]),
  );
  return Float64Array.from(formulation.rows, ({ rule, group, side, days }, row) => {
    const { builtIn, name } = formulation.rules[rule];
    if (!prices) return 0;
    if (builtIn === 'hurdle') return prices.hurdle;
    if (builtIn === 'budget' || builtIn === 'minimum') return prices[builtIn][group];
    return (
      own.get(
        JSON.stringify([name, groupOfRow(formulation, row), side < 0 ? 'min' : 'max', days]),
      ) ?? 0
    );
  });
}
