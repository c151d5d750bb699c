import type { CheckReport } from '../model/checker';
import type { Instance } from '../model/instance';
import type { Sensitivities } from '../model/solution';
import { NEGLIGIBLE_PRICE } from './rule-standings';

/**
 * A rule that the plan presses against. `worth` estimates the gain from one more unit of budget,
 * one fewer required offer, or a hurdle one percentage point lower; it is null without prices.
 */
export type BindingLimit =
  | { readonly kind: 'budget' | 'minimum'; readonly product: number; readonly worth: number | null }
  | { readonly kind: 'hurdle'; readonly worth: number | null };

/** Whole offers seldom meet a limit exactly, so one with a price binds from this close. */
const NEAR_SHARE = 0.01;
/** A plan that is proven only to within a gap may leave this much of a binding limit unused. */
const REACHED_SHARE = 0.001;
/** A rate of return this close to the hurdle meets it, for all that a reader can see. */
const HURDLE_MET_WITHIN = 0.0001;
export const PERCENTAGE_POINT = 0.01;

export function bindingLimits(
  instance: Instance,
  report: Pick<CheckReport, 'profit' | 'offerCost' | 'fixedCost' | 'products'>,
  prices: Sensitivities | null,
): BindingLimit[] {
  const limits: BindingLimit[] = [];
  const binds = (reached: boolean, near: boolean, price = 0) =>
    reached || (near && price > NEGLIGIBLE_PRICE);
  const worthOf = (price: number | undefined, units = 1) =>
    price === undefined ? null : price > NEGLIGIBLE_PRICE ? price * units : 0;

  const spending = report.offerCost + report.fixedCost;
  const { hurdle } = instance;
  const spareRate = spending > 0 && hurdle !== null ? report.profit / spending - hurdle : Infinity;
  if (binds(spareRate < HURDLE_MET_WITHIN, spareRate < NEAR_SHARE, prices?.hurdle)) {
    limits.push({ kind: 'hurdle', worth: worthOf(prices?.hurdle, spending * PERCENTAGE_POINT) });
  }

  report.products.forEach(({ offers, spend }, product) => {
    if (offers === 0) return;
    const [budget, minOffers] = [instance.budget[product], instance.minOffers[product]];
    const unspent = budget - spend;
    if (
      budget < Infinity &&
      binds(
        unspent < Math.max(spend / offers, REACHED_SHARE * budget),
        unspent < NEAR_SHARE * budget,
        prices?.budget[product],
      )
    ) {
      limits.push({ kind: 'budget', product, worth: worthOf(prices?.budget[product]) });
    }
    const extra = offers - minOffers;
    if (
      binds(
        extra <= REACHED_SHARE * minOffers,
        extra < NEAR_SHARE * minOffers,
        prices?.minimum[product],
      )
    ) {
      limits.push({ kind: 'minimum', product, worth: worthOf(prices?.minimum[product]) });
    }
  });
  return limits;
}
