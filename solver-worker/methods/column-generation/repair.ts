// Local search over moves, which mends the rows that rounding broke and fills those it left slack.
// A plan falls short of the bound by its reduced costs plus each row's slack at its price, so that
// sum is what the search lowers.
import type { RunningTotals } from '../running-totals';
import type { Context } from './context';
import type { Move } from './moves';

const CHAIN_LENGTH = 3;
/** A broken hard row costs this many times its price, and more each time that it stays broken. */
const FIRST_FINE = 3;
const FINE_GROWTH = 5;
const MOST_SWEEPS = 8;

export class Repair {
  /** Per row, with the chain that is being tried. */
  private readonly slacks: Float64Array;
  /** Per row: what a unit of slack loses, and what a unit of excess does. */
  private readonly slackCosts: Float64Array;
  private readonly excessCosts: Float64Array;
  /** Per row: the moves that lower it, and then those that raise it, cheapest first. */
  private readonly lists: Move[][];
  /** Per shard and block: a move holds only while its block is unchanged. */
  private readonly changed: Uint8Array[];
  private readonly made: Move[] = [];
  private readonly least: number;

  /** `breadth` is how many first moves a chain tries for a row. */
  constructor(
    private readonly context: Context,
    private readonly totals: RunningTotals,
    private readonly prices: Float64Array,
    private readonly moves: readonly Move[],
    private readonly breadth: number,
  ) {
    const { ledger, team } = context;
    this.slacks = prices.map((_, row) => totals.slack(row));
    this.slackCosts = new Float64Array(ledger.count);
    this.excessCosts = new Float64Array(ledger.count);
    this.lists = Array.from({ length: 2 * ledger.count }, () => []);
    for (const move of moves)
      move.rows.forEach((row, at) => this.lists[2 * row + +(move.changes[at] > 0)].push(move));
    this.changed = team.shards.map(({ blocks }) => new Uint8Array(blocks.length));
    this.least = 1e-9 * ledger.typicalGain;
  }

  /** Changes the draft and its totals. With `narrowFirst`, the rows of the whole campaign wait. */
  run(narrowFirst: boolean): void {
    const { narrow } = this.context;
    if (narrowFirst && narrow.includes(1)) this.descend((row) => narrow[row] === 1);
    this.descend(() => true);
  }

  undo(): void {
    for (const move of this.made.splice(0)) this.book(move, -1);
  }

  private descend(counts: (row: number) => boolean): void {
    const { prices, slacks, slackCosts, excessCosts } = this;
    const { ledger, formulation, progress } = this.context;
    const rows = [...prices.keys()].filter(counts);
    const isHard = (row: number) => formulation.rows[row].shortfall < 0;
    for (const row of rows) {
      slackCosts[row] = prices[row];
      excessCosts[row] = isHard(row)
        ? FIRST_FINE * (prices[row] + 0.01 * ledger.priceScales[row])
        : formulation.penalties[formulation.rows[row].shortfall] - prices[row];
    }
    for (
      let sweep = 0, hasMoved = true;
      sweep < MOST_SWEEPS && hasMoved && !progress.shouldStop();
      sweep++
    ) {
      hasMoved = false;
      for (const move of this.moves) {
        if (this.isFree(move) && this.costOf(move) < -this.least) hasMoved = this.commit([move]);
      }
      for (const row of rows)
        while (this.lossOf(row, slacks[row]) > this.least && this.tryChains(row)) hasMoved = true;
      for (const row of rows.filter((each) => slacks[each] < 0 && isHard(each))) {
        excessCosts[row] = FINE_GROWTH * excessCosts[row] + ledger.priceScales[row];
        hasMoved = true;
      }
    }
  }

  private lossOf(row: number, slack: number): number {
    return slack >= 0 ? slack * this.slackCosts[row] : this.excessLoss(row, -slack);
  }

  /** A hard row that is broken by a hair is as broken as by a part of an offer. */
  private excessLoss(row: number, excess: number): number {
    const isHard = this.context.formulation.rows[row].shortfall < 0;
    return (excess + (isHard ? 0.1 * this.context.ledger.typical[row] : 0)) * this.excessCosts[row];
  }

  private costOf({ reducedCost, rows, changes }: Move): number {
    const { slacks } = this;
    let cost = reducedCost;
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at];
      cost += this.lossOf(row, slacks[row] - changes[at]) - this.lossOf(row, slacks[row]);
    }
    return cost;
  }

  private isFree({ shard, block }: Move): boolean {
    return this.changed[shard][block] === 0;
  }

  private shift(move: Move, sign: 1 | -1): void {
    this.changed[move.shard][move.block] = +(sign === 1);
    for (let at = 0; at < move.rows.length; at++)
      this.slacks[move.rows[at]] -= sign * move.changes[at];
  }

  private commit(chain: readonly Move[]): true {
    for (const move of chain) {
      this.shift(move, 1);
      this.book(move, 1);
      this.made.push(move);
    }
    return true;
  }

  private book(move: Move, sign: 1 | -1): void {
    for (const item of move.flips) this.context.team.shards[move.shard].taken[item] ^= 1;
    this.totals.goal += sign * move.gain;
    move.rows.forEach((row, at) => this.totals.addToRow(row, sign * move.changes[at]));
  }

  private movesFor(row: number): Move[] {
    return this.lists[2 * row + +(this.slacks[row] >= 0)];
  }

  /** Starts with a move for the row, and follows each with the best for the row then worst off. */
  private tryChains(row: number): boolean {
    const atStake = this.lossOf(row, this.slacks[row]);
    let [best, lowest, tried] = [[] as Move[], -this.least, 0];
    for (const first of this.movesFor(row)) {
      if (first.reducedCost > atStake + lowest || tried >= this.breadth) break;
      if (!this.isFree(first)) continue;
      tried++;
      const chain: Move[] = [];
      let cost = 0;
      for (
        let move: Move | null = first;
        move;
        move = chain.length < CHAIN_LENGTH ? this.nextMove(chain) : null
      ) {
        cost += this.costOf(move);
        this.shift(move, 1);
        chain.push(move);
        if (cost < lowest) [best, lowest] = [[...chain], cost];
      }
      for (const move of chain) this.shift(move, -1);
    }
    return best.length > 0 && this.commit(best);
  }

  private nextMove(chain: readonly Move[]): Move | null {
    let [worst, highest, atStake] = [-1, 0, 0];
    for (const { rows } of chain) {
      for (const row of rows) {
        const loss = this.lossOf(row, this.slacks[row]);
        atStake += loss;
        if (loss <= highest) continue;
        worst = row;
        highest = loss;
      }
    }
    if (worst < 0) return null;
    let [best, lowest, tried] = [null as Move | null, Infinity, 0];
    for (const move of this.movesFor(worst)) {
      if (move.reducedCost - atStake >= lowest || tried >= 10 * this.breadth) break;
      if (!this.isFree(move)) continue;
      tried++;
      const cost = this.costOf(move);
      if (cost >= lowest) continue;
      best = move;
      lowest = cost;
    }
    return best;
  }
}
