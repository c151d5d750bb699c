// The pricing problem: the set of a block's offers with the highest priced margin that the block's
// own rows allow. A depth-first search settles most blocks in a few nodes. One that it does not
// settle goes to branch and cut, whose linear programme sees windows and overlapping caps.
import { PackedBlock } from '../packing/packed-block';
import { BLOCK_SEARCH } from '../tuning';
import { BestSets, TIE } from './best-sets';
import { BranchAndCut } from './branch-and-cut';
import { Choice } from './choice';
import { CompletionBound } from './completion-bound';
import { MOST_IN_WORD, WordSearch } from './word-search';

export class BlockSearch {
  readonly block = new PackedBlock();
  /** Per item, set by the caller. `-Infinity` forbids an offer. */
  margins = new Float64Array(64);
  /** Per item, set by the caller: how far its margin could move with the prices. */
  spreads = new Float64Array(64);
  readonly sets = new BestSets();
  readonly choice = new Choice();
  /** Whether the latest search needed branch and cut. */
  wasHard = false;
  /** In nodes, with those of branch and cut counting for more. */
  work = 0;

  private readonly completion = new CompletionBound(this.choice);
  private readonly words = new WordSearch(this.sets);
  private readonly branchAndCut = new BranchAndCut();
  /** The candidates by falling margin, and above them those left at each depth. */
  private list = new Int32Array(4096);
  private candidates = 0;
  private nodes = 0;
  private mostNodes = 0;
  /** Set while marking, when the threshold stands still. */
  private marks: Uint8Array | null = null;
  private markingThreshold = 0;
  private inBest = new Uint8Array(64);

  /** Call it after opening `block`, and then fill the margins. */
  prepare(): void {
    const { size, width } = this.block;
    if (size <= this.margins.length && size * (width > 0 ? size + 2 : 1) <= this.list.length)
      return;
    const length = Math.max(2 * size, this.margins.length);
    [this.margins, this.spreads] = [0, 1].map(() => new Float64Array(length));
    this.inBest = new Uint8Array(length);
    this.list = new Int32Array(Math.max(2 * size * (width > 0 ? size + 2 : 1), this.list.length));
  }

  /**
   * Lists the offers that could be worth taking, for the searches below, and gives the largest of
   * their spreads. Of equal offers, those from `turn` on come first, so that ties fall differently
   * from block to block.
   */
  listCandidates(turn: number): number {
    const { block, margins, spreads, list } = this;
    const { offerCount } = block;
    let count = 0;
    let widest = 0;
    for (let seen = 0, item = offerCount && turn % offerCount; seen < offerCount; seen++, item++) {
      if (item === offerCount) item = 0;
      const margin = margins[item];
      if (!(margin + spreads[item] > 0) && !(margin > -Infinity && this.mayHelp(item))) continue;
      if (block.conflicts(item, item)) continue;
      if (spreads[item] > widest) widest = spreads[item];
      let at = count++;
      for (; at > 0 && margins[list[at - 1]] < margin; at--) list[at] = list[at - 1];
      list[at] = item;
    }
    for (let flag = offerCount; flag < block.size; flag++) widest = Math.max(widest, spreads[flag]);
    this.candidates = count;
    return widest;
  }

  /** Finds a good set quickly, if there is any. */
  solveRoughly(): void {
    const { sets, block } = this;
    sets.clear(block.size, 1, 0);
    this.takeGreedily();
    if (block.isGeneral && this.suitsDepthFirst) this.searchDepthFirst(BLOCK_SEARCH.roughNodes);
    if (sets.count === 0) this.cut(BLOCK_SEARCH.roughNodes);
  }

  /**
   * Finds the best set, and up to `most − 1` more within `slack` of it. Gives a bound on all sets,
   * which is the best one's value unless `mostNodes` of branch and cut were too few. A block that is
   * known to be hard comes with a set to `start` from.
   */
  solve(most: number, slack: number, mostNodes: number, start: Int32Array | null = null): number {
    const { sets, block } = this;
    sets.clear(block.size, most, slack);
    this.wasHard =
      start !== null ||
      !this.suitsDepthFirst ||
      !this.searchDepthFirst(BLOCK_SEARCH.depthFirstNodes);
    if (!this.wasHard) return sets.trim(slack);
    if (start) this.consider(this.choice.evaluate(block, start, start.length, this.margins));
    this.takeGreedily();
    const bound = this.cut(mostNodes);
    if (most > 1 && sets.count > 0) this.addNeighbours(slack);
    sets.trim(slack);
    return bound;
  }

  /** Lists up to `most` sets within `slack` of the best. Unless `wasHard`, none above their threshold is missing. */
  listSets(most: number, slack: number, mostNodes: number): void {
    this.sets.clear(this.block.size, most, slack);
    this.wasHard = this.block.width === 0 || !this.searchDepthFirst(mostNodes);
  }

  /**
   * Fixing by reduced cost, after `solve`: marks each offer that some set worth more than `lowest`
   * decides otherwise than the best set does. If there are too many such sets, it marks all candidates.
   */
  markChangeable(lowest: number, marks: Uint8Array): void {
    const { sets, inBest, block } = this;
    for (let item = 0; item < block.size; item++) marks[item] = inBest[item] = 0;
    if (sets.count > 0) for (const offer of sets.offersOf(sets.best)) inBest[offer] = 1;
    this.marks = marks;
    this.markingThreshold = lowest;
    const isWhole =
      block.width > 0 && sets.count > 0 && this.searchDepthFirst(BLOCK_SEARCH.markingNodes);
    this.marks = null;
    for (let at = 0; !isWhole && at < this.candidates; at++) marks[this.list[at]] = 1;
  }

  private mayHelp(item: number): boolean {
    const { block, margins, spreads } = this;
    if (!block.isGeneral) return false;
    for (let at = block.firstFlag(item); at < block.firstFlag(item + 1); at++)
      if (margins[block.flagAt(at)] + spreads[block.flagAt(at)] > 0) return true;
    return block.canHelp(item, margins);
  }

  private get suitsDepthFirst(): boolean {
    const { width, isGeneral } = this.block;
    return width > 0 && !(isGeneral && this.candidates > BLOCK_SEARCH.mostGeneralCandidates);
  }

  private get threshold(): number {
    return this.marks ? this.markingThreshold : this.sets.threshold;
  }

  /** Takes note of the current choice, which is worth `value`. */
  private consider(value: number): void {
    if (!(value > this.threshold)) return;
    const { choice, marks, inBest, sets } = this;
    if (!marks) return sets.add(choice.items, choice.count, value);
    for (let at = 0; at < choice.count; at++) inBest[choice.items[at]] |= 2;
    for (let at = 0; at < this.candidates; at++) {
      const item = this.list[at];
      if (inBest[item] === 1 || inBest[item] === 2) marks[item] = 1;
      inBest[item] &= 1;
    }
  }

  private takeGreedily(): void {
    const { choice, list, margins, block } = this;
    choice.open(block);
    let value = 0;
    let penalty = choice.penalty();
    for (let at = 0; at < this.candidates; at++) {
      if (!choice.fits(list[at])) continue;
      const gain = choice.take(list[at], margins);
      const next = block.isGeneral ? choice.penalty() : 0;
      if (gain - next > -penalty || (penalty === Infinity && gain > 0)) {
        value += gain;
        penalty = next;
      } else choice.drop();
    }
    this.work += this.candidates >> 2;
    this.consider(value - penalty);
  }

  /** Tries to make the candidates few enough for a word. */
  private shortenList(): void {
    const { choice, block, completion, list, sets } = this;
    this.takeGreedily();
    choice.open(block);
    completion.open(block, this.margins, list, this.candidates);
    this.candidates = completion.dropFixed(
      list,
      this.candidates,
      Math.min(sets.threshold, sets.value) - 1e3 * TIE * Math.abs(sets.value),
    );
    sets.forget();
  }

  /** False if it ran out of nodes. */
  private searchDepthFirst(mostNodes: number): boolean {
    const { choice, block, list, words } = this;
    if (
      !block.isGeneral &&
      !this.marks &&
      this.candidates > MOST_IN_WORD &&
      block.counterCount <= BLOCK_SEARCH.fewCounters
    )
      this.shortenList();
    const { candidates } = this;
    const fitsWord = !block.isGeneral && candidates <= MOST_IN_WORD && !this.marks;
    if (
      fitsWord &&
      words.run(block, this.margins, list, candidates, BLOCK_SEARCH.wordNodesPerNode * mostNodes)
    ) {
      this.work += 1 + words.nodes / BLOCK_SEARCH.wordNodesPerNode;
      return words.nodes <= BLOCK_SEARCH.wordNodesPerNode * mostNodes;
    }
    choice.open(block);
    this.completion.open(block, this.margins, list, candidates);
    this.nodes = 0;
    this.mostNodes = mostNodes;
    if (block.isGeneral) this.branch(0, candidates, this.keepFitting(0, candidates), true);
    else this.branch(0, 0, candidates, true);
    this.work += this.nodes;
    return this.nodes <= mostNodes;
  }

  /**
   * Tries the choice as it is, and then with each of `list[from..to]` as its next offer. The first dive
   * is plain greedy, which no bound would stop.
   */
  private branch(value: number, from: number, to: number, isFirstDive: boolean): void {
    const { choice, list } = this;
    this.consider(this.block.isGeneral ? value - choice.penalty() : value);
    for (let place = from; place < to; place++) {
      const enough = this.threshold - value;
      isFirstDive &&= place === from && this.margins[list[place]] > 0;
      if (!isFirstDive && this.completion.of(list, place, to, enough) <= enough) return;
      if (++this.nodes > this.mostNodes) return;
      // The other half of the nodes are kept for proving the best set.
      if (this.nodes === this.mostNodes >> 1 && !this.marks) this.sets.narrow();
      const gain = choice.take(list[place], this.margins);
      this.branch(value + gain, to, this.keepFitting(place + 1, to), isFirstDive);
      choice.drop();
    }
  }

  /** Copies the candidates `list[from..to]` that still fit to `list[to..]`, and gives their end. */
  private keepFitting(from: number, to: number): number {
    const { list, choice } = this;
    let end = to;
    for (let place = from; place < to; place++)
      if (choice.fits(list[place])) list[end++] = list[place];
    return end;
  }

  private cut(mostNodes: number): number {
    const { branchAndCut, sets } = this;
    const bound = branchAndCut.solve(this.block, this.margins, sets, mostNodes);
    this.work += BLOCK_SEARCH.nodesPerPivot * branchAndCut.pivots;
    return bound;
  }

  /** Branch and cut meets few sets but the best, so this tries forcing each other offer into it. */
  private addNeighbours(slack: number): void {
    const { sets, choice, block, margins, list } = this;
    const best = sets
      .offersOf(sets.best)
      .slice()
      .sort((one, other) => margins[other] - margins[one]);
    sets.widen(slack);
    for (let place = 0; place < this.candidates; place++) {
      const item = list[place];
      const isInBest = best.includes(item);
      let change = isInBest ? -margins[item] : margins[item];
      for (const offer of best) if (block.conflicts(item, offer)) change -= margins[offer];
      if (!block.isGeneral && sets.value + change <= sets.threshold) continue;
      choice.open(block);
      if (!choice.fits(item)) continue;
      let value = isInBest ? 0 : choice.take(item, margins);
      for (const offer of best)
        if (offer !== item && choice.fits(offer)) value += choice.take(offer, margins);
      this.consider(value - choice.penalty());
    }
  }
}
