// Restates a plan's promise by what earlier mailings earned. Each product's ratio of measured to
// promised returns is shrunk towards the common one, and that towards 1: the normal hierarchical
// model of Gelman et al., Bayesian Data Analysis, section 5.4.
import { nameKey } from '../model/lookup';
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

export interface Forecast {
  /** The likely profit, with a 95% range. */
  readonly profit: Interval;
  /** What to multiply each product's expected returns by. */
  readonly factors: readonly { readonly product: string; readonly factor: number }[];
  readonly months: number;
}

/** `months` holds each measured mailing's evidence, the latest first. Null if there is none. */
export function forecast(
  promises: readonly ProductPromise[],
  spend: number,
  months: readonly (readonly Evidence[])[],
): Forecast | null {
  const measured = months.filter((evidence) => evidence.length > 0);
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
