// Goes down the offers by score, taking each that the rules still allow: first for the minimums, and
// then for gain. It knows the rules only as rows.
import { formulate, type Formulation } from '../formulation/formulation';
import { sortByKey } from '../methods/local-search/sort-by-key';
import { excessOver } from '../model/check-report';
import { UserError } from '../model/errors';
import { goalOf } from '../model/goal';
import type { Instance } from '../model/instance';
import { measureNamed } from '../model/lookup';
import { forEachOffer, productOf } from '../model/offers';
import type { Plan } from '../model/plan';
import { measureOf } from '../model/measure';
import { checkpoint, type Watch } from '../model/watch';
import { addedShortfall, PlanRows } from './plan-rows';

const MOST_TRIMS = 50;
const OFFERS_PER_CHECKPOINT = 1 << 14;

/** What the rows of an offer's block say of making it or, if it is made, of withdrawing it. */
const BARRED = 1;
const NEEDED = 2;
/** Its turn came while it was barred, so it gets another once it no longer is. */
const PASSED_OVER = 4;

/** What a way down the list is for: hard minimums, the same even at a ratio's cost, soft ones, or gain. */
type Pass = 'hard' | 'urgent' | 'soft' | 'gain';

interface Queue {
  readonly offers: number[];
  head: number;
}

/** Each offer that is made has its whole block judged again, so the work is the square of a block's clients. */
const MOST_CLIENT_PAIRS = 20_000_000;

function requireSmallBlocks({ blocks: { count, starts } }: Formulation): void {
  let pairs = 0;
  for (let block = 0; starts && block < count; block++)
    pairs += (starts[block + 1] - starts[block]) ** 2;
  if (pairs <= MOST_CLIENT_PAIRS) return;
  throw new UserError(
    'Ranking by score would take too long here: a conflict or an "only with" ties very large groups of clients together.',
  );
}

export class RankedList {
  private readonly planRows: PlanRows;
  /** The eligible offers, best first. */
  private readonly order: Int32Array;
  private readonly scores: Float32Array;
  private readonly gainingCount: number;
  private readonly clientOf: Int32Array;
  private readonly flags: Uint8Array;
  /** Per offer: what making it adds to the penalties within its block. */
  private readonly blockPenalty: Float32Array;
  private readonly atStart: { flags: Uint8Array; blockPenalty: Float32Array };
  /** Per linking row: a share, an average or the hurdle, in which other offers make room. */
  private readonly isRatio: Uint8Array;
  private readonly waiting = new Map<number, Queue>();
  private readonly freed: number[] = [];
  private dropped: Uint8Array = new Uint8Array(0);
  /** No first offer could meet a share, so until the end a ratio may be one offer over. */
  private isStrict = false;
  private done = 0;

  constructor(
    private readonly instance: Instance,
    private readonly watch?: Watch,
  ) {
    const { length } = instance.eligible;
    const formulation = formulate(instance);
    requireSmallBlocks(formulation);
    this.planRows = new PlanRows(formulation);
    this.isRatio = Uint8Array.from(formulation.rows, (row) => {
      const rule = formulation.rules[row.rule];
      return +(
        row.shortfall < 0 &&
        (rule.kind === 'hurdle' || (rule.kind === 'limit' && !!rule.form))
      );
    });

    const { measure, isLeast } = goalOf(instance);
    const [goal, sign] = [measureNamed(instance, measure), isLeast ? -1 : 1];
    const [eligible, scores] = [new Int32Array(length), new Float32Array(length)];
    let [count, gaining] = [0, 0];
    this.clientOf = new Int32Array(length);
    forEachOffer(instance, instance.eligible, (offer, client, product) => {
      eligible[count++] = offer;
      this.clientOf[offer] = client;
      if ((scores[offer] = sign * measureOf(goal, offer, client, product)) > 0) gaining++;
    });
    this.order = sortByKey(eligible.subarray(0, count), (offer) => -scores[offer]);
    this.gainingCount = gaining;

    this.flags = new Uint8Array(length);
    this.scores = scores;
    this.blockPenalty = new Float32Array(length);
    const { count: blockCount, starts, clients } = formulation.blocks;
    for (let block = 0; block < blockCount; block++)
      this.judgeBlock(starts && clients ? clients[starts[block]] : block);
    this.atStart = { flags: this.flags.slice(), blockPenalty: this.blockPenalty.slice() };
  }

  /** The products `committed` have their minimums served first. It holds until the next call. */
  plan(committed: readonly number[], dropped: Uint8Array, round: number): Plan {
    [this.dropped, this.done, this.isStrict] = [dropped, 1 - 1 / round, false];
    this.planRows.clear(committed);
    this.waiting.clear();
    this.flags.set(this.atStart.flags);
    this.blockPenalty.set(this.atStart.blockPenalty);

    this.serveMinimums('hard');
    this.serveMinimums('urgent');
    this.serveMinimums('soft');
    this.takeGains();
    while (this.callWaiting()) this.considerFreed();
    this.serveMinimums('urgent');
    this.isStrict = true;
    this.waiting.clear();
    if (this.trimRatios()) {
      this.serveMinimums('hard');
      this.takeGains();
    }
    return { offers: this.planRows.offers };
  }

  /** Whether the latest plan opens the product, but not far enough for a minimum of its own. */
  missesMinimum(product: number): boolean {
    const { planRows, isRatio } = this;
    return planRows.openings[product].some(
      ([row]) => !isRatio[row] && !planRows.isSoft(row) && planRows.isOver(row),
    );
  }

  private takeGains(): void {
    for (let rank = 0; rank < this.gainingCount; rank++) {
      if (rank % OFFERS_PER_CHECKPOINT === 0) this.report(rank);
      this.consider(this.order[rank], 'gain');
      this.considerFreed();
    }
  }

  private serveMinimums(pass: Exclude<Pass, 'gain'>): void {
    const { planRows, order, flags, blockPenalty } = this;
    const isUnmet = (row: number) =>
      !this.isRatio[row] && planRows.isSoft(row) === (pass === 'soft') && planRows.isOver(row);
    let anyUnmet = true;
    for (let rank = 0; rank < order.length; rank++) {
      if (rank % OFFERS_PER_CHECKPOINT === 0) this.report(0);
      if (rank % OFFERS_PER_CHECKPOINT === 0)
        anyUnmet = this.isRatio.some((_, row) => isUnmet(row));
      const offer = order[rank];
      const isAskedFor = pass === 'soft' ? blockPenalty[offer] < 0 : flags[offer] & NEEDED;
      if (anyUnmet || isAskedFor) this.consider(offer, pass);
      this.considerFreed();
    }
  }

  /** Makes the offer if the rules allow it, and it serves a hard minimum or what the pass is for. */
  private consider(offer: number, pass: Pass): void {
    const { planRows, flags } = this;
    if (planRows.offers[offer]) return;
    if (flags[offer] & BARRED) return void (flags[offer] |= pass === 'gain' ? PASSED_OVER : 0);
    const product = productOf(this.instance, offer);
    if (this.dropped[product] || !this.mayOpen(product)) return;

    const { value, count, rows, amounts } = planRows.effectsOf(
      offer,
      this.clientOf[offer],
      product,
    );
    let [isNeeded, penalty, awaited] = [(flags[offer] & NEEDED) > 0, this.blockPenalty[offer], -1];
    for (let at = 0; at < count; at++) {
      const [row, amount] = [rows[at], amounts[at]];
      if (planRows.isSoft(row)) penalty += planRows.penaltyFor(row, amount);
      else if (amount < 0) isNeeded ||= !this.isRatio[row] && planRows.isOver(row);
      else if (!planRows.isOver(row, amount)) continue;
      else if (!this.isRatio[row]) return;
      else if (this.isStrict) return;
      else if (planRows.isOver(row)) awaited = row;
    }
    if (!isNeeded && !(value > penalty && (pass === 'gain' || (pass === 'soft' && penalty < 0))))
      return;
    if (awaited >= 0 && pass === 'hard') return;
    if (awaited >= 0 && pass !== 'urgent') {
      const queue = this.waiting.get(awaited) ?? { offers: [], head: 0 };
      if (queue.offers.push(offer) === 1) this.waiting.set(awaited, queue);
      return;
    }
    this.flip(offer);
    if (this.waiting.size > 0) this.callWaiting();
  }

  /** What opening owes to a minimum can still be made up; a ban on opening cannot. */
  private mayOpen(product: number): boolean {
    const { planRows } = this;
    return (
      planRows.isOpen(product) ||
      planRows.openings[product].every(
        ([row, amount]) =>
          planRows.formulation.rows[row].side < 0 ||
          planRows.isSoft(row) ||
          !planRows.isOver(row, amount),
      )
    );
  }

  /** Frees the best offers that wait on each ratio, as far as it has room. Says if there were any. */
  private callWaiting(): boolean {
    for (const [row, queue] of this.waiting) {
      for (let load = 0; queue.head < queue.offers.length && !this.planRows.isOver(row, load);) {
        const offer = queue.offers[queue.head++];
        if (this.flags[offer] & BARRED) continue;
        const { rows, amounts } = this.effectsOf(offer);
        load += amounts[rows.indexOf(row)];
        this.freed.push(offer);
      }
    }
    return this.freed.length > 0;
  }

  private considerFreed(): void {
    const { freed, scores } = this;
    while (freed.length > 0) {
      const offers = freed.splice(0).sort((a, b) => scores[b] - scores[a]);
      for (const offer of offers) this.consider(offer, 'gain');
    }
  }

  /** Withdraws the lowest-ranked offers that tip a ratio, and says whether there were any. */
  private trimRatios(): boolean {
    const { planRows, order, flags, isRatio } = this;
    const isTipped = (row: number) => isRatio[row] === 1 && planRows.isOver(row);
    let trims = 0;
    for (
      let trimmed = true;
      trimmed && trims < MOST_TRIMS && isRatio.some((_, row) => isTipped(row));
      trims++
    ) {
      trimmed = false;
      this.report(0);
      for (let rank = order.length - 1; rank >= 0; rank--) {
        const offer = order[rank];
        if (!planRows.offers[offer] || flags[offer] & BARRED) continue;
        const { count, rows, amounts } = this.effectsOf(offer);
        let [tips, isNeeded] = [false, false];
        for (let at = 0; at < count; at++) {
          const [row, amount] = [rows[at], amounts[at]];
          if (amount > 0) tips ||= isTipped(row);
          else isNeeded ||= !isRatio[row] && !planRows.isSoft(row) && planRows.isOver(row, -amount);
        }
        if (tips && !isNeeded) this.flip(offer);
        trimmed ||= tips && !isNeeded;
      }
    }
    return trims > 0;
  }

  private effectsOf(offer: number) {
    return this.planRows.effectsOf(offer, this.clientOf[offer], productOf(this.instance, offer));
  }

  private flip(offer: number): void {
    this.planRows.flip(offer, this.clientOf[offer], productOf(this.instance, offer));
    this.judgeBlock(this.clientOf[offer]);
  }

  private judgeBlock(client: number): void {
    const { planRows, flags, blockPenalty } = this;
    const block = planRows.blockOf(client);
    const { offers } = block;
    for (let item = 0; item < block.offerCount; item++) {
      flags[offers[item]] &= PASSED_OVER;
      blockPenalty[offers[item]] = 0;
    }
    for (let row = 0; row < block.rowCount; row++) {
      const [load, limit, soft] = [
        planRows.loadIn(block, row),
        block.limits[row],
        block.shortfalls[row],
      ];
      planRows.forEachChange(block, row, (offer, amount) => {
        if (soft >= 0)
          blockPenalty[offer] += block.penalties[soft] * addedShortfall(load, amount, limit);
        else if (amount < 0) flags[offer] |= excessOver(load, limit, -amount) > 0 ? NEEDED : 0;
        else if (excessOver(load + amount, limit, amount) > 0) flags[offer] |= BARRED;
      });
    }
    for (let item = 0; item < block.offerCount; item++) {
      if ((flags[offers[item]] & (PASSED_OVER | BARRED)) !== PASSED_OVER) continue;
      flags[offers[item]] &= ~PASSED_OVER;
      this.freed.push(offers[item]);
    }
  }

  private report(rank: number): void {
    checkpoint(this.watch, this.done + ((1 - this.done) * rank) / (2 * this.gainingCount || 1));
  }
}
