// Restates a plan's promise by what earlier mailings earned. Each product's ratio of measured to
// promised returns is shrunk towards the common one, and that towards 1: the normal hierarchical
// model of Gelman et al., Bayesian Data Analysis, section 5.4.
import { nameKey } from '../model/lookup';
import type { Scenario } from '../model/scenario';
import { NORMAL_QUANTILE } from './experiment';
import type { Evidence, Interval } from './measurement';

/** Before any results, the scores are taken to be right, give or take this share. */
const PRIOR_DEVIATION = 0.5;
/** How far one product's ratio strays from the common one. */
const PRODUCT_DEVIATION = 0.3;
/** How much returns change from month to month, which one month's results cannot show. */
const MONTHLY_DRIFT = 0.1;

/** What a plan's scores promise for one product, before any correction. */
export interface ProductPromise {
  readonly product: string;
  readonly expectedReturn: number;
}

/** What a product's scores were multiplied by for a plan. */
export interface Scale {
  readonly product: string;
  readonly scale: number;
}

export interface MeasuredMonth {
  readonly evidence: readonly Evidence[];
  /** Absent where the plan was made on the scores as they came. */
  readonly scales?: readonly Scale[];
}

export interface Forecast {
  /** The likely profit, with a 95% range. */
  readonly profit: Interval;
  /** What to multiply each product's expected returns by. */
  readonly factors: readonly { readonly product: string; readonly factor: number }[];
  readonly months: number;
}

/** `months` has the latest first. Null if none of them has any evidence. */
export function forecast(
  promises: readonly ProductPromise[],
  spend: number,
  months: readonly MeasuredMonth[],
): Forecast | null {
  const measured = months.map(againstRawScores).filter((evidence) => evidence.length > 0);
  if (measured.length === 0) return null;
  const ratios = pooledRatios(measured);
  const weightOf = ({ variance }: Estimate) => 1 / (variance + PRODUCT_DEVIATION ** 2);
  let [precision, weighted] = [PRIOR_DEVIATION ** -2, PRIOR_DEVIATION ** -2];
  for (const estimate of ratios.values()) {
    precision += weightOf(estimate);
    weighted += weightOf(estimate) * estimate.ratio;
  }
  const common = weighted / precision;

  let [restated, squares, onCommon, ownVariance] = [0, 0, 0, 0];
  const factors = promises.map(({ product, expectedReturn }) => {
    const own = ratios.get(nameKey(product));
    const trust = own ? PRODUCT_DEVIATION ** 2 * weightOf(own) : 0;
    const factor = common + trust * ((own?.ratio ?? common) - common);
    restated += factor * expectedReturn;
    squares += (factor * expectedReturn) ** 2;
    onCommon += (1 - trust) * expectedReturn;
    ownVariance += (1 - trust) * (PRODUCT_DEVIATION * expectedReturn) ** 2;
    return { product, factor: Math.max(factor, 0) };
  });
  const drift = 2 * MONTHLY_DRIFT ** 2 * (restated ** 2 + squares);
  const reach = NORMAL_QUANTILE * Math.sqrt(onCommon ** 2 / precision + ownVariance + drift);
  const value = restated - spend;
  const profit = { value, low: value - reach, high: value + reach };
  return { profit, factors, months: measured.length };
}

/** The scenario `base`, with each product's returns multiplied by its factor. */
export function correctedScenario(base: Scenario | null, { factors }: Forecast): Scenario {
  const products = factors.map(({ product, factor }, at) => {
    const own = base?.products?.filter((change) => isOf(change.product, product, at)) ?? [];
    return Object.assign({}, ...own, { product, valueScale: Number(factor.toFixed(3)) });
  });
  return { ...base, name: 'Corrected scores', products };
}

export function scalesOf(products: readonly string[], scenario: Scenario | null): Scale[] {
  return products.map((product, at) => {
    const own = scenario?.products?.filter((change) => isOf(change.product, product, at));
    return { product, scale: own?.findLast((it) => it.valueScale !== undefined)?.valueScale ?? 1 };
  });
}

const isOf = (ref: string | number, product: string, at: number) =>
  typeof ref === 'number' ? ref === at + 1 : nameKey(ref) === nameKey(product);

/** A plan on corrected scores measures the correction too, which must not be applied twice. */
function againstRawScores({ evidence, scales = [] }: MeasuredMonth): Evidence[] {
  const mean = scales.length ? scales.reduce((sum, it) => sum + it.scale, 0) / scales.length : 1;
  return evidence.map(({ product, ratio, variance }) => {
    const scale = scales.find((it) => it.product === product)?.scale ?? mean;
    return { product, ratio: ratio * scale, variance: variance * scale ** 2 };
  });
}

type Estimate = Pick<Evidence, 'ratio' | 'variance'>;

/** Each product's months, weighted by their precision. Drift makes the older ones count for less. */
function pooledRatios(months: readonly (readonly Evidence[])[]): Map<string | null, Estimate> {
  const pooled = new Map<string | null, Estimate>();
  months.forEach((evidence, age) => {
    for (const { product, ratio, variance: own } of evidence) {
      const key = product === null ? null : nameKey(product);
      const variance = own + 2 * age * MONTHLY_DRIFT ** 2;
      const later = pooled.get(key);
      const share = later ? later.variance / (later.variance + variance || 1) : 1;
      pooled.set(key, {
        ratio: share * ratio + (1 - share) * (later?.ratio ?? 0),
        variance: share * variance,
      });
    }
  });
  return pooled;
}
