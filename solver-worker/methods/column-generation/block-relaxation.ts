// A block's linear relaxation when products are only partly open: an offer is made at most as far
// as its product is open. Its duals give the block's part of a cut on the open products.
import {
  BLOCK_HEAD,
  FIRST_ITEM,
  GENERAL_AT,
  GENERAL_HEAD,
  GENERAL_ROW,
  LIMIT,
  MEMBER_HEAD,
  MEMBERS,
  SHARED_AT,
  SHARED_HEAD,
  SHARED_ROWS,
  SHORTFALL,
  SIZE,
  WIDTH,
} from './block-code';
import { BlockSearch } from './block-search';
import { DenseSimplex } from './dense-simplex';
import { KindTotals, PricedShard } from './priced-shard';
import type { Shard } from './shard';

export interface RelaxedPass {
  readonly prices: Float64Array;
  /** Per product: how far it is open, and whether it can open at all. */
  readonly weights: Float64Array;
  readonly possible: Uint8Array;
  /** What a unit costs by which a block misses a hard row, where nothing else keeps it. */
  readonly fine: number;
  /** Per shard and block of a sample: how many blocks it stands for. */
  readonly scales: readonly Float64Array[] | null;
}

export interface RelaxedResponse {
  /** With the products y, the blocks' priced margins are at most `constant + Σ y[j] × terms[j]`. */
  readonly constant: number;
  readonly terms: Float64Array;
  readonly activities: Float64Array;
}

const HARD = -1;
const FAR = 1e9;

/** The rows of a packed block, as plain entries again. */
class Rows {
  count = 0;
  readonly limits: number[] = [];
  readonly shortfalls: number[] = [];
  shortfallCount = 0;
  readonly penalties: number[] = [];
  /** Item `i` has the entries `starts[i]..starts[i + 1]`. */
  readonly starts: number[] = [0];
  readonly rows: number[] = [];
  readonly values: number[] = [];
  /** Of the current member: per bit its counter's row, first bit and mask; per general row its row. */
  private readonly rowOfBit: number[] = [];
  private readonly firstBit: number[] = [];
  private readonly masks: number[] = [];
  private readonly rowOfGeneral: number[] = [];

  read(shard: Shard, block: number): void {
    const { words, numbers } = shard;
    const head = shard.wordStarts[block];
    const stride = SHARED_HEAD + words[head + MEMBERS];
    this.count = this.shortfallCount = 0;
    for (let row = 0; row < words[head + SHARED_ROWS]; row++)
      this.addRow(numbers[words[head + SHARED_AT] + row * stride], HARD);
    for (let member = 0; member < words[head + MEMBERS]; member++)
      this.readMember(shard, head, member);
  }

  addRow(limit: number, shortfall: number): number {
    this.limits[this.count] = limit;
    this.shortfalls[this.count] = shortfall;
    return this.count++;
  }

  private sharedRow(
    { words, numbers }: Shard,
    head: number,
    member: number,
    isCounter: number,
    handle: number,
  ): number {
    const stride = SHARED_HEAD + words[head + MEMBERS];
    for (
      let row = 0, at = words[head + SHARED_AT];
      row < words[head + SHARED_ROWS];
      row++, at += stride
    ) {
      if (numbers[at + 1] === isCounter && numbers[at + SHARED_HEAD + member] === handle)
        return row;
    }
    return -1;
  }

  private readMember(shard: Shard, head: number, member: number): void {
    const { words, numbers } = shard;
    const { rowOfBit, firstBit, masks, rowOfGeneral, starts, rows, values } = this;
    const own = words[head + BLOCK_HEAD + member];
    const width = words[own + WIDTH];
    for (let word = 0; word < width; word++) {
      for (
        let guards = words[own + MEMBER_HEAD + width + word], low = 0;
        guards !== 0;
        guards &= guards - 1
      ) {
        const guard = 31 - Math.clz32(guards & -guards);
        const full = (1 << (guard - low)) - 1;
        const shared = this.sharedRow(shard, head, member, 1, 32 * word + low);
        const row =
          shared >= 0
            ? shared
            : this.addRow(full - ((words[own + MEMBER_HEAD + word] >>> low) & full), HARD);
        for (let bit = low; bit <= guard; bit++) {
          rowOfBit[32 * word + bit] = row;
          firstBit[32 * word + bit] = low;
          masks[32 * word + bit] = 2 * full + 1;
        }
        low = guard + 1;
      }
    }

    const general = words[own + GENERAL_AT];
    let entries = 0;
    if (general >= 0) {
      for (
        let row = 0, at = general + GENERAL_HEAD;
        row < numbers[general];
        row++, at += GENERAL_ROW
      ) {
        const shared = this.sharedRow(shard, head, member, 0, row);
        const shortfall =
          numbers[at + SHORTFALL] < 0 ? HARD : this.shortfallCount + numbers[at + SHORTFALL];
        rowOfGeneral[row] = shared >= 0 ? shared : this.addRow(numbers[at + LIMIT], shortfall);
      }
      entries = general + GENERAL_HEAD + GENERAL_ROW * numbers[general];
      for (let each = 0; each < numbers[general + 1]; each++)
        this.penalties[this.shortfallCount++] = numbers[entries++];
    }

    const first = words[own + FIRST_ITEM];
    for (let item = 0, end = starts[first]; item < words[own + SIZE]; item++) {
      for (let word = 0; word < width; word++) {
        for (
          let addend = words[own + MEMBER_HEAD + 2 * width + item * (width + 1) + word];
          addend !== 0;
        ) {
          const bit = 32 * word + 31 - Math.clz32(addend & -addend);
          rows[end] = rowOfBit[bit];
          values[end++] = (addend >>> firstBit[bit]) & masks[bit];
          addend &= ~(masks[bit] << firstBit[bit]);
        }
      }
      for (
        let at = general < 0 ? 0 : numbers[entries + item];
        general >= 0 && at < numbers[entries + item + 1];
        at += 2
      ) {
        rows[end] = rowOfGeneral[numbers[entries + at]];
        values[end++] = numbers[entries + at + 1];
      }
      starts[first + item + 1] = end;
    }
  }
}

const search = new BlockSearch();
const simplex = new DenseSimplex();
const rows = new Rows();

/** One shard's relaxation. */
class Relaxation {
  constant = 0;
  readonly terms: Float64Array;
  readonly totals: KindTotals;
  private first = 0;
  private scale = 1;
  /** Per column of the programme: its item. */
  private readonly items: number[] = [];
  private itemCount = 0;
  /** Per row: the most that the columns can add to it, its place in the programme or -1, and its dual. */
  private readonly reach: number[] = [];
  private readonly largest: number[] = [];
  private readonly places: number[] = [];
  private readonly duals: number[] = [];

  constructor(
    private readonly shard: Shard,
    private readonly pass: RelaxedPass,
    scales?: Float64Array,
  ) {
    this.terms = new Float64Array(pass.weights.length);
    this.totals = new KindTotals(shard);
    const priced = new PricedShard(shard, { prices: pass.prices, open: pass.possible });
    for (let block = 0; block < shard.blocks.length; block++) {
      this.first = shard.itemStarts[block];
      this.scale = scales ? scales[block] : 1;
      priced.load(block, search);
      rows.read(shard, block);
      this.solve(this.listColumns());
      this.addCut();
    }
  }

  private productOf(item: number): number {
    return this.shard.products[this.shard.kinds[this.first + item]];
  }

  /** Leaves out offers and rows that cannot matter. Gives how many products come in several ways. */
  private listColumns(): number {
    const { items, reach, largest, first } = this;
    const { starts, values } = rows;
    const { repeats } = this.shard;
    let [count, choices] = [0, 0];
    for (let row = 0; row < rows.count; row++) reach[row] = largest[row] = 0;
    for (let item = 0, slotStart = 0; item < search.size; item++) {
      const weight = this.pass.weights[this.productOf(item)];
      if (!repeats[first + item]) slotStart = count;
      let isUseful = search.margins[item] > 0;
      for (let entry = starts[item]; !isUseful && entry < starts[item + 1]; entry++)
        isUseful = values[entry] < 0;
      if (isUseful && weight > 0) items[count++] = item;
      if (repeats[first + item + 1]) continue;

      // A client's offers of one product together fill a row no more than the largest does.
      if (count - slotStart > 1) choices++;
      for (let column = slotStart; column < count; column++) {
        for (let entry = starts[items[column]]; entry < starts[items[column] + 1]; entry++) {
          const row = rows.rows[entry];
          if (values[entry] <= largest[row]) continue;
          reach[row] += weight * (values[entry] - largest[row]);
          largest[row] = values[entry];
        }
      }
      for (let column = slotStart; column < count; column++) {
        for (let entry = starts[items[column]]; entry < starts[items[column] + 1]; entry++)
          largest[rows.rows[entry]] = 0;
      }
    }
    this.itemCount = count;
    return choices;
  }

  private solve(choices: number): void {
    const { items, itemCount, places, duals, first, pass } = this;
    let [rowCount, elastic] = [0, 0];
    for (let row = 0; row < rows.count; row++) {
      places[row] = this.reach[row] > rows.limits[row] ? rowCount++ : -1;
      if (rows.limits[row] < 0 && rows.shortfalls[row] === HARD) elastic++;
    }
    const columns = itemCount + rows.shortfallCount + elastic;
    simplex.reset(rowCount + choices, columns);
    const { tableau, gains, upper, limits } = simplex;
    for (let column = 0, choice = rowCount - 1, isInChoice = false; column < itemCount; column++) {
      const item = items[column];
      gains[column] = search.margins[item];
      upper[column] = pass.weights[this.productOf(item)];
      for (let entry = rows.starts[item]; entry < rows.starts[item + 1]; entry++) {
        if (places[rows.rows[entry]] >= 0)
          tableau[places[rows.rows[entry]] * columns + column] = rows.values[entry];
      }
      let goesOn = column + 1 < itemCount;
      for (let next = item + 1; goesOn && next <= items[column + 1]; next++)
        goesOn = this.shard.repeats[first + next] === 1;
      if (goesOn && !isInChoice) limits[++choice] = upper[column];
      if (goesOn || isInChoice) tableau[choice * columns + column] = 1;
      isInChoice = goesOn;
    }
    for (let column = itemCount; column < columns; column++) {
      gains[column] =
        column - itemCount < rows.shortfallCount ? -rows.penalties[column - itemCount] : -pass.fine;
      upper[column] = FAR;
    }
    for (let row = 0, next = itemCount + rows.shortfallCount; row < rows.count; row++) {
      if (places[row] < 0) continue;
      limits[places[row]] = rows.limits[row];
      if (rows.shortfalls[row] !== HARD)
        tableau[places[row] * columns + itemCount + rows.shortfalls[row]] = -1;
      else if (rows.limits[row] < 0) tableau[places[row] * columns + next++] = -1;
    }

    simplex.solve();
    for (let row = 0; row < rows.count; row++)
      duals[row] = places[row] < 0 ? 0 : limits[places[row]];
    for (let column = 0; column < columns; column++) {
      const value = this.scale * simplex.values[column];
      const extra = column - itemCount;
      if (value <= 0) continue;
      if (extra < 0) this.totals.add(first + items[column], value);
      else
        this.totals.penalties +=
          value * (extra < rows.shortfallCount ? rows.penalties[extra] : pass.fine);
    }
  }

  /** It holds for any duals that are not negative, and stay within each shortfall's penalty. */
  private addCut(): void {
    const { duals, first } = this;
    for (let shortfall = 0; shortfall < rows.shortfallCount; shortfall++) {
      let left = rows.penalties[shortfall];
      for (let row = 0; row < rows.count; row++) {
        if (rows.shortfalls[row] === shortfall)
          left -= duals[row] = Math.min(duals[row], Math.max(left, 0));
      }
    }
    for (let row = 0; row < rows.count; row++)
      this.constant += this.scale * duals[row] * rows.limits[row];
    for (let item = 0, best = 0; item < search.size; item++) {
      let surplus = search.margins[item];
      for (let entry = rows.starts[item]; entry < rows.starts[item + 1]; entry++)
        surplus -= duals[rows.rows[entry]] * rows.values[entry];
      if (surplus > best) best = surplus;
      if (this.shard.repeats[first + item + 1]) continue;
      this.terms[this.productOf(item)] += this.scale * best;
      best = 0;
    }
  }
}

export function relax(pass: RelaxedPass) {
  return (shard: Shard, number: number): RelaxedResponse => {
    const { constant, terms, totals } = new Relaxation(shard, pass, pass.scales?.[number]);
    return { constant, terms, activities: totals.activities() };
  };
}
