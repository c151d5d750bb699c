// A block's linear relaxation when products are only partly open: an offer is made at most as far
// as its product is open. Its duals give the block's part of a cut on the open products.
import { BlockSearch } from './block-search';
import { DenseSimplex } from './dense-simplex';
import { HARD, PackedRows } from './packed-rows';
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

const FAR = 1e9;

const search = new BlockSearch();
const simplex = new DenseSimplex();
const rows = new PackedRows();

/** One shard's relaxation. */
class Relaxation {
  constant = 0;
  readonly terms: Float64Array;
  readonly totals: KindTotals;
  private first = 0;
  private scale = 1;
  /** Per column of the programme: its item. */
  private items = new Int32Array(0);
  private itemCount = 0;
  /** Per item. */
  private products = new Int32Array(0);
  /** Per row: the most that the columns can add to it, its place in the programme or -1, and its dual. */
  private reach = new Float64Array(0);
  private largest = new Float64Array(0);
  private places = new Int32Array(0);
  private duals = new Float64Array(0);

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
      rows.read(shard, block, search.margins);
      if (this.items.length < search.size + rows.count) this.grow(2 * (search.size + rows.count));
      this.solve(this.listColumns());
      this.addCut();
    }
  }

  private grow(length: number): void {
    [this.items, this.products, this.places] = [0, 1, 2].map(() => new Int32Array(length));
    [this.reach, this.largest, this.duals] = [0, 1, 2].map(() => new Float64Array(length));
  }

  /** Leaves out offers and rows that cannot matter. Gives how many products come in several ways. */
  private listColumns(): number {
    const { items, products, reach, largest, first, shard } = this;
    const { starts, values, rows: rowOf } = rows;
    const { margins, size } = search;
    let count = 0;
    let choices = 0;
    for (let row = 0; row < rows.count; row++) reach[row] = 0;
    for (let item = 0; item < size;) {
      const product = shard.products[shard.kinds[first + item]];
      const weight = this.pass.weights[product];
      const firstColumn = count;
      const firstEntry = starts[item];
      do {
        let isUseful = margins[item] > 0;
        for (let entry = starts[item]; !isUseful && entry < starts[item + 1]; entry++)
          isUseful = values[entry] < 0;
        products[item] = product;
        if (isUseful && weight > 0) items[count++] = item;
      } while (++item < size && shard.repeats[first + item]);
      if (count === firstColumn) continue;

      // A client's offers of one product together fill a row no more than the largest does.
      if (count - firstColumn > 1) choices++;
      for (let entry = firstEntry; entry < starts[item]; entry++) {
        const row = rowOf[entry];
        if (values[entry] <= largest[row]) continue;
        reach[row] += weight * (values[entry] - largest[row]);
        largest[row] = values[entry];
      }
      for (let entry = firstEntry; entry < starts[item]; entry++) largest[rowOf[entry]] = 0;
    }
    this.itemCount = count;
    return choices;
  }

  private solve(choices: number): void {
    const { items, itemCount, places, duals, first, pass } = this;
    const { starts, values, rows: rowOf } = rows;
    let rowCount = 0;
    let elastic = 0;
    for (let row = 0; row < rows.count; row++) {
      places[row] = this.reach[row] > rows.limits[row] ? rowCount++ : -1;
      if (rows.limits[row] < 0 && rows.shortfalls[row] === HARD) elastic++;
    }
    const columns = itemCount + rows.shortfallCount + elastic;
    simplex.reset(rowCount + choices, columns);
    for (let row = 0; row < rows.count; row++)
      if (places[row] >= 0) simplex.setLimit(places[row], rows.limits[row]);
    for (let column = 0, choice = rowCount - 1, isInChoice = false; column < itemCount; column++) {
      const item = items[column];
      const weight = pass.weights[this.products[item]];
      simplex.setColumn(column, search.margins[item], weight);
      for (let entry = starts[item], end = starts[item + 1]; entry < end; entry++) {
        const place = places[rowOf[entry]];
        if (place >= 0) simplex.setCell(place, column, values[entry]);
      }
      let goesOn = column + 1 < itemCount;
      for (let next = item + 1; goesOn && next <= items[column + 1]; next++)
        goesOn = this.shard.repeats[first + next] === 1;
      if (goesOn && !isInChoice) simplex.setLimit(++choice, weight);
      if (goesOn || isInChoice) simplex.setCell(choice, column, 1);
      isInChoice = goesOn;
    }
    for (let column = itemCount; column < columns; column++) {
      const extra = column - itemCount;
      simplex.setColumn(
        column,
        extra < rows.shortfallCount ? -rows.penalties[extra] : -pass.fine,
        FAR,
      );
    }
    for (let row = 0, next = itemCount + rows.shortfallCount; row < rows.count; row++) {
      if (places[row] < 0) continue;
      if (rows.shortfalls[row] !== HARD)
        simplex.setCell(places[row], itemCount + rows.shortfalls[row], -1);
      else if (rows.limits[row] < 0) simplex.setCell(places[row], next++, -1);
    }

    simplex.solve();
    for (let row = 0; row < rows.count; row++)
      duals[row] = places[row] < 0 ? 0 : simplex.duals[places[row]];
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
    const { starts, values, rows: rowOf } = rows;
    const { margins, size } = search;
    for (let item = 0, best = 0; item < size; item++) {
      let surplus = margins[item];
      for (let entry = starts[item], end = starts[item + 1]; entry < end; entry++)
        surplus -= duals[rowOf[entry]] * values[entry];
      best = Math.max(best, surplus);
      if (this.shard.repeats[first + item + 1]) continue;
      this.terms[this.products[item]] += this.scale * best;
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
