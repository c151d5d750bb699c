// The plan that every campaign gets before any pricing.
import { forEachOffer } from '../../../model/offers';
import { Assignment } from '../assignment';
import type { BlockContext } from '../block-context';
import { FLOOR } from '../tuning';
import { repair } from './repair';

export interface Floor {
  /** It may break rules. */
  readonly plan: Assignment;
  /** Those that paced it. */
  readonly prices: Float64Array;
}

interface Construction extends Floor {
  /** Per product: what it adds at those prices, with its fixed cost and its own limits. */
  readonly nets: Float64Array;
  readonly isComplete: boolean;
}

/** `free` marks the products that it may close. */
export function buildFloor(context: BlockContext, free: Uint8Array): Floor {
  const built = construct(context, chooseSet(context, free), 1);
  const { prices, isComplete } = built;
  let { plan } = built;
  if (isComplete) repair(context, plan, prices);
  const failing = unfilledProducts(context, plan, free);
  if (failing.length > 0) {
    const open = plan.open.map((isOpen, product) => +(isOpen && !failing.includes(product)));
    const { offers } = plan;
    forEachOffer(
      context.formulation.instance,
      offers,
      (offer, _, product) => (offers[offer] = open[product]),
    );
    plan = context.adopt(plan, open);
    if (isComplete) repair(context, plan, prices);
  }
  context.submit(plan);
  return { plan, prices };
}

/**
 * The drop heuristic of facility location, on a sample: starts with all the products that may open
 * together, and closes the weakest while some lose money or the limits cannot be met. If that never
 * helps, all stay open, which gives minimums the most to draw on.
 */
function chooseSet(context: BlockContext, free: Uint8Array): Uint8Array {
  const { formulation, limits, packing } = context;
  const closed = Uint8Array.from(formulation.instance.forced, (forcing) => +(forcing === 'closed'));
  const parts = Math.min(
    Math.ceil(formulation.blocks.count / FLOOR.blocksForChoosing),
    packing.shards.length,
  );
  let best = { open: promisingSet(context, free, closed), value: -Infinity };
  for (let attempt = 0; free.includes(1) && attempt < FLOOR.mostSets; attempt++) {
    const open = promisingSet(context, free, closed);
    const { plan, nets } = construct(context, open, parts);
    const misses = (row: number) =>
      limits.shortfalls[row] < 0 &&
      plan.slack(row) <
        -FLOOR.mendableStrays *
          limits.typical[row] *
          Math.sqrt(parts * limits.offersAtStake(row, plan.limits[row]));
    const isMendable = !formulation.rows.some((_, row) => misses(row));
    const value = plan.goal + limits.openingGain(open);
    if (isMendable && value > best.value) best = { open, value };
    const ranked = [...open.keys()]
      .filter((j) => open[j] && free[j])
      .sort((one, other) => nets[one] - nets[other]);
    const losers = ranked.filter((product) => nets[product] < 0).length;
    if (ranked.length <= 1 || (isMendable && losers === 0)) break;
    const count = Math.max(Math.ceil(losers / 3), isMendable ? 1 : Math.ceil(ranked.length / 10));
    for (const product of ranked.slice(0, count)) closed[product] = 1;
  }
  return best.open;
}

/** The free products that miss a hard row, such as a minimum, which closing them would spare. */
function unfilledProducts(
  { limits, formulation }: BlockContext,
  plan: Assignment,
  free: Uint8Array,
): number[] {
  return formulation.rows.flatMap(({ openings, shortfall }, row) =>
    plan.slack(row) < 0 && shortfall < 0 && openings.length > 0 && free[limits.productOf(row)]
      ? limits.productOf(row)
      : [],
  );
}

/** With several `parts`, it fills only one of them and scales its totals up. */
function construct(
  { formulation, packing, limits, team, search }: BlockContext,
  open: Uint8Array,
  parts: number,
): Construction {
  const plan = new Assignment(limits, open, formulation.instance.eligible.length);
  // Lanes share out each limit, which only one of many offers can bear.
  const isWide = (size: number, row: number) =>
    row >= limits.count || size === 0 || size >= FLOOR.leastItemsInLane * FLOOR.mostLanes;
  const hasLanes =
    parts === 1 &&
    formulation.blocks.count >= 2 * FLOOR.blocksPerLane &&
    limits.itemCounts.every(isWide);
  const count = hasLanes ? FLOOR.mostLanes : 1;
  const lanes = team.run(
    'construct',
    { packing, open, offers: plan.offers, limits: plan.limits, lanes: count * parts },
    count,
  );
  const scale = 1 / lanes.reduce((total, { share }) => total + share, 0);
  const sumOf = (field: 'prices' | 'earnings') =>
    lanes[0][field].map((_, at) => lanes.reduce((sum, lane) => sum + lane[field][at], 0));
  for (const { activities, goal, work } of lanes) {
    [...activities, goal].forEach((amount, row) =>
      plan.add(row, parts === 1 ? amount : scale * amount),
    );
    search.charge(work);
  }
  const prices = limits.settle(sumOf('prices').map((sum) => sum / count));
  const { terms } = limits.valueOfLimits(prices);
  const nets = sumOf('earnings').map((earned, product) => scale * earned + terms[product]);
  return { plan, prices, nets, isComplete: lanes.every(({ isComplete }) => isComplete) };
}

/** Opens products by falling potential, as far as the rules on open products allow. */
function promisingSet(
  { formulation, limits }: BlockContext,
  free: Uint8Array,
  closed: Uint8Array,
): Uint8Array {
  const { rows, openingGains } = formulation;
  const open = closed.map((isClosed, product) => +(!isClosed && !free[product]));
  const rules = rows.filter(({ shortfall }, row) => shortfall < 0 && limits.isAboutOpenings(row));
  const promise = (product: number) => limits.potentials[product] + openingGains[product];
  for (const product of [...free.keys()].sort((one, other) => promise(other) - promise(one))) {
    if (!free[product] || closed[product]) continue;
    open[product] = 1;
    const fits = rules.every(
      ({ openings, limit }) =>
        openings.reduce((sum, [each, value]) => sum + value * open[each], 0) <= limit,
    );
    open[product] = +fits;
  }
  return open;
}
