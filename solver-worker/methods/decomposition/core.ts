// A core is the few offers that HiGHS may change, while the rest of a draft stays fixed.
import type { Random } from '../../model/random';
import type { Pricing } from '../pricing/pricer';
import { budgetPrice, marginRule } from '../pricing/prices';
import { FORBIDDEN } from '../pricing/problem';
import type { Scales } from '../pricing/scales';
import type { Draft } from './assignment';

/** Rising numbers of the form `client * products + product`. */
export type Core = readonly number[];

/** `partner` is the offer that must change with it to keep the client's limit, or `NONE`. */
type FlipVisitor = (client: number, product: number, loss: number, partner: number) => void;

const NONE = -1;
const COST_CLASSES = 4;
/** A sample this large has close calls enough for a shallow core. */
const CLIENTS_PER_DEPTH = 25_000;

/** Visits each offer with the least that any plan falls below the bound by deciding it otherwise. */
function forEachFlip(
  draft: Draft,
  { prices }: Pricing,
  goesOn: (client: number) => boolean,
  visit: FlipVisitor,
): void {
  const { problem, open } = draft;
  const { returnFactor, costFactors, bonuses } = marginRule(prices, problem.hurdle);
  const margins = new Float64Array(problem.products.length);
  for (let client = 0; client < problem.clients && goesOn(client); client++) {
    let room = problem.limits[client];
    let worstTaken = NONE;
    let worstMargin = Infinity;
    let bestRefused = NONE;
    let bestMargin = 0;
    for (const product of open) {
      const gain = returnFactor * draft.returnOf(client, product) + bonuses[product];
      const margin = gain - costFactors[product] * draft.costOf(client, product);
      margins[product] = margin;
      if (draft.has(client, product)) {
        room--;
        if (margin >= worstMargin) continue;
        worstTaken = product;
        worstMargin = margin;
      } else if (margin > bestMargin) {
        bestRefused = product;
        bestMargin = margin;
      }
    }
    for (const product of open) {
      const margin = margins[product];
      if (draft.has(client, product)) visit(client, product, margin - bestMargin, bestRefused);
      else if (draft.returnOf(client, product) === FORBIDDEN) continue;
      else if (room > 0) visit(client, product, -margin, NONE);
      else visit(client, product, worstMargin - margin, worstTaken);
    }
  }
}

/** Every offer that a plan within `slack` of the bound could change; null if more than `most`. */
export function exactCore(
  draft: Draft,
  pricing: Pricing,
  slack: number,
  most: number,
): Core | null {
  const products = draft.problem.products.length;
  const core: number[] = [];
  const fits = () => core.length <= most;
  forEachFlip(draft, pricing, fits, (client, product, loss) => {
    if (loss <= slack) core.push(client * products + product);
  });
  return fits() ? core : null;
}

/** The `depth` cheapest ways to add and to drop an offer, for each product and size of cost. */
export function variedCore(
  draft: Draft,
  pricing: Pricing,
  { depth, scales, random }: { depth: number; scales: Scales; random: Random },
): Core {
  const products = draft.problem.products.length;
  const kinds = 2 * COST_CLASSES * products;
  const shortlists = Array.from({ length: kinds }, (): { loss: number; cells: number[] }[] => []);
  const cutoffs = new Float64Array(kinds).fill(Infinity);

  const isInSample = (client: number) => client < CLIENTS_PER_DEPTH * depth;
  forEachFlip(draft, pricing, isInSample, (client, product, exactLoss, partner) => {
    const relativeCost = draft.costOf(client, product) / scales.perOffer[budgetPrice(product)];
    const costClass = Math.min(Math.max(Math.floor(2 * relativeCost - 0.5), 0), COST_CLASSES - 1);
    const kind = 2 * (COST_CLASSES * product + costClass) + +draft.has(client, product);
    if (exactLoss >= cutoffs[kind]) return;
    // The noise breaks ties, which would otherwise all go to one kind of client.
    const loss = exactLoss + 4 * pricing.softness * random.fraction();
    if (loss >= cutoffs[kind]) return;
    const changed = partner === NONE ? [product] : [product, partner];
    const shortlist = shortlists[kind];
    shortlist.push({ loss, cells: changed.map((each) => client * products + each) });
    if (shortlist.length < 2 * depth) return;
    shortlist.sort((first, second) => first.loss - second.loss).length = depth;
    cutoffs[kind] = shortlist[depth - 1].loss;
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
