import type { Scenario } from '../../solver-worker/model/scenario';
import { parsePercent } from '../shared/fields';
import { formatPercent } from '../shared/format';

export const PARAMETERS = {
  budgets: { label: 'All budgets', axis: 'Budgets', range: { from: '60', to: '140', step: '10' } },
  hurdle: {
    label: 'Hurdle rate',
    axis: 'Hurdle rate',
    range: { from: '0', to: '200', step: '25' },
  },
};

export type Parameter = keyof typeof PARAMETERS;

/** In percent, as typed. */
export type Range = Record<'from' | 'to' | 'step', string>;

const MOST_POINTS = 41;
/** Keeps the last point when the steps add up to a hair short of it. */
const ROUNDING = 1e-9;

/** The fractions to solve at, or what is wrong with the range. */
export function valuesIn(range: Range): { values: number[]; fault: string | null } {
  const [from, to, step] = [range.from, range.to, range.step].map(parsePercent);
  const refuse = (fault: string) => ({ values: [], fault });
  if (!(from >= 0 && to >= 0)) return refuse('From and To must be numbers, 0 or more.');
  if (to <= from) return refuse('To must be above From.');
  if (!(step > 0 && step <= to - from + ROUNDING))
    return refuse('The step must be above 0, and fit between From and To.');
  const length = Math.floor((to - from) / step + ROUNDING) + 1;
  if (length > MOST_POINTS)
    return refuse(`A sweep has at most ${MOST_POINTS} points. Take a larger step.`);
  return {
    values: Array.from({ length }, (_, index) => Number((from + index * step).toPrecision(12))),
    fault: null,
  };
}

/** One point of a sweep. Budgets scale from the base's; a hurdle rate replaces the base's. */
export function scenarioAt(base: Scenario | null, parameter: Parameter, value: number): Scenario {
  const point = `${PARAMETERS[parameter].axis} at ${formatPercent(value, 6)}`;
  const change =
    parameter === 'hurdle' ? { hurdle: value } : { budgetScale: value * (base?.budgetScale ?? 1) };
  return { ...base, ...change, name: base ? `${base.name}, ${point.toLowerCase()}` : point };
}
