// Results for parts of a mailing. A part is always chosen by what was known before it went out, so
// that its clients who were held out are a fair control group for it.
import { CHANNEL, PRODUCT } from '../model/attribute';
import { liftOf, scaled, type Comparison, type Experiment } from './experiment';
import { hasControlOffers, SENT, type Labels, type Mailing, type Trait } from './mailing';
import type { Evidence, Figures, Measurement, ResultBreakdown } from './measurement';

/** With fewer households in either group, a part gets no figure. */
const LEAST_HOUSEHOLDS = 30;
/** With fewer buyers, a part's own sales say too little of how much sales vary. */
const LEAST_BUYERS = 20;
const MOST_PARTS = 30;
const MOST_BANDS = 5;
const LEAST_HELD_OUT_PER_BAND = 50;

/** All that results are worked out from. */
export interface Outcomes {
  readonly experiment: Experiment;
  /** Per client. `cost` and `returns` are null where the lists have no money. */
  readonly sales: Float64Array;
  readonly cost: Float64Array | null;
  readonly returns: Float64Array | null;
  /** Per offer: its client's sales of its product. Null unless the sales name the products. */
  readonly productSales: Float64Array | null;
  readonly margin: number;
}

export interface Part extends Figures {
  readonly comparison: Comparison;
}

/** Per client: the total of a figure that each offer has. */
export function perClient({ group, offers }: Mailing, valueOf: (offer: number) => number) {
  const totals = new Float64Array(group.length);
  offers.client.forEach((client, offer) => (totals[client] += valueOf(offer)));
  return totals;
}

/** `leastSpread` is a floor under the spread of a part with few buyers. */
export function figuresOf(outcomes: Outcomes, members: Int32Array, leastSpread = 0): Part {
  const { experiment, sales, cost, returns, margin } = outcomes;
  const { group } = experiment.mailing;
  const totalSent = (values: Float64Array | null) =>
    values &&
    members.reduce((sum, client) => sum + (group[client] === SENT ? values[client] : 0), 0);
  const own = experiment.compare(sales, members);
  const floor = leastSpread * Math.sqrt(1 / own.compared + 1 / own.heldOut);
  const comparison =
    own.nonZero < LEAST_BUYERS && floor > own.error ? { ...own, error: floor } : own;
  const { sent, heldOut } = comparison;
  const [spend, expected, lift] = [totalSent(cost), totalSent(returns), liftOf(comparison)];
  return {
    ...{ sent, heldOut, spend, lift, comparison },
    promised: spend === null || expected === null ? null : expected - spend,
    realised: lift && spend !== null ? scaled(lift, sent * margin, spend) : null,
  };
}

export function evidenceOf(part: Part, product: string | null, margin: number): Evidence[] {
  const { lift, promised, spend, sent, comparison } = part;
  const expected = promised === null || spend === null ? 0 : promised + spend;
  if (!lift || expected <= 0) return [];
  const error = (comparison.error * comparison.compared * margin) / expected;
  return [{ product, ratio: (lift.value * sent * margin) / expected, variance: error ** 2 }];
}

type NamedPart = Part & { readonly name: string; readonly isMixed?: boolean };

export class Breakdowns {
  private readonly mailing: Mailing;

  constructor(
    private readonly outcomes: Outcomes,
    private readonly whole: Comparison,
  ) {
    this.mailing = outcomes.experiment.mailing;
  }

  byProduct(): { breakdown: ResultBreakdown[]; evidence: Evidence[] } {
    const { productSales, margin } = this.outcomes;
    if (!hasControlOffers(this.mailing)) return { breakdown: [], evidence: [] };
    const labels = this.labelPerClient(this.mailing.offers.product, 'Several products');
    const isByOwnSales = labels.hasMixed && productSales !== null;
    const parts = isByOwnSales ? this.byOwnSales(productSales) : this.partsBy(labels);
    const note = isByOwnSales
      ? 'Some clients got several products, so each product counts only its own sales. Sales that it took from another are not deducted.'
      : labels.hasMixed
        ? 'The sales do not name these products, so clients who got several are shown together.'
        : null;
    return {
      breakdown: shown(PRODUCT, note, parts),
      evidence: parts
        .filter(isLargeEnough)
        .flatMap((part) => evidenceOf(part, part.isMixed ? null : part.name, margin)),
    };
  }

  byChannel(): ResultBreakdown[] {
    if (!hasControlOffers(this.mailing)) return [];
    const labels = this.labelPerClient(this.mailing.offers.channel, 'Several channels');
    const note =
      'A sale does not tell its channel, so clients reached by several are shown together.';
    return shown(CHANNEL, labels.hasMixed ? note : null, this.partsBy(labels));
  }

  bySegment(segment: Trait | undefined): ResultBreakdown[] {
    return segment ? shown(segment.name, null, this.partsBy(segment)) : [];
  }

  byPromise(): Measurement['byPromise'] {
    const { returns, margin } = this.outcomes;
    const bands = Math.min(MOST_BANDS, Math.floor(this.whole.heldOut / LEAST_HELD_OUT_PER_BAND));
    if (!returns || !hasControlOffers(this.mailing) || bands < 2) return [];
    const sorted = returns.slice().sort();
    const edges = Array.from(
      { length: bands - 1 },
      (_, band) => sorted[Math.floor(((band + 1) * sorted.length) / bands)],
    );
    const bandOf = (promise: number) => edges.reduce((band, edge) => band + +(promise >= edge), 0);
    const names = Array.from({ length: bands }, String);
    const parts = this.partsBy({ names, codes: Int32Array.from(returns, bandOf) });
    const points = parts.filter(isLargeEnough).flatMap(({ sent, promised, spend, lift }) => {
      if (!lift || promised === null || spend === null) return [];
      return { sent, promised: (promised + spend) / sent, measured: scaled(lift, margin) };
    });
    return points.length > 1 ? points : [];
  }

  /** The label that all of a client's offers share, or else `mixed`. */
  private labelPerClient({ names, codes }: Labels, mixed: string) {
    const { client } = this.mailing.offers;
    const own = new Int32Array(this.mailing.group.length).fill(-1);
    client.forEach((who, offer) => {
      const agrees = who !== client[offer - 1] || own[who] === codes[offer];
      own[who] = agrees ? codes[offer] : names.length;
    });
    const mixedCode = names.length;
    return { names: [...names, mixed], codes: own, mixedCode, hasMixed: own.includes(mixedCode) };
  }

  private partsBy({ names, codes, mixedCode }: Labels & { mixedCode?: number }): NamedPart[] {
    const members = names.map((): number[] => []);
    for (const client of this.outcomes.experiment.everyone) members[codes[client]]?.push(client);
    return names
      .map((name, code) => ({
        ...figuresOf(this.outcomes, Int32Array.from(members[code]), this.whole.spread),
        name,
        isMixed: code === mixedCode,
      }))
      .filter(({ sent }) => sent > 0);
  }

  private byOwnSales(productSales: Float64Array): NamedPart[] {
    const { offers, group } = this.mailing;
    const { everyone } = this.outcomes.experiment;
    const rank = new Int32Array(group.length);
    everyone.forEach((client, at) => (rank[client] = at));
    const offersOf = offers.product.names.map((): number[] => []);
    offers.product.codes.forEach((code, offer) => offersOf[code]?.push(offer));
    // A product's members overwrite their own entries, and no others are read.
    const [sales, cost, returns] = [0, 1, 2].map(() => new Float64Array(group.length));
    const outcomes = {
      ...this.outcomes,
      sales,
      cost: offers.cost && cost,
      returns: offers.returns && returns,
    };
    return offers.product.names
      .map((name, code) => {
        for (const offer of offersOf[code]) {
          const client = offers.client[offer];
          sales[client] = productSales[offer];
          cost[client] = offers.cost?.[offer] ?? 0;
          returns[client] = offers.returns?.[offer] ?? 0;
        }
        const ranks = Int32Array.from(new Set(offersOf[code].map((at) => rank[offers.client[at]])));
        const members = ranks.sort().map((at) => everyone[at]);
        return { ...figuresOf(outcomes, members, this.whole.spread), name };
      })
      .filter(({ sent }) => sent > 0);
  }
}

const isLargeEnough = ({ comparison }: Part) => comparison.degreesOfFreedom + 1 >= LEAST_HOUSEHOLDS;

/** Nothing if there is just one part, or if none is large enough to measure. */
function shown(by: string, note: string | null, parts: NamedPart[]): ResultBreakdown[] {
  if (parts.length < 2 || !parts.some(isLargeEnough)) return [];
  const largest = [...parts].sort((first, second) => second.sent - first.sent).slice(0, MOST_PARTS);
  const cut = parts.length > MOST_PARTS ? `Only the ${MOST_PARTS} largest are shown.` : null;
  const lines = largest.map((part) => {
    const { name, sent, heldOut, promised, spend, lift, realised } = part;
    const measured = isLargeEnough(part) ? { lift, realised } : { lift: null, realised: null };
    return { name, sent, heldOut, promised, spend, ...measured };
  });
  return [{ by, note: [note, cut].filter(Boolean).join(' ') || null, parts: lines }];
}
