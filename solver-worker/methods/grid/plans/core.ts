// A core is the few offers that a search may change, while the rest of a draft stays fixed.
import type { Random } from '../../../model/random';
import type { CoreProblem } from '../knapsacks/node';
import type { Pricing } from '../pricing/price-search';
import {
  budgetPrice,
  hurdlePrice,
  marginRule,
  minimumPrice,
  type MarginRule,
} from '../pricing/prices';
import { FORBIDDEN } from '../pricing/problem';
import type { Scales } from '../pricing/scales';
import { CORES } from '../tuning';
import type { GridDraft } from './grid-draft';

/** Rising numbers of the form `client * products + product`. */
export type Core = readonly number[];

/** `partner` is the offer that must change with it to keep the client's limit, or `NONE`. */
type FlipVisitor = (client: number, product: number, loss: number, partner: number) => void;

const NONE = -1;

/**
 * Visits each offer with the least that any plan falls below the bound by deciding it otherwise,
 * unless that is above its product's ceiling.
 */
function forEachFlip(
  draft: GridDraft,
  { prices }: Pricing,
  goesOn: (client: number) => boolean,
  ceilings: Float64Array,
  visit: FlipVisitor,
): void {
  const { problem, taken } = draft;
  const { cells } = problem;
  const { width } = problem.layout;
  const open = Int32Array.from(draft.open);
  const { returnFactor, costFactors, bonuses } = marginRule(prices, problem.hurdle);
  const margins = new Float64Array(problem.products.length);
  for (let client = 0; client < problem.clients && goesOn(client); client++) {
    let room = problem.limits[client];
    let worstTaken = NONE;
    let worstMargin = Infinity;
    let bestRefused = NONE;
    let bestMargin = 0;
    const row = 2 * width * client;
    const first = client * margins.length;
    for (let at = 0; at < open.length; at++) {
      const product = open[at];
      const gain = returnFactor * cells[row + product] + bonuses[product];
      const margin = gain - costFactors[product] * cells[row + width + product];
      margins[product] = margin;
      if (taken[first + product] === 1) {
        room--;
        if (margin >= worstMargin) continue;
        worstTaken = product;
        worstMargin = margin;
      } else if (margin > bestMargin) {
        bestRefused = product;
        bestMargin = margin;
      }
    }
    const entryCost = room > 0 ? 0 : worstMargin;
    for (let at = 0; at < open.length; at++) {
      const product = open[at];
      const made = taken[first + product];
      const loss = made === 1 ? margins[product] - bestMargin : entryCost - margins[product];
      if (loss > ceilings[product] || cells[row + product] === FORBIDDEN) continue;
      visit(client, product, loss, made === 1 ? bestRefused : room > 0 ? NONE : worstTaken);
    }
  }
}

/** Every offer that a plan within `slack` of the bound could change; null if more than `most`. */
export function exactCore(
  draft: GridDraft,
  pricing: Pricing,
  slack: number,
  most: number,
): Core | null {
  const products = draft.problem.products.length;
  const core: number[] = [];
  const fits = () => core.length <= most;
  const ceilings = new Float64Array(products).fill(slack);
  forEachFlip(draft, pricing, fits, ceilings, (client, j) => core.push(client * products + j));
  return fits() ? core : null;
}

/** The `depth` cheapest ways to add and to drop an offer, for each product and size of cost. */
export function variedCore(
  draft: GridDraft,
  pricing: Pricing,
  { depth, scales, random }: { depth: number; scales: Scales; random: Random },
): Core {
  const products = draft.problem.products.length;
  const kinds = 2 * CORES.costClasses * products;
  const shortlists = Array.from({ length: kinds }, (): { loss: number; cells: number[] }[] => []);
  const cutoff = new Float64Array(kinds).fill(Infinity);

  const ceilings = new Float64Array(products).fill(Infinity);
  const goesOn = (client: number) => {
    // A kind that is still this rare is not worth weighing every offer for.
    if (client > 0 && client % (CORES.clientsPerReview * depth) === 0) {
      for (const product of draft.open) {
        const own = cutoff.subarray(
          2 * CORES.costClasses * product,
          2 * CORES.costClasses * (product + 1),
        );
        ceilings[product] = own.some(Number.isFinite)
          ? Math.max(...own.filter(Number.isFinite))
          : Infinity;
      }
    }
    return client < CORES.clientsPerDepth * depth;
  };
  forEachFlip(draft, pricing, goesOn, ceilings, (client, product, exactLoss, partner) => {
    const relativeCost = draft.costOf(client, product) / scales.perOffer[budgetPrice(product)];
    const costClass = Math.min(
      Math.max(Math.floor(2 * relativeCost - 0.5), 0),
      CORES.costClasses - 1,
    );
    const kind = 2 * (CORES.costClasses * product + costClass) + +draft.has(client, product);
    if (exactLoss >= cutoff[kind]) return;
    // The noise breaks ties, which would otherwise all go to one kind of client.
    const loss = exactLoss + 4 * pricing.softness * random.fraction();
    if (loss >= cutoff[kind]) return;
    const changed = partner === NONE ? [product] : [product, partner];
    const shortlist = shortlists[kind];
    shortlist.push({ loss, cells: changed.map((each) => client * products + each) });
    if (shortlist.length < 2 * depth) return;
    shortlist.sort((first, second) => first.loss - second.loss).length = depth;
    cutoff[kind] = shortlist[depth - 1].loss;
  });

  const cells = shortlists
    .flatMap((shortlist) => shortlist.sort((a, b) => a.loss - b.loss).slice(0, depth))
    .flatMap((flip) => flip.cells);
  return coreOf(cells);
}

export function offersByClient(core: Core, products: number): Map<number, number[]> {
  const offers = new Map<number, number[]>();
  for (const cell of core) {
    const client = Math.floor(cell / products);
    offers.set(client, [...(offers.get(client) ?? []), cell % products]);
  }
  return offers;
}

export function coreOf(cells: number[]): Core {
  return [...new Set(cells)].sort((first, second) => first - second);
}

/** The core as branch and price takes it. `cells` and `clients` lead back to the draft. */
export function describeCore(draft: GridDraft, core: Core, { prices }: Pricing) {
  const { open, problem } = draft;
  const products = problem.products.length;
  const byProduct = problem.products.map((): number[] => []);
  const numbers = new Map<number, number>();
  for (const cell of core) {
    const client = Math.floor(cell / products);
    byProduct[cell % products].push(cell);
    if (!numbers.has(client)) numbers.set(client, numbers.size);
  }
  const cells = open.flatMap((product) => byProduct[product]);
  const clients = [...numbers.keys()];
  const room = Float64Array.from([
    ...clients.map((client) => draft.roomOf(client)),
    draft.hurdleSlack(),
  ]);
  const budget = Float64Array.from(open, (product) => draft.unspent(product));
  const minOffers = Float64Array.from(open, (product) => draft.shortfall(product));
  const starts = new Int32Array(open.length + 1);
  const client = new Int32Array(cells.length);
  const [cost, margin, hurdleUse] = [0, 1, 2].map(() => new Float64Array(cells.length));
  let fixedProfit = draft.profit;
  let totalUse = 0;
  open.forEach((product, at) => {
    starts[at + 1] = starts[at] + byProduct[product].length;
    for (let offer = starts[at]; offer < starts[at + 1]; offer++) {
      const source = Math.floor(cells[offer] / products);
      client[offer] = numbers.get(source) ?? 0;
      cost[offer] = draft.costOf(source, product);
      margin[offer] = draft.returnOf(source, product) - cost[offer];
      hurdleUse[offer] = problem.hurdle * cost[offer] - margin[offer];
      totalUse += Math.abs(hurdleUse[offer]);
      if (!draft.has(source, product)) continue;
      room[client[offer]]++;
      room[clients.length] += hurdleUse[offer];
      budget[at] += cost[offer];
      minOffers[at]++;
      fixedProfit -= margin[offer];
    }
  });

  // The hurdle counts in typical offers, so that one step size suits its price and the clients'.
  const scale = totalUse / cells.length || 1;
  room[clients.length] /= scale;
  const rule = marginRule(prices, problem.hurdle);
  const limitPrices = clients.map((each) => limitPrice(draft, rule, each));
  const described: CoreProblem = {
    ...{ starts, client, cost, margin, budget, minOffers, room, fixedProfit },
    budgetPrices: Float64Array.from(open, (product) => prices[budgetPrice(product)]),
    minimumPrices: Float64Array.from(open, (product) => prices[minimumPrice(product)]),
    hurdleUse: hurdleUse.map((use) => use / scale),
    prices: Float64Array.from([...limitPrices, prices[hurdlePrice(products)] * scale]),
  };
  return { cells, clients, hurdleScale: scale, problem: described };
}

/** Halfway between the last priced margin that the client's limit lets in and the next. */
function limitPrice(draft: GridDraft, rule: MarginRule, client: number): number {
  const margins = draft.open
    .map((j) => {
      const gain = rule.returnFactor * draft.returnOf(client, j) + rule.bonuses[j];
      return gain - rule.costFactors[j] * draft.costOf(client, j);
    })
    .filter((margin) => margin > 0)
    .sort((a, b) => b - a);
  const limit = draft.problem.limits[client];
  return margins.length > limit ? (margins[limit - 1] + margins[limit]) / 2 : 0;
}
