// Whether the two groups were alike before the mailing, as a fair draw leaves them.
import { percent, rounded } from '../analysis/words';
import { perClient, type Outcomes } from './breakdowns';
import type { Comparison, Experiment } from './experiment';
import { hasControlOffers, MOST_TRAIT_VALUES, type Labels, type Mailing } from './mailing';

/** Something known before the mailing: a number for each client, or a label. */
type Covariate = { readonly name: string } & ({ readonly values: Float64Array } | Labels);

/** With this in the bound on the normal tail, about one fair draw in a hundred raises an alarm. */
const TAIL_BOUND = 0.05;
/** Below this many clients expected in the smaller group, a share is too skewed to test. */
const LEAST_EXPECTED = 10;
const LEAST_HOUSEHOLDS = 20;
/** Equal values can differ by this share through rounding alone. */
const ROUNDING = 1e-6;

interface Test {
  readonly name: string;
  /** The difference, in standard errors. */
  readonly distance: number;
  readonly finding: string;
}

export interface Balance {
  readonly checked: string[];
  readonly unlike: string[];
  /** The clearest difference, in words. Null if the groups were alike. */
  readonly finding: string | null;
}

/** `before` is each client's sales before the mailing, if the file of sales goes back so far. */
export function checkBalance(outcomes: Outcomes, before: Float64Array | null): Balance {
  const { experiment } = outcomes;
  const covariates = [
    ...(before ? salesCovariates(before) : []),
    ...(hasControlOffers(experiment.mailing) ? offerCovariates(outcomes) : []),
    ...experiment.mailing.traits,
  ];
  const tests = covariates.flatMap((covariate) => testsOf(experiment, covariate));
  // The more there are to look at, the larger a difference chance alone will give.
  const threshold = Math.sqrt(2 * Math.log(tests.length / TAIL_BOUND));
  const failed = tests
    .filter(({ distance }) => distance > threshold)
    .sort((first, second) => second.distance - first.distance);
  const namesOf = (some: Test[]) => [...new Set(some.map(({ name }) => name))];
  return { checked: namesOf(tests), unlike: namesOf(failed), finding: failed[0]?.finding ?? null };
}

const salesCovariates = (before: Float64Array): Covariate[] => [
  { name: 'Sales before the mailing', values: before },
  {
    name: 'Bought before the mailing',
    names: ['yes'],
    codes: Int32Array.from(before, (amount) => (amount > 0 ? 0 : -1)),
  },
];

function offerCovariates({ experiment: { mailing }, returns, cost }: Outcomes): Covariate[] {
  const numbers = { 'Expected return': returns, Cost: cost, Offers: perClient(mailing, () => 1) };
  const labels = { Product: mailing.offers.product, Channel: mailing.offers.channel };
  return [
    ...Object.entries(numbers).flatMap(([name, values]) => (values ? { name, values } : [])),
    ...Object.entries(labels)
      .filter(([, { names }]) => names.length <= MOST_TRAIT_VALUES)
      .map(([name, { names, codes }]) => ({ name, names, codes: oneEach(mailing, codes) })),
  ];
}

/** One of each client's codes, whatever the order of its offers. */
function oneEach({ group, offers }: Mailing, codes: Int32Array): Int32Array {
  const highest = new Int32Array(group.length).fill(-1);
  offers.client.forEach((who, offer) => (highest[who] = Math.max(highest[who], codes[offer])));
  return highest;
}

function testsOf(experiment: Experiment, covariate: Covariate): Test[] {
  const { name } = covariate;
  const test = (comparison: Comparison, subject: string, show: (value: number) => string) => {
    const { mean, controlMean, error, degreesOfFreedom } = comparison;
    if (degreesOfFreedom < LEAST_HOUSEHOLDS) return [];
    const difference = Math.abs(mean - controlMean);
    const distance = difference > ROUNDING * Math.abs(mean) ? difference / error : 0;
    const finding = `${subject} ${show(controlMean)} in the control group, and ${show(mean)} among the others`;
    return [{ name, distance, finding }];
  };
  if ('values' in covariate) {
    return test(experiment.compare(covariate.values), `"${name}" averages`, rounded);
  }

  const { names, codes } = covariate;
  const flags = new Uint8Array(codes.length);
  return names.flatMap((label, code) => {
    for (let client = 0; client < codes.length; client++) flags[client] = +(codes[client] === code);
    const comparison = experiment.compare(flags);
    const { nonZero, compared, heldOut } = comparison;
    const rarer = Math.min(nonZero, codes.length - nonZero) / codes.length;
    if (rarer * Math.min(compared, heldOut) < LEAST_EXPECTED) return [];
    const share = (value: number) => percent(Number(value.toFixed(3)));
    return test(comparison, `"${name}" is "${label}" for`, share);
  });
}
