import type { Watch } from '../../model/watch';
import { stageOf, type Draft, type ProductRules } from '../draft';
import type { StratifiedSpec } from '../spec';
import { draftDescribed } from './described';
import { groupOffers, type OfferGroup } from './offer-groups';
import { draftReleased } from './released';

/** Where costs dwarf returns, no draw is any good. */
const MOST_DRAWS = 32;

/** Draws again while no product pays for itself, since the best plan would then be empty. */
export function draftStratified(spec: StratifiedSpec, watch?: Watch): Draft {
  const draw = spec.asReleased ? draftReleased : draftDescribed;
  for (let attempt = 0, rest = watch; ; attempt++, rest = stageOf(rest, 2, 3)) {
    // A fraction keeps these draws apart from those of every other seed.
    const draft = draw({ ...spec, seed: spec.seed + attempt / MOST_DRAWS }, stageOf(rest, 0, 3));
    const paying = groupOffers(draft, stageOf(rest, 1, 3)).some((groups, product) =>
      paysAlone(groups, draft.rules[product], spec.hurdle),
    );
    if (paying || attempt === MOST_DRAWS - 1) return draft;
  }
}

/** Whether the offers that return most for their cost make a profitable plan. */
function paysAlone(groups: OfferGroup[], rules: ProductRules, hurdle: number): boolean {
  let [offers, spend, revenue] = [0, 0, 0];
  groups.sort((a, b) => b.returns / b.cost - a.returns / a.cost);
  for (const { cost, returns, count } of groups) {
    const wanted = returns > (1 + hurdle) * cost ? count : Math.max(0, rules.minOffers - offers);
    const taken = Math.min(count, wanted, Math.floor((rules.budget - spend) / cost));
    offers += taken;
    spend += taken * cost;
    revenue += taken * returns;
  }
  return offers >= rules.minOffers && revenue > (1 + hurdle) * (spend + rules.fixedCost);
}
