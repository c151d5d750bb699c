// The close calls of a draft plan: small changes within one block that cost little priced margin.
import { BlockSearch } from './block-search';
import type { MemberSearch } from './member-search';
import { forEachTerm, PricedShard, takenItems, type Terms } from './priced-shard';
import type { Shard } from './shard';

export interface Move {
  readonly shard: number;
  readonly block: number;
  /** The shard's items that change sides. */
  readonly flips: number[];
  /** What it loses in priced margin. */
  readonly reducedCost: number;
  /** What it adds to the goal, less the block's penalties. */
  readonly gain: number;
  /** The linking rows that it changes, and by how much. */
  readonly rows: number[];
  readonly changes: number[];
  /** The same for moves that change the same rows in the same way. */
  readonly pattern: number;
}

export interface MovePass extends Terms {
  /** Per linking row: a random number, or 0 if it has room and no price. */
  readonly marks: Float64Array;
  readonly highestCost: number;
  /** Of each pattern, and of each row and direction. */
  readonly perPattern: number;
  readonly perRow: Int32Array;
  /** The part of the blocks to look at, and where in them it starts. */
  readonly share: number;
  readonly offset: number;
  /** Also lets each block choose anew around every single change, which takes ten times as long. */
  readonly isThorough: boolean;
}

interface Candidate {
  readonly block: number;
  readonly flips: number[];
  readonly reducedCost: number;
  readonly penalty: number;
}

const NONE = -1;
const search = new BlockSearch();

export function findMoves(pass: MovePass) {
  return (shard: Shard, number: number): Move[] => {
    const shortlists = new Shortlists(shard, pass).lists;
    const all = [...shortlists].flatMap(([pattern, list]) =>
      list.map((candidate) => ({ pattern, candidate })),
    );
    all.sort((one, other) => one.candidate.reducedCost - other.candidate.reducedCost);

    // Ties would fill a row's quota with moves that all disturb some other row, so moves of one
    // row have a quota of their own.
    const used = new Int32Array(4 * shard.rows.length);
    const sums = new Float64Array(shard.rows.length);
    return all.flatMap(({ pattern, candidate: { block, flips, reducedCost, penalty } }) => {
      const places = new Set<number>();
      for (const item of flips) {
        forEachTerm(shard, item, (place, value) => {
          sums[place] += shard.taken[item] ? -value : value;
          places.add(place);
        });
      }
      const changed = [...places].filter((place) => place > 0 && sums[place] !== 0);
      const marked = changed.filter((place) => pass.marks[shard.rows[place]] !== 0);
      const quotaOf = (place: number) =>
        4 * place + +(sums[place] > 0) + 2 * +(marked.length === 1);
      const isWanted =
        reducedCost < 0 ||
        marked.some((place) => used[quotaOf(place)] < pass.perRow[shard.rows[place]]);
      if (isWanted) for (const place of marked) used[quotaOf(place)]++;
      const [rows, changes] = [
        changed.map((place) => shard.rows[place]),
        changed.map((place) => sums[place]),
      ];
      const gain = sums[0] - penalty;
      sums[0] = 0;
      for (const place of places) sums[place] = 0;
      return isWanted
        ? [{ shard: number, block, flips, reducedCost, gain, rows, changes, pattern }]
        : [];
    });
  };
}

/** Per kind: the marks of its rows, each times the kind's own factors, as a whole number. */
function signaturesOf(
  { products, width, rows, termStarts, termRows, termFactors }: Shard,
  marks: Float64Array,
) {
  return Int32Array.from(products, (_, kind) => {
    let signature = 0;
    for (let term = termStarts[kind]; term < termStarts[kind + 1]; term++) {
      const mark = termRows[term] === 0 ? 0 : marks[rows[termRows[term]]];
      for (let at = 0; at <= width; at++)
        signature += Math.round(mark * (at + 1) * termFactors[term * (width + 1) + at] * 1e7) | 0;
    }
    return signature;
  });
}

/** The cheapest drops, additions and swaps of each pattern. */
class Shortlists {
  readonly lists = new Map<number, Candidate[]>();
  private readonly priced: PricedShard;
  private readonly unpriced: PricedShard;
  private readonly signatures: Int32Array;
  /** Of the current block: per item what the prices take off its margin, and two lists of items. */
  private charges = new Float64Array(0);
  private made = new Int32Array(0);
  private rest = new Int32Array(0);
  private readonly flips: number[] = [];
  /** The latest block that had each change, as several items can lead to the same one. */
  private readonly seen = new Map<string, number>();

  constructor(
    private readonly shard: Shard,
    private readonly pass: MovePass,
  ) {
    this.priced = new PricedShard(shard, pass);
    this.unpriced = new PricedShard(shard, { ...pass, prices: pass.prices.map(() => 0) });
    this.signatures = signaturesOf(shard, pass.marks);
    const count = shard.blocks.length;
    for (let step = 0; step < Math.ceil(count * pass.share); step++) {
      this.scanBlock((Math.floor(pass.offset * count) + step) % count);
    }
  }

  private scanBlock(block: number): void {
    this.unpriced.load(block, search);
    const { size, margins } = search;
    if (this.made.length < size) {
      this.charges = new Float64Array(2 * size);
      this.made = new Int32Array(2 * size);
      this.rest = new Int32Array(2 * size);
    }
    const { charges, made, shard } = this;
    for (let item = 0; item < size; item++) charges[item] = margins[item];
    this.priced.load(block, search);
    for (let item = 0; item < size; item++) charges[item] -= margins[item];
    for (let member = 0; member < search.memberCount; member++) {
      const own = search.memberBeside(
        member,
        made,
        takenItems(shard, block, { first: 0, size }, made),
      );
      this.scanMember(block, own, takenItems(shard, block, own, made));
    }
    if (this.pass.isThorough) this.scanAnswers(block);
  }

  /** The block's best set with each item decided otherwise than it is. */
  private scanAnswers(block: number): void {
    const { shard, made, flips } = this;
    const { size, margins } = search;
    const first = shard.itemStarts[block];
    let [now, paid] = [0, 0];
    for (let member = 0; member < search.memberCount; member++) {
      const own = search.member(member);
      const count = takenItems(shard, block, own, made);
      paid += own.penaltyOf(made, count);
      for (let at = 0; at < count; at++) now += margins[made[at]];
    }
    const best = search.solve();
    const reach = Math.min(this.pass.highestCost, Math.abs(best) + Math.abs(now) + 1);
    for (let item = 0; item < size && paid < Infinity; item++) {
      const margin = margins[item];
      const isMade = shard.taken[first + item] === 1;
      if (margin === -Infinity) continue;
      const bonus = isMade ? 0 : best - (now - paid) + reach;
      search.setMargin(item, isMade ? -Infinity : margin + bonus);
      search.solve(now - paid - reach + bonus);
      search.setMargin(item, margin);
      if (search.value === -Infinity) continue;

      const chosen = search.chosen.subarray(0, search.chosenCount);
      const gross = chosen.reduce((sum, each) => sum + margins[each], 0);
      const value = search.value - (chosen.includes(item) ? bonus : 0);
      let count = 0;
      for (let each = 0; each < size; each++)
        if (chosen.includes(each) !== (shard.taken[first + each] === 1)) flips[count++] = each;
      const isSimple =
        count <= 2 &&
        search.memberCount === 1 &&
        (count < 2 || shard.taken[first + flips[0]] !== shard.taken[first + flips[1]]);
      const key = flips.slice(0, count).join();
      if (isSimple || this.seen.get(key) === block) continue;
      this.seen.set(key, block);
      this.consider(block, count, now - paid - value, search.canPay ? gross - value - paid : 0);
    }
  }

  private scanMember(block: number, own: MemberSearch, count: number): void {
    const { shard, made, rest, flips } = this;
    const { highestCost } = this.pass;
    const { margins } = search;
    const first = shard.itemStarts[block];
    const paid = own.penaltyOf(made, count);
    for (let place = NONE; place < count; place++) {
      const dropped = place === NONE ? NONE : made[place];
      const lost = dropped === NONE ? 0 : margins[dropped];
      let kept = 0;
      for (let at = 0; at < count; at++) if (at !== place) rest[kept++] = made[at];
      const without = own.penaltyOf(rest, kept) - paid;
      const drops = +(dropped !== NONE);
      flips[0] = dropped;
      if (drops > 0 && lost + without <= highestCost)
        this.consider(block, 1, lost + without, without);
      for (let added = own.first; added < own.first + own.size; added++) {
        if (!(lost - margins[added] - paid <= highestCost) || shard.taken[first + added]) continue;
        const penalty = own.penaltyWith(added, kept) - paid;
        const reducedCost = lost - margins[added] + penalty;
        flips[drops] = added;
        if (reducedCost <= highestCost) this.consider(block, drops + 1, reducedCost, penalty);
      }
    }
  }

  /** The move is of the first `count` of `flips`. */
  private consider(block: number, count: number, reducedCost: number, penalty: number): void {
    const { signatures, charges, lists, flips } = this;
    const { kinds, itemStarts, taken } = this.shard;
    const { perPattern } = this.pass;
    const first = itemStarts[block];
    let signature = 0;
    let charge = 0;
    for (let at = 0; at < count; at++) {
      const sign = taken[first + flips[at]] ? -1 : 1;
      signature = (signature + sign * signatures[kinds[first + flips[at]]]) | 0;
      charge += sign * charges[flips[at]];
    }
    const direction =
      Math.abs(charge) <= 1e-9 * Math.abs(charges[flips[0]]) ? 0 : charge > 0 ? 1 : 2;
    const pattern = ((signature << 2) | direction) & 0x3fffffff;
    let list = lists.get(pattern);
    if (!list) lists.set(pattern, (list = []));
    if (list.length === perPattern && list[perPattern - 1].reducedCost <= reducedCost) return;
    let at = Math.min(list.length, perPattern - 1);
    for (; at > 0 && list[at - 1].reducedCost > reducedCost; at--) list[at] = list[at - 1];
    list[at] = {
      block,
      flips: flips.slice(0, count).map((item) => first + item),
      reducedCost,
      penalty,
    };
  }
}
