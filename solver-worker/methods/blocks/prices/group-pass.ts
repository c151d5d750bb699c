// A pricing pass over groups: each keeps its own rows exactly, and pays only for the others.
//
// With its own rows priced too, a group's blocks give a bound. Any plan falls short of that by its
// sets' reduced costs and by the room that it leaves unused. So only sets that cost less than the
// best known plan's shortfall can be in a better one, and branch and cut chooses among those.
import { Growing } from '../../../model/growing';
import { BlockPacker } from '../packing/block-packer';
import { OpenBlock, type ChangeSink, type Packing } from '../packing/open-block';
import type { PackedBlock } from '../packing/packed-block';
import { MoveProgramme } from '../plans/move-programme';
import { BestSets } from '../search/best-sets';
import { BranchAndCut } from '../search/branch-and-cut';
import { GROUPS } from '../tuning';
import type { PassPart } from './block-pass';
import type { Groups } from './groups';
import { bestColumn, scoreOf } from './pool';
import { PoolWriter, scatter, type PoolTerms } from './pool-writer';

export interface GroupPass extends PoolTerms {
  readonly packing: Packing;
  readonly groups: Groups;
  /** Per row: the price of a group's own, which `prices` has at 0; its limit; and the base plan's slack. */
  readonly ownPrices: Float64Array;
  readonly limits: Float64Array;
  readonly slacks: Float64Array;
  /** Those of `marginFactors`, at both kinds of price together. */
  readonly factors: Float64Array;
  readonly mostNodes: number;
}

/** A block's other set: what it loses against the best, where its offers are kept, and what it adds. */
interface Alternative {
  readonly member: number;
  readonly loss: number;
  readonly set: number;
  readonly added: Float64Array;
  /** What it would gain from the group's slight change of the other prices. */
  readonly tilt: number;
}

/** Sums what a change adds to one group's own rows. */
class OwnRows implements ChangeSink {
  readonly added = this;
  sums = new Float64Array();
  /** What it adds to the other rows, each at its radius and with a sign that varies by group. */
  tilt = 0;
  private group = 0;
  private readonly places: Int32Array;
  private rows: readonly number[] = [];

  constructor(private readonly radii: Float64Array) {
    this.places = new Int32Array(radii.length + 1).fill(-1);
  }

  open(rows: readonly number[], group: number): void {
    this.group = group;
    for (const row of this.rows) this.places[row] = -1;
    (this.rows = rows).forEach((row, place) => (this.places[row] = place));
    this.clear();
  }

  clear(): void {
    this.sums = new Float64Array(this.rows.length);
    this.tilt = 0;
  }

  add(row: number, amount: number): void {
    if (this.places[row] >= 0) this.sums[this.places[row]] += amount;
    else if (row < this.radii.length)
      this.tilt += (2 * scatter(row + 977 * this.group) - 3) * this.radii[row] * amount;
  }

  flip(): void {}
}

const branchAndCut = new BranchAndCut();

export function priceGroups(pass: GroupPass) {
  const pricer = new GroupPricer(pass);
  return (part: number) => pricer.price(part);
}

class GroupPricer {
  private readonly block: OpenBlock;
  private readonly writer: PoolWriter;
  private readonly own: OwnRows;
  private readonly programme = new MoveProgramme();
  private readonly packer = new BlockPacker();
  private readonly chosen = new BestSets();
  /** Sets of the current group's blocks, each as its size and its offers. */
  private readonly sets = new Growing(Int32Array);
  /** Per member: its best set, or -1 if that is the base plan's. */
  private bestSets: number[] = [];
  private alternatives: Alternative[] = [];
  private bound = 0;
  private looseness = 0;
  private work = 0;

  constructor(private readonly pass: GroupPass) {
    this.block = new OpenBlock(pass.packing);
    this.writer = new PoolWriter(pass, pass.packing.rows.typical);
    this.own = new OwnRows(pass.radii);
  }

  price(part: number): PassPart {
    const { writer, block } = this;
    const { partStarts } = this.pass.groups;
    this.bound = this.looseness = this.work = block.search.work = 0;
    writer.startPart(part);
    for (let group = partStarts[part]; group < partStarts[part + 1]; group++)
      this.priceGroup(group);
    const { bound, looseness } = this;
    return { ...writer.endPart(), bound, looseness, work: this.work + block.search.work };
  }

  private priceGroup(group: number): void {
    const { pass, writer, chosen } = this;
    const { ownPrices, previous } = pass;
    const rows = pass.groups.rows[group];
    const priced = (amounts: ArrayLike<number>) =>
      rows.reduce((sum, row, place) => sum + ownPrices[row] * amounts[place], 0);
    const baseSlacks = rows.map((row) => pass.slacks[row]);
    this.own.open(rows, group);
    const ofBase = this.findBestSets(group) + priced(baseSlacks);
    const slacks = baseSlacks.map((slack, place) => slack - this.own.sums[place]);
    const unit = writer.previousUnit(group);
    let known =
      ofBase -
      (previous && unit >= 0
        ? scoreOf(previous, bestColumn(previous, unit, pass.prices), pass.prices)
        : 0);
    const unused = priced(slacks);
    let least = 0;
    writer.startUnit(group, true);
    for (const effort of GROUPS.efforts) {
      const covered = this.findAlternatives(group, known, effort);
      const packed = this.pack(slacks);
      const gains = Float64Array.from(this.alternatives, ({ loss, added }) => priced(added) - loss);
      const most = this.choose(group, packed, gains, pass.mostNodes, unused - known);
      known = Math.min(known, unused - chosen.value);
      least = Math.max(Math.min(covered, unused - most), least);
      // The master needs a choice, so it also gets the best plans at slightly other prices.
      for (const sign of effort === GROUPS.efforts[0] ? [1, -1] : []) {
        const tilted = gains.map((gain, at) => gain + sign * this.alternatives[at].tilt);
        this.choose(
          group,
          packed,
          tilted,
          pass.mostNodes / 10,
          unused - known - GROUPS.tiltedSlack * known,
        );
      }
      if (covered >= known * (1 - 1e-9) || covered > unused - most) break;
    }
    writer.endUnit(group);
    this.bound += priced(rows.map((row) => pass.limits[row])) - least;
    this.looseness += known - least;
  }

  private pack(slacks: readonly number[]): PackedBlock {
    const { programme } = this;
    programme.clear();
    slacks.forEach((_, place) => programme.require(place));
    for (const { member, added } of this.alternatives) {
      programme.addMove(member, 0);
      slacks.forEach((_, place) => added[place] !== 0 && programme.addEntry(place, added[place]));
    }
    return this.packer.only(programme.toBlock((place) => slacks[place]));
  }

  /** Writes the best choice of alternatives above `lowest` as a column. Gives a bound on all choices. */
  private choose(
    group: number,
    packed: PackedBlock,
    gains: Float64Array,
    mostNodes: number,
    lowest: number,
  ): number {
    const { chosen, block, writer } = this;
    chosen.clear(packed.size, 1, 0);
    const bound = branchAndCut.solve(packed, gains, chosen, mostNodes, lowest);
    this.work += branchAndCut.cells / 40;
    if (chosen.count === 0) return bound;
    const sets = [...this.bestSets];
    for (const at of chosen.offersOf(0))
      sets[this.alternatives[at].member] = this.alternatives[at].set;
    sets.forEach((set, member) => {
      if (set < 0) return;
      this.openMember(group, member);
      block.readPlan(this.pass.base);
      block.describe(this.sets.items, set + 1, this.sets.items[set], writer);
    });
    writer.endColumn();
    return bound;
  }

  private openMember(group: number, member: number): void {
    const { starts, shards, blocks } = this.pass.groups;
    this.block.open(
      this.pass.packing.shards[shards[starts[group] + member]],
      blocks[starts[group] + member],
    );
  }

  /** Adds the blocks' bounds to the part's. Gives what the base plan's sets lose against them. */
  private findBestSets(group: number): number {
    const { block, pass } = this;
    const { search } = block;
    const { sets } = search;
    let loss = 0;
    this.sets.length = 0;
    this.bestSets = [];
    for (
      let member = 0;
      member < pass.groups.starts[group + 1] - pass.groups.starts[group];
      member++
    ) {
      this.openMember(group, member);
      block.price(pass.factors, 0);
      search.listCandidates(0);
      const bound = search.solve(1, 0, pass.mostNodes);
      this.bound += bound;
      if (sets.count === 0 || block.isBestIn(pass.base)) {
        this.bestSets.push(-1);
        if (!search.wasHard) continue;
      } else this.bestSets.push(this.keep(sets.best));
      block.readPlan(pass.base);
      loss += bound - block.plannedValue;
      if (sets.count > 0)
        block.describe(sets.offers, sets.best * sets.stride, sets.sizes[sets.best], this.own);
    }
    return loss;
  }

  /** Lists the sets that lose less than `most`. Gives a loss below which it has missed none. */
  private findAlternatives(
    group: number,
    most: number,
    effort: (typeof GROUPS.efforts)[number],
  ): number {
    const { block, pass, own } = this;
    const { search } = block;
    const { sets } = search;
    let covered = most;
    this.alternatives = [];
    for (
      let member = 0;
      member < this.bestSets.length && most > 0 && own.sums.length > 0;
      member++
    ) {
      this.openMember(group, member);
      block.price(pass.factors, most);
      search.listCandidates(0);
      search.listSets(effort.sets, most, effort.nodes);
      covered = search.wasHard ? 0 : Math.min(covered, sets.value - sets.threshold);
      if (sets.count < 2) continue;
      block.readPlan(pass.base);
      const addedBy = (offers: Int32Array, from: number, count: number) => {
        own.clear();
        block.describe(offers, from, count, own);
        return { sums: own.sums, tilt: own.tilt };
      };
      const best = this.bestSets[member];
      const ofBest =
        best < 0
          ? addedBy(block.planned, 0, block.plannedCount)
          : addedBy(this.sets.items, best + 1, this.sets.items[best]);
      // Of sets that do the same to the group's rows, only the best matters.
      const seen = [ofBest.sums];
      for (const place of Array.from({ length: sets.count }, (_, at) => at).sort(
        (one, other) => sets.values[other] - sets.values[one],
      )) {
        const loss = sets.value - sets.values[place];
        if (loss >= most) break;
        const { sums, tilt } = addedBy(sets.offers, place * sets.stride, sets.sizes[place]);
        if (seen.some((other) => other.every((sum, at) => sum === sums[at]))) continue;
        seen.push(sums);
        this.alternatives.push({
          member,
          loss,
          set: this.keep(place),
          added: sums.map((sum, at) => sum - ofBest.sums[at]),
          tilt: tilt - ofBest.tilt,
        });
      }
    }
    if (this.alternatives.length <= GROUPS.mostAlternatives) return covered;
    const dropped = this.alternatives
      .sort((one, other) => one.loss - other.loss)
      .splice(GROUPS.mostAlternatives);
    return Math.min(covered, dropped[0].loss);
  }

  /** Copies one of the search's sets, and gives where. */
  private keep(place: number): number {
    const offers = this.block.search.sets.offersOf(place);
    const at = this.sets.extend(1 + offers.length);
    this.sets.items[at] = offers.length;
    this.sets.items.set(offers, at + 1);
    return at;
  }
}
