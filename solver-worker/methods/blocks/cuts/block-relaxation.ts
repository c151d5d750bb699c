// A block's linear relaxation when products are only partly open: a client gets a product at most as
// far as it is open. Its duals give the block's part of a cut on the open products.
import { OpenBlock, type Packing } from '../packing/open-block';
import { SparseSums } from '../prices/pool';
import { Separator } from '../search/separator';
import { Tableau } from '../search/tableau';
import { CUTS } from '../tuning';

export interface RelaxedPass {
  readonly packing: Packing;
  /** Those of `marginFactors`, with every product open that could be. */
  readonly factors: Float64Array;
  /** Per product: how far it is open. */
  readonly weights: Float64Array;
  /** What it costs a block to be excused its minimums, where nothing else keeps them. */
  readonly fine: number;
  /** Per shard and block of a sample: how many blocks it stands for. */
  readonly scales: readonly Float64Array[] | null;
  /** Into how many answers each shard's blocks are summed; 0 where only the cut is wanted. */
  readonly answers: number;
}

/** What some blocks' fractional sets add to the rows, and to the goal. */
export interface Answer {
  readonly rows: Int32Array;
  readonly amounts: Float64Array;
}

export interface RelaxedPart {
  /** With the products y, the blocks' priced margins are at most `constant + Σ y[j] × terms[j]`. */
  readonly constant: number;
  readonly terms: Float64Array;
  readonly answers: Answer[];
  /** In ticks. */
  readonly work: number;
}

const tableau = new Tableau();
const separator = new Separator();

export function relaxBlocks(pass: RelaxedPass) {
  const relaxation = new Relaxation(pass);
  return (part: number) => relaxation.of(part);
}

class Relaxation {
  private readonly open: OpenBlock;
  private readonly added: SparseSums;
  /** A choice is one client's offers of one product. Per choice: its product, and its row or -1. */
  private readonly products: number[] = [];
  private readonly rows: number[] = [];
  /** Per choice and one more: its first item. */
  private readonly starts: number[] = [];
  private choices = 0;
  /** Per variable, and per row added. */
  private coefficients = new Float64Array(64);
  private surpluses = new Float64Array(64);
  private duals = new Float64Array(64);

  constructor(private readonly pass: RelaxedPass) {
    this.open = new OpenBlock(pass.packing);
    this.added = new SparseSums(pass.packing.coefficients.goal + 1);
  }

  of(part: number): RelaxedPart {
    const { pass, open, added } = this;
    const shard = pass.packing.shards[part];
    const terms = new Float64Array(pass.weights.length);
    const answers: Answer[] = [];
    const { length } = shard.blocks;
    let [constant, work] = [0, 0];
    for (let block = 0; block < length; block++) {
      const scale = pass.scales ? pass.scales[part][block] : 1;
      open.open(shard, block);
      open.price(pass.factors, 0);
      this.solve();
      constant += this.addCut(terms, scale);
      work += 50 + ((tableau.pivots + 4) * (tableau.rows + 4) * tableau.columns) / 4;
      if (pass.answers === 0) continue;
      this.addAnswer(scale);
      if ((block + 1) * pass.answers < (answers.length + 1) * length) continue;
      const rows = added.touched.slice(0, added.count);
      answers.push({ rows, amounts: Float64Array.from(rows, (row) => added.sums[row]) });
      added.clear();
    }
    return { constant, terms, answers, work };
  }

  private solve(): void {
    const { block, margins } = this.open.search;
    const escape = block.size + block.shortfallCount;
    if (escape >= this.coefficients.length)
      [this.coefficients, this.surpluses] = [0, 1].map(() => new Float64Array(2 * escape + 2));
    this.listChoices();
    tableau.reset(escape + 1);
    const { starts, products, rows, coefficients } = this;
    const isUseful = (item: number) =>
      margins[item] > -Infinity &&
      (margins[item] > 0 || block.canHelp(item, margins)) &&
      !block.conflicts(item, item);
    for (let choice = 0; choice < this.choices; choice++) {
      rows[choice] = -1;
      for (let item = starts[choice]; item < starts[choice + 1]; item++) {
        if (!isUseful(item)) continue;
        tableau.addColumn(item, margins[item], this.pass.weights[products[choice]]);
        rows[choice]++;
      }
    }
    for (let flag = block.offerCount; flag < block.size; flag++)
      tableau.addColumn(flag, margins[flag], 1);
    for (let own = 0; own < block.shortfallCount; own++)
      tableau.addColumn(block.size + own, -block.penaltyOf(own), Infinity);
    if (block.isGeneral) tableau.addColumn(escape, -this.pass.fine, Infinity);
    separator.open(block, tableau, escape);

    for (let choice = 0; choice < this.choices; choice++) {
      let slack = this.pass.weights[products[choice]];
      const needsRow = rows[choice] > 0 && slack > 0;
      rows[choice] = needsRow ? tableau.rows : -1;
      if (!needsRow) continue;
      for (let item = starts[choice]; item < starts[choice + 1]; item++) {
        coefficients[item] = 1;
        slack -= tableau.values[item];
      }
      tableau.addRow(coefficients, slack);
      for (let item = starts[choice]; item < starts[choice + 1]; item++) coefficients[item] = 0;
    }
    // Stopping early leaves the duals feasible, and so the cut valid.
    while (
      tableau.solve(-Infinity) === 'optimal' &&
      tableau.rows * tableau.columns < CUTS.mostCells &&
      separator.addBrokenRows(tableau, margins)
    );
  }

  /** Neighbouring offers of one product that all exclude each other make one choice. */
  private listChoices(): void {
    const { open, starts, products } = this;
    const { block } = open.search;
    const { products: productOfClass } = this.pass.packing.coefficients;
    let count = 0;
    for (let item = 0; item < block.offerCount; item++) {
      const product = productOfClass[open.shard.classes[open.first + item]];
      let joins = count > 0 && products[count - 1] === product;
      for (let other = joins ? starts[count - 1] : item; joins && other < item; other++)
        joins = block.conflicts(item, other);
      if (joins) continue;
      starts[count] = item;
      products[count++] = product;
    }
    starts[(this.choices = count)] = block.offerCount;
  }

  /** Adds to the terms what each choice earns beyond its rows' duals, and gives the rest of the objective. */
  private addCut(terms: Float64Array, scale: number): number {
    const { starts, products, rows, surpluses } = this;
    if (tableau.rows > this.duals.length) this.duals = new Float64Array(2 * tableau.rows);
    tableau.readDuals(this.duals);
    tableau.readSurpluses(surpluses);
    let constant = tableau.dualObjective;
    for (let choice = 0; choice < this.choices; choice++) {
      const dual = rows[choice] < 0 ? 0 : this.duals[rows[choice]];
      let [sum, best] = [dual, 0];
      for (let item = starts[choice]; item < starts[choice + 1]; item++) {
        sum += surpluses[item];
        best = Math.max(best, surpluses[item]);
      }
      constant -= sum * this.pass.weights[products[choice]];
      terms[products[choice]] += scale * (dual + best);
    }
    return scale * constant;
  }

  private addAnswer(scale: number): void {
    const { open, added } = this;
    const { reader } = open;
    const { block } = open.search;
    const { goal } = this.pass.packing.coefficients;
    const { values } = tableau;
    for (let item = 0; item < block.size; item++) {
      if (values[item] <= 0) continue;
      for (let at = reader.read(open.shard, open.first + item) - 1; at >= 0; at--)
        added.add(reader.rows[at], scale * values[item] * reader.values[at]);
    }
    for (let own = 0; own < block.shortfallCount; own++)
      added.add(goal, -scale * values[block.size + own] * block.penaltyOf(own));
    if (block.isGeneral)
      added.add(goal, -scale * values[block.size + block.shortfallCount] * this.pass.fine);
  }
}
