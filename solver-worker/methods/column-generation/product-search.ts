// Branch and cut over which products to open, best bound first. The tree grows on cuts made from a
// sample, which are only estimates. A leaf is closed by making the few cuts that it rests on again,
// from all the blocks. Without fixed costs, minimums or pairs, there is only one set to solve.
import { Agenda } from '../agenda';
import {
  isSet,
  ProductMaster,
  valueAt,
  withFixed,
  type Cut,
  type Fixings,
  type MasterSolution,
} from '../product-master';
import { BOUND_ROUNDING, provenBy, type Context } from './context';
import { Cuts, type PricedCut } from './cuts';
import { Draft } from './planner';
import { startNear, type Start } from './pricing';
import { SetSolver } from './set-solver';

const MOST_ROOT_ROUNDS = 60;
const MOST_BRANCHES_TRIED = 8;
const MOST_DIVES = 10;
/** A plan this near the bound, as a share of the objective at stake, needs no dive to better it. */
const GOOD_PLAN = 0.03;
const ROOT_GAP = 0.003;
/** A cut need only be as exact as this share of what it takes off the master's bound. */
const CUT_ACCURACY = 0.2;
/** The next three are shares of the objective at stake. */
const FINEST_CUT = 3e-4;
const COARSEST_CUT = 5e-3;
/** An infeasible point is priced this far below the best known, so that its cut reaches others too. */
const HOPELESS_DEPTH = 0.1;
/** Cuts are made a little inside, where they are the strongest of those that are exact at the edge. */
const INSET = 0.003;

/** The masters, with the nodes that wait for each. */
interface Tree {
  readonly master: ProductMaster;
  readonly agenda: Agenda;
}

/** Per product: whether it can go either way, and that makes a difference. */
export function freeProducts({
  formulation: { instance, rows, openingGains },
}: Context): Uint8Array {
  const matters = openingGains.map((gain) => gain !== 0);
  for (const { openings } of rows)
    for (const [product, value] of openings) matters[product] ||= value !== 0;
  return Uint8Array.from(
    instance.forced,
    (forcing, product) => +(forcing === 'free' && matters[product]),
  );
}

export class ProductSearch {
  readonly sets: SetSolver[] = [];
  private readonly draft: Draft;
  private readonly free: Uint8Array;
  private readonly root: Fixings;
  private cuts!: Cuts;
  /** Every bound on this agenda is valid. */
  private readonly agenda = new Agenda();
  private proof!: Tree;
  private estimate!: Tree;
  private readonly remade = new Set<Cut>();
  private readonly cutSets = new Set<string>();
  private atStake = 0;
  /** In passes, not seconds, so that a run repeats exactly. */
  private nextDive = 0;
  private offset: Cut | null = null;
  /** The highest estimate of a point that seemed feasible. */
  private bestEstimate = -Infinity;

  constructor(
    private readonly context: Context,
    private readonly start: Start,
    private readonly firstSet?: Uint8Array,
  ) {
    const { forced } = context.formulation.instance;
    const free = (this.free = freeProducts(context));
    const upper = Float64Array.from(forced, (forcing) => +(forcing !== 'closed'));
    this.root = { lower: upper.map((most, product) => (free[product] ? 0 : most)), upper };
    this.draft = new Draft(context);
  }

  /** Gives up where prices mislead about set after set. */
  run(mostSetsPlanned: number): 'ended' | 'gave-up' {
    const { context, agenda } = this;
    if (this.free.includes(1)) this.plant();
    else this.solveSet(this.root.upper, this.start);
    for (this.publish(); !context.progress.shouldStop(); this.publish()) {
      const proven = provenBy(context);
      const { guesses } = this;
      if (proven === Infinity || (agenda.openBound <= proven && !guesses)) break;
      if (this.sets.filter(({ isPlanned }) => isPlanned).length > mostSetsPlanned) return 'gave-up';
      (guesses && (guesses.openBound > agenda.openBound || agenda.openBound <= proven)
        ? guesses
        : agenda
      ).runNext();
    }
    return 'ended';
  }

  /** The nodes that have only estimates, if there are any. */
  private get guesses(): Agenda | null {
    return this.estimate !== this.proof && this.estimate.agenda.size > 0
      ? this.estimate.agenda
      : null;
  }

  /** `running` bounds the task under way. */
  private publish(running = -Infinity): void {
    const { progress, ledger } = this.context;
    let bound = Math.max(this.agenda.bound, running);
    if (this.guesses)
      bound = Math.max(bound, this.proof.master.solve(this.root)?.bound ?? -Infinity);
    progress.tighten(
      Math.max(bound <= ledger.floor ? -Infinity : bound, progress.findings.objective),
      BOUND_ROUNDING * ledger.typicalGain,
    );
  }

  /** Starts both masters with a cut from the middle, tightens the root, and plans a first set. */
  private plant(): void {
    const { context, root } = this;
    const cuts = (this.cuts = new Cuts(context, Uint8Array.from(root.upper)));
    const { ledger } = context;
    this.atStake =
      ledger.potentials.reduce(
        (total, potential) => total + Math.abs(potential),
        ledger.typicalGain,
      ) / 10;
    const middle = this.lowestCut(
      root.upper.map((most, product) => (this.free[product] ? 0.5 : most)),
      Infinity,
      null,
    );
    const reach = middle.terms.reduce((total, term) => total + Math.max(term, 0), middle.constant);
    this.atStake = Math.max(Math.min(Math.abs(reach), 10 * this.atStake), ledger.typicalGain);

    this.proof = this.newTree(this.agenda);
    this.estimate = cuts.isSampled ? this.newTree(new Agenda()) : this.proof;
    this.addCut(this.proof, middle);
    const made = this.tightenRoot(middle);
    if (cuts.isSampled) this.correctEstimates(made);
    this.estimate.agenda.add(Infinity, () => this.explore(this.estimate, root, true));
    const { firstSet } = this;
    if (!firstSet) return this.planSomeSet(root);
    this.takeSet(
      root.lower.map((least, j) => (this.free[j] ? firstSet[j] : least)),
      this.start.prices,
    )?.sketch();
  }

  /** Dives to a set that the sample finds feasible and plans it, so that a stop has something to keep. */
  private planSomeSet(fixings: Fixings): void {
    for (let dive = 0; dive < MOST_DIVES; dive++) {
      const solution = this.dive(fixings);
      if (!solution || solution.bound <= provenBy(this.context)) break;
      const cut = this.lowestCut(
        this.inset(solution.weights),
        solution.bound,
        mixedPrices(solution),
      );
      this.estimate.master.addCut(cut);
      if (!cut.isFeasible) continue;
      this.takeSet(solution.weights, cut.prices)?.sketch();
      break;
    }
    this.nextDive = 2 * this.cuts.passes;
  }

  /** Cuts halfway between the best point so far and the master's, which stops it from zigzagging. Gives the best point's cut first. */
  private tightenRoot(first: PricedCut): PricedCut[] {
    const { master } = this.estimate;
    const made: PricedCut[] = [first];
    const best = () =>
      made.reduce((one, other) =>
        master.boundAt(other.weights) > master.boundAt(one.weights) ? other : one,
      );
    for (let round = 0; round < MOST_ROOT_ROUNDS; round++) {
      const [inner, outer] = [best(), master.solve(this.root)];
      const value = master.boundAt(inner.weights);
      if (!outer || outer.bound - value < ROOT_GAP * this.atStake) break;
      const halfway = inner.weights.map((weight, product) => (weight + outer.weights[product]) / 2);
      made.push(this.lowestCut(halfway, (value + outer.bound) / 2, inner.prices));
      master.addCut(made[made.length - 1]);
    }
    return [...new Set([best(), ...made])];
  }

  private newTree(agenda: Agenda): Tree {
    const { formulation, ledger } = this.context;
    const master = new ProductMaster(this.free.length, this.atStake);
    formulation.rows.forEach(({ openings, limit, shortfall }, row) => {
      if (shortfall >= 0 || !ledger.isAboutOpenings(row)) return;
      const terms = new Float64Array(this.free.length);
      for (const [product, value] of openings) terms[product] -= value;
      master.addRule(limit, terms);
    });
    return { agenda, master };
  }

  /** The sample errs much alike at all points near the best, so that error is taken off every estimate. */
  private correctEstimates(made: readonly PricedCut[]): void {
    const whole = this.remake(made[0]);
    this.offset = {
      constant: whole.constant - made[0].constant,
      terms: whole.terms.map((term, j) => term - made[0].terms[j]),
    };
    this.estimate = this.newTree(new Agenda());
    this.addWholeCut(whole);
    for (const cut of made.slice(1)) this.estimate.master.addCut(this.corrected(cut));
  }

  private corrected<Sampled extends Cut>(cut: Sampled): Sampled {
    const { offset } = this;
    if (!offset) return cut;
    return {
      ...cut,
      constant: cut.constant + offset.constant,
      terms: cut.terms.map((term, j) => term + offset.terms[j]),
    };
  }

  /** Rounds the master's solution to a set, one product at a time. */
  private dive(start: Fixings): MasterSolution | null {
    const { master } = this.estimate;
    let fixings = start;
    let solution = master.solve(fixings);
    while (solution && !isSet(solution.weights)) {
      const parts = solution.weights.map((weight) => weight % 1);
      const options = [1, 0].map((weight) =>
        withFixed(fixings, parts.indexOf(Math.max(...parts)), weight),
      );
      const [opened, closed] = options.map((option) => master.solve(option));
      [fixings, solution] =
        opened && (!closed || opened.bound >= closed.bound)
          ? [options[0], opened]
          : [options[1], closed];
    }
    return solution;
  }

  private explore(tree: Tree, fixings: Fixings, needsCut: boolean): void {
    const solution = tree.master.solve(fixings);
    if (!solution) return;
    const { bound, weights } = solution;
    const revisit = (cut: boolean) =>
      tree.agenda.add(bound, () => this.explore(tree, fixings, cut));
    const isBeaten = bound <= provenBy(this.context);
    const key = `${+(tree === this.proof)} ${weights.join('')}`;
    if (isBeaten && tree !== this.proof) {
      this.prove(fixings, solution);
    } else if (isBeaten || bound < tree.agenda.openBound) {
      // Newer cuts have lowered it, so it waits its turn again.
      revisit(needsCut);
    } else if (isSet(weights) ? !this.cutSets.has(key) : needsCut) {
      this.cutSets.add(key);
      revisit(isSet(weights) && needsCut);
      this.addCut(tree, this.lowestCut(this.inset(weights), bound, mixedPrices(solution)));
    } else if (isSet(weights)) {
      revisit(needsCut);
      this.takeSet(weights, mixedPrices(solution) ?? this.start.prices);
    } else {
      const hasPlan = this.context.progress.findings.objective >= bound - GOOD_PLAN * this.atStake;
      if (!hasPlan && this.cuts.passes >= this.nextDive) this.planSomeSet(fixings);
      const product = this.branchingProduct(tree.master, fixings, solution);
      for (const weight of [0, 1])
        tree.agenda.add(bound, () => this.explore(tree, withFixed(fixings, product, weight), true));
    }
  }

  /** Strong branching: solving the master is cheap beside making a cut. */
  private branchingProduct(
    master: ProductMaster,
    fixings: Fixings,
    { bound, weights }: MasterSolution,
  ): number {
    const doubt = (product: number) => Math.min(weights[product], 1 - weights[product]);
    const tried = [...weights.keys()]
      .filter((product) => doubt(product) > 0)
      .sort((one, other) => doubt(other) - doubt(one))
      .slice(0, MOST_BRANCHES_TRIED);
    const scores = tried.map((product) =>
      [0, 1].reduce(
        (score, weight) => {
          const drop =
            bound - (master.solve(withFixed(fixings, product, weight))?.bound ?? -Infinity);
          return score * Math.min(Math.max(drop / this.atStake, 1e-5), 1);
        },
        doubt(product) ** 0.1,
      ),
    );
    return tried[Math.max(scores.indexOf(Math.max(...scores)), 0)];
  }

  /** Hands a leaf of estimates to the proof, with as few of its cuts remade as close it. */
  private prove(fixings: Fixings, { support }: MasterSolution): void {
    const { proof } = this;
    let solution = proof.master.solve(fixings);
    for (const { cut } of support.filter(({ cut }) => !this.remade.has(cut))) {
      if (!solution || solution.bound <= provenBy(this.context)) break;
      this.remake(cut as PricedCut);
      solution = proof.master.solve(fixings);
    }
    if (solution) proof.agenda.add(solution.bound, () => this.explore(proof, fixings, true));
  }

  private takeSet(weights: Float64Array, prices: Float64Array): SetSolver | null {
    const { cuts, context } = this;
    const set = this.solveSet(
      weights,
      startNear(context, prices, () => 0.15),
    );
    const { pricing } = set;
    this.forEachMaster((master) => {
      master.exclude(weights);
      if (pricing.deadlock)
        master.addRule(
          -1,
          weights.map((weight, j) => +(weight === 0 && Boolean(pricing.deadlock?.includes(j)))),
        );
    });
    if (pricing.deadlock) return null;
    if (pricing.converged) cuts.learn(pricing.prices);
    const kept = prices.map((each, row) =>
      context.ledger.isLive(row, pricing.open) ? pricing.prices[row] : each,
    );
    this.addWholeCut(cuts.at(this.inset(weights), context.ledger.capAtPenalties(kept), 'all'));
    return set;
  }

  private solveSet(weights: Float64Array, start: Start): SetSolver {
    const isAlone = !this.free.includes(1);
    const set = new SetSolver(
      this.context,
      this.draft,
      Uint8Array.from(weights),
      start,
      isAlone ? null : this.hopeless,
      (bound) => isAlone && this.publish(bound),
    );
    const advance = () => {
      set.advance();
      if (set.exhausted) this.agenda.close(set.bound);
      else this.agenda.add(set.bound, advance);
    };
    this.agenda.add(set.bound, advance);
    this.sets.push(set);
    return set;
  }

  /** A point that falls below this is not worth pricing further for now. */
  private get hopeless(): number {
    const depth = HOPELESS_DEPTH * this.atStake;
    return Math.max(provenBy(this.context), this.bestEstimate - depth) - depth;
  }

  private lowestCut(weights: Float64Array, hoped: number, from: Float64Array | null) {
    const { atStake } = this;
    const offset = this.offset ? valueAt(this.offset, weights) : 0;
    const tolerance = (bound: number) =>
      Math.min(
        Math.max(CUT_ACCURACY * (hoped - offset - bound), FINEST_CUT * atStake),
        COARSEST_CUT * atStake,
      );
    const cut = this.corrected(
      this.cuts.lowestAt(weights, from, tolerance, this.hopeless - offset),
    );
    this.bestEstimate = Math.max(this.bestEstimate, Math.min(valueAt(cut, weights), hoped));
    return cut;
  }

  /** Takes a cut made from the sample. */
  private addCut(tree: Tree, cut: PricedCut): void {
    this.estimate.master.addCut(cut);
    if (tree !== this.estimate) this.remake(cut);
  }

  private remake(cut: PricedCut): PricedCut {
    const whole = this.cuts.at(cut.weights, cut.prices, 'all');
    this.remade.add(cut);
    this.addWholeCut(whole);
    return whole;
  }

  /** The truth also corrects the estimates, where the sample was too hopeful. */
  private addWholeCut(whole: PricedCut): void {
    this.forEachMaster((master) => master.addCut(whole));
    this.remade.add(whole);
  }

  private inset(weights: Float64Array): Float64Array {
    return weights.map((weight, product) =>
      this.free[product] ? Math.min(Math.max(weight, INSET), 1 - INSET) : weight,
    );
  }

  private forEachMaster(change: (master: ProductMaster) => void): void {
    for (const { master } of new Set([this.proof, this.estimate])) change(master);
  }
}

/** The prices of the cuts that a bound rests on, mixed as they are. The cut at those is no weaker. */
function mixedPrices({ support }: MasterSolution): Float64Array | null {
  const total = support.reduce((sum, { weight }) => sum + weight, 0);
  const pricesOf = (cut: Cut) => (cut as PricedCut).prices;
  if (!(total > 0)) return null;
  return pricesOf(support[0].cut).map(
    (_, row) =>
      support.reduce((sum, { cut, weight }) => sum + weight * pricesOf(cut)[row], 0) / total,
  );
}
