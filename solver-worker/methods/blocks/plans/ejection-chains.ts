// Mends and improves a draft by ejection chains (Glover, 1996): a move that helps one row, then one
// that helps the row which that move upset most, and so on.
//
// A draft falls short of its pool's bound by its columns' reduced costs, and by each row's loss: the
// room that it leaves unused at its price, or its excess at a weight that grows while it lasts.
import type { LinkingLimits } from '../linking-limits';
import { CHAINS } from '../tuning';
import type { PoolDraft } from './draft';
import type { Moves } from './moves';

/** Of a chain and of its beam. No effort asks for more. */
const DEEPEST = 10;
const WIDEST = 16;

export interface ChainEffort {
  /** How many moves it looks at for each link, how many of those it follows, and how far. */
  readonly scanned: number;
  readonly widths: readonly number[];
}

export class EjectionChains {
  /** In ticks. */
  work = 0;
  /** Per row. */
  private readonly prices: Float64Array;
  private readonly weights: Float64Array;
  private readonly charges: Float64Array;
  /** Per row: the excess that its penalty is paid for anyway, as other windows share it. */
  private readonly allowances: Float64Array;
  /** Per row: its slack with the chain so far, its loss before the chain, and what a move to mend it costs. */
  private readonly slacks: Float64Array;
  private readonly lossesBefore: Float64Array;
  private readonly mendingCosts: Float64Array;
  /** Per row: 0, or what its squared slack costs while it is left for last. */
  private readonly elasticities: Float64Array;
  private moves!: Moves;
  private effort!: ChainEffort;
  /** Per unit: whether it is in the chain, or has moved since the moves were listed. */
  private readonly isLocked: Uint8Array;
  /** Per list: no move before this is free. */
  private firstFree = new Int32Array();
  private readonly touched: number[] = [];
  private readonly isTouched: Uint8Array;
  private readonly chain = new Int32Array(DEEPEST);
  private readonly bestChain = new Int32Array(DEEPEST);
  private bestLength = 0;
  private bestChange = 0;
  /** Per depth: the most promising moves, each with its promise and its true change. */
  private readonly beams = new Int32Array(DEEPEST * WIDEST);
  private readonly promises = new Float64Array(DEEPEST * WIDEST);
  private readonly changes = new Float64Array(DEEPEST * WIDEST);
  private readonly tiny: number;

  constructor(
    private readonly limits: LinkingLimits,
    private readonly draft: PoolDraft,
    allPrices: Float64Array,
  ) {
    const prices = (this.prices = allPrices.subarray(0, limits.count));
    const { shortfalls, penalties, priceScales, typical, count } = limits;
    const zeros = () => new Float64Array(count);
    [this.slacks, this.lossesBefore, this.mendingCosts, this.elasticities] = [
      zeros(),
      zeros(),
      zeros(),
      zeros(),
    ];
    this.weights = prices.map((price, row) =>
      shortfalls[row] < 0
        ? CHAINS.priceWeight * price + CHAINS.scaleWeight * priceScales[row]
        : penalties[row],
    );
    this.charges = typical.map((size, row) =>
      shortfalls[row] < 0 ? CHAINS.fixedCharge * size : 0,
    );
    const missed = limits.shortfallsOf((row) => draft.slack(row));
    const sharers = missed.map(() => 0);
    for (const own of shortfalls) if (own >= 0) sharers[own]++;
    this.allowances = prices.map((_, row) =>
      sharers[shortfalls[row]] > 1 ? missed[shortfalls[row]] : 0,
    );
    this.isLocked = new Uint8Array(draft.choices.length);
    this.isTouched = new Uint8Array(count);
    this.tiny = 1e-9 * limits.typicalGain;
  }

  /** Makes each hard row that is still broken weigh more. */
  insist(): void {
    for (let row = 0; row < this.weights.length; row++)
      if (this.limits.shortfalls[row] < 0)
        this.weights[row] *= this.draft.slack(row) < 0 ? CHAINS.brokenGrowth : CHAINS.otherGrowth;
  }

  /**
   * One round over the rows that have a loss. With `sparesWideRows`, a row with far more moves than
   * most, such as a total budget beside branches, is only kept near its limit: it is cheap to mend last.
   */
  run(moves: Moves, effort: ChainEffort, sparesWideRows: boolean, shouldStop: () => boolean): void {
    const { slacks, draft } = this;
    this.moves = moves;
    this.effort = effort;
    this.firstFree = moves.listStarts.slice();
    this.isLocked.fill(0);
    for (let row = 0; row < slacks.length; row++)
      slacks[row] = draft.slack(row) + this.allowances[row];
    this.sizeUpRows(sparesWideRows);
    const losses = slacks.map((slack, row) => this.loss(row, slack));
    const seeds = [...losses.keys()]
      .filter((row) => losses[row] > this.tiny)
      .sort((one, other) => losses[other] - losses[one]);
    for (const row of seeds) {
      while (this.improveFrom(row, -1, 1));
      while (this.improveFrom(row, -1, effort.widths.length + 1))
        while (this.improveFrom(row, -1, 1));
      if (shouldStop()) return;
    }
    const most = Math.min(moves.count, 100 + 3 * seeds.length);
    for (let rank = 0; rank < most && moves.costs[moves.order[rank]] < -this.tiny; rank++) {
      const move = moves.order[rank];
      if (!this.isLocked[moves.units[move]]) this.improveFrom(-1, move, effort.widths.length + 1);
      if (shouldStop()) return;
    }
  }

  /** Whether any row would be spared. */
  hasWideRows(moves: Moves): boolean {
    this.moves = moves;
    this.sizeUpRows(true);
    return this.elasticities.some((elasticity) => elasticity > 0);
  }

  private sizeUpRows(sparesWideRows: boolean): void {
    const { listStarts, lists, costs } = this.moves;
    const { typical, typicalGain } = this.limits;
    const lengthOf = (row: number) => listStarts[2 * row + 2] - listStarts[2 * row];
    const lengths = Int32Array.from(
      [...this.prices.keys()].filter((row) => this.prices[row] > 0),
      lengthOf,
    ).sort();
    const wide = CHAINS.wideRow * Math.max(lengths[lengths.length >> 1] ?? Infinity, 10);
    const costIn = (list: number, rank: number) => {
      const at = Math.min(listStarts[list] + rank, listStarts[list + 1] - 1);
      return at < listStarts[list] ? typicalGain : Math.max(costs[lists[at]], 0);
    };
    for (let row = 0; row < this.prices.length; row++) {
      this.mendingCosts[row] =
        (costIn(2 * row, 3) + costIn(2 * row + 1, 3)) / 2 + 1e-4 * typicalGain;
      const rank = lengthOf(row) >> 4;
      const slope =
        (costIn(2 * row, rank) + costIn(2 * row + 1, rank) + 1e-4 * typicalGain) / (rank + 1);
      this.elasticities[row] =
        sparesWideRows && lengthOf(row) > wide ? slope / typical[row] ** 2 : 0;
    }
  }

  private loss(row: number, slack: number): number {
    const price = this.prices[row];
    const loss =
      slack >= 0 ? price * slack : price * slack + this.weights[row] * (this.charges[row] - slack);
    return this.elasticities[row] > 0
      ? Math.min(loss, this.elasticities[row] * slack * slack)
      : loss;
  }

  /** About what is left of a loss once further links have mended the row. */
  private lastingLoss(row: number, slack: number, loss: number): number {
    const mending = this.mendingCosts[row] * (0.5 + Math.abs(slack) / this.limits.typical[row]);
    return loss < mending ? loss : mending;
  }

  /** Makes the best chain that starts from a row, or with a move. False if none gains. */
  private improveFrom(row: number, move: number, depth: number): boolean {
    const { moves, touched, draft } = this;
    this.bestLength = 0;
    this.bestChange = -this.tiny;
    if (row >= 0) {
      this.touch(row);
      this.extend(0, depth, 0, 0, row);
    } else {
      const { entryStarts, rows, values } = moves;
      let change = moves.costs[move];
      for (let entry = entryStarts[move]; entry < entryStarts[move + 1]; entry++) {
        const slack = this.slacks[rows[entry]];
        change += this.loss(rows[entry], slack - values[entry]) - this.loss(rows[entry], slack);
      }
      this.note(0, move, change);
      this.follow(0, depth, move, 0, change, -1);
    }
    this.untouch(0);
    for (const link of this.bestChain.subarray(0, this.bestLength)) {
      this.isLocked[moves.units[link]] = 1;
      draft.choose(moves.units[link], moves.columns[link]);
      for (let entry = moves.entryStarts[link]; entry < moves.entryStarts[link + 1]; entry++)
        this.slacks[moves.rows[entry]] =
          draft.slack(moves.rows[entry]) + this.allowances[moves.rows[entry]];
    }
    this.work += 20 + touched.length;
    return this.bestLength > 0;
  }

  /** The chain so far has `length` links, whose reduced costs are `cost`, and changes the shortfall by `change`. */
  private extend(length: number, depth: number, cost: number, change: number, seed: number): void {
    const { slacks, isLocked, beams, promises, changes } = this;
    const { listStarts, lists, costs, units, entryStarts, rows, values } = this.moves;
    let [worst, highest, atStake] = [-1, this.tiny, 0];
    for (const row of this.touched) {
      const growth = this.loss(row, slacks[row]) - (row === seed ? 0 : this.lossesBefore[row]);
      atStake += this.lossesBefore[row];
      if (growth <= highest) continue;
      worst = row;
      highest = growth;
    }
    if (worst < 0) return;
    const list = 2 * worst + +(slacks[worst] >= 0);
    const end = listStarts[list + 1];
    if (length === 0)
      while (this.firstFree[list] < end && isLocked[units[lists[this.firstFree[list]]]])
        this.firstFree[list]++;
    const width = length + 1 < depth ? this.effort.widths[length] : 0;
    const beam = length * WIDEST;
    let kept = 0;
    for (let at = this.firstFree[list], left = this.effort.scanned; at < end && left > 0; at++) {
      const move = lists[at];
      if (isLocked[units[move]] === 1) continue;
      if (cost + costs[move] - atStake >= this.bestChange) break;
      left--;
      let own = change + costs[move];
      let promise = costs[move];
      for (let entry = entryStarts[move], last = entryStarts[move + 1]; entry < last; entry++) {
        const row = rows[entry];
        const slack = slacks[row];
        const next = slack - values[entry];
        const before = this.loss(row, slack);
        const after = this.loss(row, next);
        own += after - before;
        if (width > 0)
          promise += this.lastingLoss(row, next, after) - this.lastingLoss(row, slack, before);
      }
      this.work += 1 + entryStarts[move + 1] - entryStarts[move];
      this.note(length, move, own);
      if (width === 0 || (kept === width && promise >= promises[beam + kept - 1])) continue;
      let place = beam + (kept < width ? kept++ : kept - 1);
      for (; place > beam && promises[place - 1] > promise; place--) {
        beams[place] = beams[place - 1];
        promises[place] = promises[place - 1];
        changes[place] = changes[place - 1];
      }
      beams[place] = move;
      promises[place] = promise;
      changes[place] = own;
    }
    for (let place = beam; place < beam + kept; place++)
      this.follow(length, depth, beams[place], cost, changes[place], seed);
  }

  private follow(
    length: number,
    depth: number,
    move: number,
    cost: number,
    change: number,
    seed: number,
  ): void {
    const { slacks, isLocked } = this;
    const { costs, units, entryStarts, rows, values } = this.moves;
    const touchedBefore = this.touched.length;
    this.chain[length] = move;
    isLocked[units[move]] = 1;
    for (let entry = entryStarts[move]; entry < entryStarts[move + 1]; entry++) {
      this.touch(rows[entry]);
      slacks[rows[entry]] -= values[entry];
    }
    this.extend(length + 1, depth, cost + costs[move], change, seed);
    for (let entry = entryStarts[move]; entry < entryStarts[move + 1]; entry++)
      slacks[rows[entry]] += values[entry];
    isLocked[units[move]] = 0;
    this.untouch(touchedBefore);
  }

  private note(length: number, move: number, change: number): void {
    if (change >= this.bestChange) return;
    this.bestChange = change;
    this.bestLength = length + 1;
    for (let at = 0; at < length; at++) this.bestChain[at] = this.chain[at];
    this.bestChain[length] = move;
  }

  private touch(row: number): void {
    if (this.isTouched[row] === 1) return;
    this.isTouched[row] = 1;
    this.lossesBefore[row] = this.loss(row, this.slacks[row]);
    this.touched.push(row);
  }

  /** Also puts their slacks right again, which adding and taking away has rounded. */
  private untouch(count: number): void {
    while (this.touched.length > count) {
      const row = this.touched.pop() as number;
      this.isTouched[row] = 0;
      this.slacks[row] = this.draft.slack(row) + this.allowances[row];
    }
  }
}
