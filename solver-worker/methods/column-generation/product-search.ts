// Branch and cut over which products to open, best bound first. The tree grows on estimates, and
// the proof then takes as few of their cuts as it needs. Without fixed costs, minimums or pairs,
// there is only one set to solve.
import { Agenda } from '../agenda';
import { isSet, withFixed, type Fixings, type MasterSolution } from '../product-master';
import { BOUND_ROUNDING, provenBy, type Context } from './context';
import { Draft } from './draft';
import { Masters, mixedPrices } from './masters';
import type { Start } from './pricing';
import { Proof } from './proof';
import { SetSolver } from './set-solver';

const MOST_BRANCHES_TRIED = 8;
const MOST_DIVES = 10;
/** A plan this near the bound, as a share of the objective at stake, needs no dive to better it. */
const GOOD_PLAN = 0.03;
const SMALL_GAP = 0.0005;
const MOST_SETS_BEFORE_GIVING_UP = 8;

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
  private readonly root: Fixings;
  private readonly hasChoice: boolean;
  private masters!: Masters;
  /** Every bound on it is valid. */
  private readonly agenda = new Agenda();
  /** The open nodes: on the agenda, unless their bounds are only estimates. */
  private tree = this.agenda;
  private proof: Proof | null = null;
  /** In passes, not seconds, so that a run repeats exactly. */
  private nextDive = 0;

  constructor(
    private readonly context: Context,
    private readonly start: Start,
    private readonly firstSet?: Uint8Array,
  ) {
    const free = freeProducts(context);
    const upper = Float64Array.from(
      context.formulation.instance.forced,
      (forcing) => +(forcing !== 'closed'),
    );
    this.root = { lower: upper.map((most, product) => (free[product] ? 0 : most)), upper };
    this.hasChoice = free.includes(1);
    this.draft = new Draft(context);
  }

  /** If it may, it gives up where prices mislead about set after set, or blocks are too hard. */
  run(mayGiveUp: boolean): 'ended' | 'gave-up' {
    const { context, agenda, sets } = this;
    if (this.hasChoice) this.plant();
    else this.solveSet(this.root.upper, this.start, false);
    for (this.publish(); !context.progress.shouldStop(); this.publish()) {
      const proven = provenBy(context);
      if (Math.max(agenda.openBound, this.restBound) <= proven) break;
      const planned = sets.filter(({ isPlanned }) => isPlanned);
      if (
        mayGiveUp &&
        (planned.length > MOST_SETS_BEFORE_GIVING_UP || sets.some(({ isLoose }) => isLoose))
      )
        return 'gave-up';
      if (agenda.openBound > proven && this.isAgendasTurn()) agenda.runNext();
      else if (this.tree.openBound > proven) this.tree.runNext();
      else this.proof?.step();
    }
    return 'ended';
  }

  /** On the sets that are not on the agenda. */
  private get restBound(): number {
    return this.proof?.bound ?? -Infinity;
  }

  /** The last hundredths of a set's gap can take long, so the other sets are bounded first. */
  private isAgendasTurn(): boolean {
    const proven = provenBy(this.context);
    const { openBound } = this.agenda;
    if (this.restBound <= proven) return true;
    return (
      openBound >= this.tree.openBound && openBound > proven + SMALL_GAP * this.masters.atStake
    );
  }

  /** `running` bounds the task under way. */
  private publish(running = -Infinity): void {
    const { progress, ledger } = this.context;
    const bound = Math.max(this.agenda.bound, running, this.restBound);
    progress.tighten(
      Math.max(bound <= ledger.floor ? -Infinity : bound, progress.findings.objective),
      BOUND_ROUNDING * ledger.typicalGain,
    );
  }

  private plant(): void {
    const { root, firstSet } = this;
    this.masters = new Masters(this.context, root);
    if (this.masters.cuts.isSampled) {
      this.tree = new Agenda();
      this.proof = new Proof(this.context, this.masters, root, {
        agenda: this.agenda,
        take: (weights, prices) => this.takeSet(weights, prices, false),
        solve: (weights, prices) => this.solveSet(weights, this.masters.cuts.startAt(prices), true),
      });
    }
    this.queue(Infinity, root, true);
    this.publish();
    if (!firstSet) return this.planSomeSet(root);
    const weights = root.lower.map((least, j) => Math.max(least, root.upper[j] * firstSet[j]));
    this.takeSet(weights, this.start.prices, true);
  }

  private queue(bound: number, fixings: Fixings, needsCut: boolean): void {
    this.tree.add(bound, () => this.explore(fixings, needsCut));
  }

  private explore(fixings: Fixings, needsCut: boolean): void {
    const { masters, context } = this;
    const solution = masters.estimate.solve(fixings);
    if (!solution) return;
    const { bound, weights } = solution;
    if (bound <= provenBy(context) || bound < this.tree.openBound) {
      // Newer cuts have lowered it, so it waits its turn again.
      this.queue(bound, fixings, needsCut);
    } else if (isSet(weights) ? masters.isNewSet(weights) : needsCut) {
      this.queue(bound, fixings, isSet(weights) && needsCut);
      masters.cutOff(solution);
    } else if (isSet(weights)) {
      this.queue(bound, fixings, needsCut);
      this.takeSet(weights, mixedPrices(solution) ?? this.start.prices, this.lacksPlanNear(bound));
    } else {
      const product = this.branchingProduct(fixings, solution);
      for (const weight of [0, 1]) this.queue(bound, withFixed(fixings, product, weight), true);
      if (this.lacksPlanNear(bound) && masters.cuts.passes >= this.nextDive)
        this.planSomeSet(fixings);
    }
  }

  private lacksPlanNear(bound: number): boolean {
    return this.context.progress.findings.objective < bound - GOOD_PLAN * this.masters.atStake;
  }

  /** Strong branching: solving the master is cheap beside making a cut. */
  private branchingProduct(fixings: Fixings, { bound, weights }: MasterSolution): number {
    const master = this.masters.estimate;
    const fractionality = (product: number) => Math.min(weights[product], 1 - weights[product]);
    const tried = [...weights.keys()]
      .filter((product) => fractionality(product) > 0)
      .sort((one, other) => fractionality(other) - fractionality(one))
      .slice(0, MOST_BRANCHES_TRIED);
    const scores = tried.map((product) =>
      [0, 1].reduce(
        (score, weight) => {
          const drop =
            bound - (master.solve(withFixed(fixings, product, weight))?.bound ?? -Infinity);
          return score * Math.min(Math.max(drop / this.masters.atStake, 1e-5), 1);
        },
        fractionality(product) ** 0.1,
      ),
    );
    return tried[Math.max(scores.indexOf(Math.max(...scores)), 0)];
  }

  /** Dives to a set that the sample finds feasible and plans it, so that a stop has something to keep. */
  private planSomeSet(fixings: Fixings): void {
    const { masters } = this;
    for (let dive = 0; dive < MOST_DIVES; dive++) {
      const solution = masters.estimate.dive(fixings);
      if (!solution || solution.bound <= provenBy(this.context)) break;
      const { isFeasible, prices } = masters.cutOff(solution);
      // A set that comes back in spite of its cut is one that the sample cannot judge.
      if (masters.isNewSet(solution.weights) && !isFeasible) continue;
      this.takeSet(solution.weights, prices, true);
      break;
    }
    this.nextDive = 2 * masters.cuts.passes;
  }

  /** Takes a set over from the masters, and teaches them what pricing it shows of the others. */
  private takeSet(weights: Float64Array, prices: Float64Array, plansIt: boolean): void {
    const { masters, context } = this;
    const set = this.solveSet(weights, masters.cuts.startAt(prices), !plansIt);
    const { deadlock, converged, open, prices: own } = set.pricing;
    masters.forEach((master) => master.exclude(weights));
    if (deadlock) {
      // A block has no allowed set unless one more of its products opens.
      const terms = weights.map((weight, product) => +(weight === 0 && deadlock.includes(product)));
      return masters.forEach((master) => master.addRule(-1, terms));
    }
    if (plansIt) set.sketch();
    if (converged) masters.cuts.learn(own);
    else if (masters.cuts.isSampled) return;
    const merged = prices.map((each, row) => (context.ledger.isLive(row, open) ? own[row] : each));
    masters.cutAt(weights, context.ledger.capAtPenalties(merged));
  }

  private solveSet(weights: Float64Array, start: Start, isRough: boolean): SetSolver {
    const { context, draft, hasChoice, agenda } = this;
    const hopeless = hasChoice ? this.masters.hopelessForSets : null;
    const onBound = (bound: number) => this.publish(bound);
    const set = new SetSolver(
      context,
      draft,
      Uint8Array.from(weights),
      start,
      { hopeless, isRough },
      onBound,
    );
    const advance = () => {
      set.advance();
      if (set.exhausted) agenda.close(set.bound);
      else agenda.add(set.bound, advance);
    };
    agenda.add(set.bound, advance);
    this.sets.push(set);
    return set;
  }
}
