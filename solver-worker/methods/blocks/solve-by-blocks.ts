// The default method on a campaign with business rules. See docs/method.md.
import type { Instance } from '../../model/instance';
import { forEachOffer } from '../../model/offers';
import type { Plan } from '../../model/plan';
import { ProductSearch } from '../branch-and-price/product-search';
import { planOnlySet } from '../branch-and-price/set-planner';
import { Stopped, Team } from '../branch-and-price/team';
import { highsRuntime } from '../highs/runtime';
import type { Method } from '../method';
import type { Assignment } from './assignment';
import { packCampaign, type BlockContext } from './block-context';
import { BlockPricer } from './block-pricer';
import { heldRows } from './cuts/cuts';
import { buildFloor, type Floor } from './plans/floor';
import { repair } from './plans/repair';
import { startNear, type Start } from './prices/column-generation';
import { fromSensitivities, toSensitivities } from './prices/rule-prices';
import { startFromSamples } from './prices/sample-prices';
import { BlockSetSteps } from './set-steps';
import { BLOCK_TASKS } from './tasks';
import { SHARDS, TRUST_REGION } from './tuning';

export const solveByBlocks: Method = async (instance, options, progress) => {
  const offers = instance.eligible.length;
  const threads = Math.max(
    1,
    Math.min(options.threads, 1 + Math.floor(offers / SHARDS.leastOffersForHelper)),
  );
  const highs = await highsRuntime();
  const team = new Team(BLOCK_TASKS, threads, offers * SHARDS.bytesPerOffer, () =>
    progress.shouldStop(),
  );
  try {
    search(packCampaign(instance, options, progress, team, highs));
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
  } finally {
    await team.dismiss();
  }
  return progress.conclude();
};

function search(context: BlockContext): void {
  const { formulation, limits } = context;
  const { options, progress } = context.search;
  const { instance } = formulation;
  const free = freeProducts(context);
  const openIn = (plan: Plan) => openProducts(instance, plan, free);
  const earlier = resumeEarlierRun(context, openIn);
  const { plan: base, prices } = earlier ?? buildFloor(context, free);
  progress.noteAttempt('a greedy plan with repair');
  const start = startNear(
    limits,
    prices,
    earlier && options.startingPrices ? TRUST_REGION.earlierError : TRUST_REGION.floorError,
  );

  let sets: BlockSetSteps[];
  if (free.includes(1)) {
    // The cuts take some prices as given. The floor paces a cap well, but overshoots a minimum.
    const holdsMinimum = heldRows(context).some((isHeld, row) => isHeld && base.limits[row] < 0);
    const needsPrices = base.brokenRows > 0 || (holdsMinimum && !earlier);
    const known = needsPrices ? planFloorsSet(context, base, start) : prices;
    const pricer = new BlockPricer(context, free, base, known, earlier !== null);
    new ProductSearch(context.search, pricer, instance).prove();
    sets = pricer.sets;
  } else {
    const sampled = startFromSamples(context, base, start);
    const order = {
      open: base.open,
      base: () => base,
      start: sampled ?? start,
      isBaseOwn: !sampled && !earlier,
      isOnly: true,
    };
    sets = [new BlockSetSteps(context, order)];
    planOnlySet(context.search, Float64Array.from(base.open), sets[0]);
  }

  const { plan } = progress.findings;
  if (!plan || options.gap === Infinity || progress.shouldStop()) return;
  const open = free.includes(1) ? openIn(plan) : base.open;
  const own =
    sets.find(({ order }) => order.open.every((isOpen, j) => isOpen === open[j])) ??
    new BlockSetSteps(context, {
      open,
      base: () => context.adopt(plan, open),
      start,
      isBaseOwn: true,
      isOnly: false,
    });
  progress.price(toSensitivities(formulation, own.finalPrices()));
}

/** Gives the set's prices, if it has a fractional plan. */
function planFloorsSet(context: BlockContext, base: Assignment, start: Start): Float64Array | null {
  const set = new BlockSetSteps(context, {
    open: base.open,
    base: () => base.copy(),
    start,
    isBaseOwn: true,
    isOnly: false,
  });
  if (!set.priceRoughly(-Infinity)) return null;
  set.dive();
  return set.columns.prices;
}

/** An earlier run's plan and prices are a better start than the floor, if the mended plan passes the checker. */
function resumeEarlierRun(context: BlockContext, openIn: (plan: Plan) => Uint8Array): Floor | null {
  const { formulation, limits } = context;
  const { options, progress } = context.search;
  const { startingPlan, startingPrices } = options;
  const { instance } = formulation;
  if (!startingPrices || startingPlan?.offers.length !== instance.eligible.length) return null;
  const prices = limits.settle(fromSensitivities(formulation, startingPrices, limits.width));
  const open = openIn(startingPlan);
  // Clients may have opted out since, and products been closed.
  const offers = new Uint8Array(instance.eligible.length);
  forEachOffer(
    instance,
    startingPlan.offers,
    (offer, _, product) => (offers[offer] = instance.eligible[offer] && open[product]),
  );
  const plan = context.adopt({ offers }, open);
  const incumbent = progress.findings.plan;
  if (incumbent && Buffer.compare(incumbent.offers, offers) === 0) return { plan, prices };
  return repair(context, plan, prices) && progress.submit(plan) !== null ? { plan, prices } : null;
}

/** Per product: whether it can go either way, and that makes a difference. */
function freeProducts({ formulation: { instance, rows, openingGains } }: BlockContext): Uint8Array {
  const matters = openingGains.map((gain) => gain !== 0);
  for (const { openings } of rows)
    for (const [product, value] of openings) matters[product] ||= value !== 0;
  return Uint8Array.from(
    instance.forced,
    (forcing, product) => +(forcing === 'free' && matters[product]),
  );
}

/** The free products that the plan offers, and all others that are not closed. */
function openProducts(instance: Instance, plan: Plan, free: Uint8Array): Uint8Array {
  const open = Uint8Array.from(
    instance.forced,
    (forcing, j) => +(!free[j] && forcing !== 'closed'),
  );
  if (free.includes(1))
    forEachOffer(instance, plan.offers, (_, __, product) => (open[product] |= free[product]));
  return open;
}
