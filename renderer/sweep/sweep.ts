import { isShare } from '../../solver-worker/model/rule';
import type { RuleRecord } from '../../solver-worker/model/rule-records';
import type { Scenario } from '../../solver-worker/model/scenario';
import { withLimit, type LimitChange } from '../../solver-worker/model/scenario-edits';
import { formatExactly, sentenceOf } from '../result/rule-words';
import { parsePercent } from '../shared/fields';
import { formatForEditing, formatNumber, formatPercent, parseNumber } from '../shared/format';

/** As typed. */
export type Range = Record<'from' | 'to' | 'step', string>;

/** Something that a sweep can vary. */
export interface Parameter {
  /** Unique in a campaign. */
  readonly label: string;
  /** The name of the rule that it moves. */
  readonly rule: string;
  readonly axis: string;
  readonly introduction: string;
  readonly isPercent: boolean;
  readonly range: Range;
  readonly format: (value: number) => string;
  readonly apply: (base: Scenario | null, name: string, value: number) => Scenario;
}

const SCALING = {
  isPercent: true,
  range: { from: '60', to: '140', step: '10' },
  format: (value: number) => formatPercent(value, 6),
};

const PARAMETERS = {
  budgets: {
    ...SCALING,
    label: 'All budgets',
    rule: 'Product budgets',
    axis: 'Budgets',
    introduction: 'Every product’s budget is scaled together: 100% is what you have now.',
    apply: (base, name, value) => ({
      ...base,
      name,
      budgetScale: value * (base?.budgetScale ?? 1),
    }),
  },
  hurdle: {
    ...SCALING,
    label: 'Hurdle rate',
    rule: 'Hurdle rate',
    axis: 'Hurdle rate',
    introduction:
      'The hurdle rate is the least return that the campaign must make on what it spends.',
    range: { from: '0', to: '200', step: '25' },
    apply: (base, name, hurdle) => ({ ...base, name, hurdle }),
  },
} satisfies Record<string, Parameter>;

/** Every limit of a campaign. A hurdle rate can be tried on one that has none. */
export function parametersOf(records: readonly RuleRecord[], base: Scenario | null): Parameter[] {
  // A scenario moves limits last, so a move of its own would undo a change of the plain fields.
  const isMoved = ({ name }: RuleRecord) =>
    base?.limits?.some(({ rule }) => rule === name) ?? false;
  const moving = (rule: RuleRecord, change: (value: number) => LimitChange) => ({
    apply: (from: Scenario | null, name: string, value: number) =>
      withLimit(from, name, rule, change(value)),
  });
  const ofRule = (rule: RuleRecord): Parameter[] => {
    if (rule.kind !== 'limit') return [];
    const named = { label: rule.name, rule: rule.name, axis: rule.name };
    if (rule.builtIn === 'budget') {
      return [
        { ...PARAMETERS.budgets, ...(isMoved(rule) && moving(rule, (scale) => ({ scale }))) },
      ];
    }
    if (rule.builtIn === 'contact-limit') {
      const introduction = 'Each client’s limit moves by this many offers: 0 is what you have now.';
      const format = (value: number) => formatNumber(value, { signDisplay: 'exceptZero' });
      const range = { from: '-1', to: '2', step: '1' };
      return [
        {
          ...named,
          introduction,
          format,
          range,
          isPercent: false,
          ...moving(rule, (plus) => ({ plus })),
        },
      ];
    }
    const sides =
      rule.min === rule.max
        ? [undefined]
        : (['min', 'max'] as const).filter((side) => rule[side] !== undefined);
    return sides.flatMap((side): Parameter[] => {
      const limit = rule[side ?? 'max'];
      if (limit === undefined) return [];
      const label = sides.length > 1 ? `${rule.name}, ${side}imum` : rule.name;
      const common = { ...named, label, axis: label };
      if (typeof limit === 'string') {
        const introduction = `${sentenceOf(rule)} These limits are scaled together: 100% is what you have now.`;
        return [
          {
            ...common,
            ...SCALING,
            introduction,
            ...moving(rule, (scale) => ({ scale, ...(side && { side }) })),
          },
        ];
      }
      const isPercent = isShare(rule);
      return [
        {
          ...common,
          isPercent,
          introduction: `The rule now says: ${sentenceOf(rule)}`,
          range: rangeAround(
            isPercent ? 100 * limit : limit,
            isPercent,
            !rule.form && /^(offers|clients)$/.test(rule.measure),
          ),
          format: isPercent ? SCALING.format : formatExactly,
          ...moving(rule, (to) => ({ to, ...(side && { side }) })),
        },
      ];
    });
  };
  const hurdle = records.find(({ kind }) => kind === 'hurdle');
  return [
    ...records.flatMap(ofRule),
    { ...PARAMETERS.hurdle, ...(hurdle && isMoved(hurdle) && moving(hurdle, (to) => ({ to }))) },
  ];
}

const STEPS_EACH_WAY = 4;

/** Round steps of about a tenth, with today's limit among the points. */
function rangeAround(exact: number, isPercent: boolean, isCount: boolean): Range {
  const limit = Number(Math.abs(exact) < 10 ? exact.toPrecision(4) : exact.toFixed(2));
  const tenth = Math.abs(limit) / 10 || 1;
  const power = 10 ** Math.floor(Math.log10(tenth));
  const round = power * ([5, 2].find((multiple) => multiple * power <= tenth) ?? 1);
  const step = isCount ? Math.max(round, 1) : round;
  const stepsWithin = (room: number) =>
    Math.min(STEPS_EACH_WAY, Math.floor(room / step + ROUNDING));
  const from = limit - step * stepsWithin(limit < 0 ? Infinity : limit);
  const to = limit + step * stepsWithin(isPercent ? 100 - limit : Infinity);
  const typed = (value: number) => formatForEditing(Number(value.toPrecision(12)));
  return { from: typed(from), to: typed(to), step: typed(step) };
}

const MOST_POINTS = 41;
/** Keeps the last point when the steps add up to a hair short of it. */
const ROUNDING = 1e-9;

/** The values to solve at, or what is wrong with the range. A percentage becomes a fraction. */
export function valuesIn(
  range: Range,
  isPercent = true,
): { values: number[]; fault: string | null } {
  const parse = isPercent ? parsePercent : (text: string) => parseNumber(text) ?? NaN;
  const [from, to, step] = [range.from, range.to, range.step].map(parse);
  const refuse = (fault: string) => ({ values: [], fault });
  const least = isPercent ? 0 : -Infinity;
  if (!(from >= least && to >= least))
    return refuse(`From and To must be numbers${isPercent ? ', 0 or more' : ''}.`);
  if (to <= from) return refuse('To must be above From.');
  if (!(step > 0 && step <= to - from + ROUNDING))
    return refuse('The step must be above 0, and fit between From and To.');
  const length = Math.floor((to - from) / step + ROUNDING) + 1;
  if (length > MOST_POINTS)
    return refuse(`A sweep has at most ${MOST_POINTS} points. Take a larger step.`);
  const valueAt = (index: number) => from + index * step;
  return {
    values: Array.from({ length }, (_, index) =>
      Math.abs(valueAt(index)) < ROUNDING * step ? 0 : Number(valueAt(index).toPrecision(12)),
    ),
    fault: null,
  };
}

/** One point of a sweep. A scale multiplies the base's limits; any other value replaces them. */
export function scenarioAt(
  base: Scenario | null,
  varied: Parameter | keyof typeof PARAMETERS,
  value: number,
): Scenario {
  const { axis, format, apply } = typeof varied === 'string' ? PARAMETERS[varied] : varied;
  const point = `${axis} at ${format(value)}`;
  return apply(
    base,
    base ? `${base.name}, ${point[0].toLowerCase()}${point.slice(1)}` : point,
    value,
  );
}
