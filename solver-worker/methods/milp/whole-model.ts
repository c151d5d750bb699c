import type { ModelData } from 'highs';
import type { Block } from '../../formulation/block';
import type { BlockRows } from '../../formulation/block-rows';
import {
  forEachCoefficient,
  forEachFlagCoefficient,
  type Formulation,
} from '../../formulation/formulation';
import { GOAL } from '../../formulation/linking-rows';
import { rowsTying } from '../../formulation/reach';
import { LinearModel, type Term } from '../highs/linear-model';
import { moneyUnit } from '../money-unit';
import { ordinaryGains } from '../tolerance';

/** A few offers that may change, while the rest of a plan and its open products stay. */
export interface Core {
  readonly blocks: readonly number[];
  readonly free: ReadonlySet<number>;
  /** Per offer of the instance. */
  readonly taken: Uint8Array;
  /** Per product. */
  readonly open: Uint8Array;
  /** Per linking row: what the plan's offers add up to. */
  readonly activities: Float64Array;
  /** Of the plan's offers, less the penalties inside blocks. */
  readonly goal: number;
}

const MOST_SIZES = 12;
/** HiGHS refuses ten times this. A positive one is cut down to it, which can only ease its row. */
const LARGEST_COEFFICIENT = 1e14;
const FAR_ABOVE_MEDIAN = 1e6;

/** The MILP of a campaign, or of a core of it, for HiGHS. */
export class WholeModel {
  /** The offer that each of the first columns makes. */
  readonly offers: number[] = [];
  /** What one unit of HiGHS's objective is worth. */
  readonly unit: number;
  readonly data: ModelData;

  private readonly products: number[] = [];
  private readonly gains: number[] = [];
  private readonly penalties: number[];
  private readonly rows: {
    terms: Term[];
    limit: number;
    shortfall: number;
    open: readonly Term[];
  }[];
  /** The columns after the shortfalls: reach flags, each with the columns of its members. */
  private readonly flags: { gain: number; members: number[] }[] = [];
  /** Per column after the flags: the columns that it counts. */
  private readonly counted: number[][] = [];
  private readonly money: number;
  private offset: number;

  constructor(
    private readonly formulation: Formulation,
    blockRows: BlockRows,
    private readonly core?: Core,
  ) {
    const { instance, rows, penalties, blocks } = formulation;
    this.money = core ? 1 : moneyUnit(instance).size;
    this.penalties = [...penalties];
    this.offset = core?.goal ?? 0;
    this.rows = rows.map(({ limit, shortfall, openings }, row) => ({
      terms: [],
      limit: limit - (core?.activities[row] ?? 0),
      shortfall,
      open: openings,
    }));
    for (const block of core?.blocks ?? Array(blocks.count).keys())
      this.addBlock(blockRows.of(block));
    this.placeFlags();
    const gains = this.gains.concat(this.flags.map(({ gain }) => gain));
    this.unit = this.scaleOf(gains.length > 0 ? ordinaryGains(gains) : this.penalties);
    this.data = this.assemble();
  }

  objectiveOf(values: Float64Array): number {
    const { colCost, offset = 0 } = this.data;
    return (
      this.unit * values.reduce((total, value, column) => total + value * colCost[column], offset)
    );
  }

  /** A plan as the values of all columns. */
  columnsOf(taken: Uint8Array, open: ArrayLike<number>): Float64Array {
    const made = this.offers.map((offer) => taken[offer]);
    const firstShortfall = made.length + open.length;
    const values = made.concat(
      Array.from(open),
      this.penalties.map(() => 0),
      this.flags.map(({ members }) => +members.some((column) => made[column])),
    );
    for (const row of this.rows) {
      if (row.shortfall < 0) continue;
      let excess = row.terms.reduce(
        (sum, [column, value]) => sum + values[column] * value,
        -row.limit,
      );
      for (const [product, value] of row.open) excess += open[product] * value;
      const column = firstShortfall + row.shortfall;
      values[column] = Math.max(values[column], excess);
    }
    const counts = this.counted.map((columns) =>
      columns.reduce((sum, column) => sum + values[column], 0),
    );
    return Float64Array.from(values.concat(counts));
  }

  private addBlock(block: Block): void {
    const { core, rows } = this;
    /** Per item: its column unless the core leaves it fixed, and its value in the core's plan. */
    const [columns, current]: number[][] = [[], []];
    /** Enters an item in a linking row, or gives its gain. */
    const enter =
      (item: number, setGain: (gain: number) => void) => (row: number, value: number) => {
        if (row === GOAL) {
          setGain(value);
          this.offset -= current[item] * value;
        } else {
          rows[row].terms.push([columns[item], value]);
          rows[row].limit += current[item] * value;
        }
      };
    for (let member = 0, item = 0; member < block.clientCount; member++) {
      for (; item < block.clientStarts[member + 1]; item++) {
        const [offer, product] = [block.offers[item], block.products[item]];
        current[item] = core?.taken[offer] ?? 0;
        if (core && !core.free.has(offer)) continue;
        const column = (columns[item] = this.offers.push(offer) - 1);
        this.products.push(product);
        this.gains.push(0);
        const visit = enter(item, (gain) => (this.gains[column] = gain));
        forEachCoefficient(this.formulation, offer, block.clients[member], product, visit);
      }
    }
    for (let item = block.offerCount; item < block.size; item++) {
      const members = block.membersOf(item);
      current[item] = +members.some((member) => current[member]);
      const flag = { gain: 0, members: members.flatMap((member) => columns[member] ?? []) };
      const isHeldUp = members.some((member) => current[member] && columns[member] === undefined);
      if (isHeldUp || flag.members.length === 0) continue;
      columns[item] = -this.flags.push(flag);
      const visit = enter(item, (gain) => (flag.gain = gain));
      forEachFlagCoefficient(this.formulation, block.flagClasses[item - block.offerCount], visit);
    }

    const firstShortfall = this.penalties.length;
    const paid = block.penalties.slice(0, block.shortfallCount).map(() => 0);
    this.penalties.push(...block.penalties.slice(0, block.shortfallCount));
    for (let row = 0; row < block.rowCount; row++) {
      const terms: Term[] = [];
      let [limit, excess] = [block.limits[row], -block.limits[row]];
      for (let entry = block.rowStarts[row]; entry < block.rowStarts[row + 1]; entry++) {
        const [item, value] = [block.items[entry], block.values[entry]];
        const now = current[item];
        excess += now * value;
        if (columns[item] === undefined) limit -= now * value;
        else terms.push([columns[item], value]);
      }
      const own = block.shortfalls[row];
      if (own >= 0) paid[own] = Math.max(paid[own], excess);
      rows.push({ terms, limit, shortfall: own < 0 ? -1 : firstShortfall + own, open: [] });
    }
    // The core's goal has paid these already, and the model charges them anew.
    if (core) paid.forEach((amount, own) => (this.offset += amount * block.penalties[own]));
  }

  /** Until the columns before them are all known, the flags' are numbered -1, -2 and so on. */
  private placeFlags(): void {
    if (this.flags.length === 0) return;
    const first = this.offers.length + this.formulation.instance.products + this.penalties.length;
    for (const row of this.rows)
      row.terms = row.terms.map(([column, value]) => [
        column < 0 ? first - 1 - column : column,
        value,
      ]);
  }

  private assemble(): ModelData {
    const { core, unit, offers } = this;
    const { instance, openingGains } = this.formulation;
    const model = new LinearModel();
    for (const gain of this.gains) model.addColumn(gain / unit, 0, 1, 'integer');
    instance.forced.forEach((forcing, product) => {
      const lowest = core ? core.open[product] : +(forcing === 'open');
      const highest = core ? lowest : +(forcing !== 'closed');
      model.addColumn(openingGains[product] / unit, lowest, highest, 'integer');
    });
    const firstShortfall = model.columns;
    for (const penalty of this.penalties)
      model.addColumn(-penalty / unit, 0, Infinity, 'continuous');
    for (const { gain, members } of this.flags) {
      const flag = model.addColumn(gain / unit, 0, 1, 'integer');
      for (const terms of rowsTying(flag, members)) model.addRow(-Infinity, 0, terms);
    }

    for (const [row, { terms, limit, shortfall, open }] of this.rows.entries()) {
      const values = terms.map(([, value]) => value);
      const lowest = values.reduce((least, value) => Math.min(least, value), 0);
      const scale = Math.max(this.scaleOf(values), -lowest / LARGEST_COEFFICIENT);
      const all: Term[] = [
        ...(core && row < this.formulation.rows.length ? this.byCounts(model, terms) : terms),
        ...sumByColumn(open.map(([product, value]) => [offers.length + product, value])),
        ...(shortfall < 0 ? [] : [[firstShortfall + shortfall, -1] as const]),
      ];
      model.addRow(
        -Infinity,
        // HiGHS refuses a limit of -1e20, and no row reaches either.
        Math.max(limit / scale, -1e19),
        all.map(([column, value]) => [column, Math.min(value / scale, LARGEST_COEFFICIENT)]),
      );
    }
    if (!core) this.addOpeningRows(model);
    return model.toData(this.offset / unit);
  }

  /**
   * Restates a row of a few sizes, such as a budget over three channels, on the number of offers of
   * each size. Branching on those numbers shows at once that it cannot be filled to the last cent.
   */
  private byCounts(model: LinearModel, terms: Term[]): Term[] {
    const bySize = new Map<number, number[]>();
    for (const [column, value] of terms) {
      if (!bySize.has(value)) bySize.set(value, []);
      bySize.get(value)?.push(column);
    }
    if (bySize.size < 2 || bySize.size > MOST_SIZES || terms.length < 3 * bySize.size) return terms;
    return [...bySize].map(([value, columns]) => {
      const count = model.addColumn(0, 0, columns.length, 'integer');
      model.addRow(0, 0, [...columns.map((column): Term => [column, 1]), [count, -1]]);
      this.counted.push(columns);
      return [count, value];
    });
  }

  private addOpeningRows(model: LinearModel): void {
    const ofProduct = this.formulation.instance.forced.map((): Term[] => []);
    this.products.forEach((product, column) => ofProduct[product].push([column, 1]));
    ofProduct.forEach((terms, product) => {
      model.addRow(-Infinity, 0, [...terms, [this.offers.length + product, -terms.length]]);
    });
  }

  /** Keeps whole numbers whole, which HiGHS exploits, and anything else near 1 for its tolerances. */
  private scaleOf(values: readonly number[]): number {
    const all = Float64Array.from(values, Math.abs)
      .filter((size) => size > 0)
      .sort();
    // Scaled to a return of -999999999, every other one would vanish.
    const sizes = all.filter((size) => size <= FAR_ABOVE_MEDIAN * all[(all.length - 1) >> 1]);
    if (sizes.length === 0 || sizes.every((size) => size === 1)) return 1;
    const mean = sizes.reduce((total, size) => total + size, 0) / sizes.length;
    if (!Number.isInteger(this.money) && mean <= 1e4 && sizes.every(Number.isInteger)) return 1;
    if (mean / this.money >= 0.1 && mean / this.money <= 1e6) return this.money;
    return 10 ** Math.floor(Math.log10(mean) - 1);
  }
}

function sumByColumn(terms: Term[]): Term[] {
  const sums = new Map<number, number>();
  for (const [column, value] of terms) sums.set(column, (sums.get(column) ?? 0) + value);
  return [...sums];
}
