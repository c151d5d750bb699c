import { checkPlan } from '../model/checker';
import type { Instance } from '../model/instance';
import { copyPlan, emptyPlan, type Plan } from '../model/plan';
import type { Sensitivities, Solution } from '../model/solution';
import { concludeFrom, NOTHING_YET, type Findings } from './findings';

export interface ProgressOptions {
  /** Seconds, or null for no limit. */
  readonly timeLimit: number | null;
  /** The relative gap that counts as proven. 0 asks for a true proof. */
  readonly gap: number;
  /** Ignored if it breaks a rule. */
  readonly startingPlan: Plan | null;
}

export interface ProgressListener {
  readonly onImprovement?: (findings: Findings) => void;
  readonly stopRequested?: () => boolean;
}

const MISSES_NAMED = 5;

/** A running method's clock and its best plan and bound. Only a checked plan gets in. */
export class Progress {
  private best = NOTHING_YET;
  private readonly startedAt = performance.now();

  constructor(
    private readonly instance: Instance,
    private readonly options: ProgressOptions,
    private readonly listener: ProgressListener = {},
  ) {
    // The first report starts a host's clock, so it brings the empty plan where that is one.
    this.submit(emptyPlan(instance));
    if (options.startingPlan?.offers.length === instance.eligible.length)
      this.submit(options.startingPlan);
  }

  get findings(): Findings {
    return this.best;
  }

  get seconds(): number {
    return (performance.now() - this.startedAt) / 1000;
  }

  /** Infinite without a time limit. */
  get secondsLeft(): number {
    return (this.options.timeLimit ?? Infinity) - this.seconds;
  }

  /** Whether the bound puts the best plan within the gap, or says that there is none. */
  get isProven(): boolean {
    const { plan, bound } = this.best;
    return plan ? this.conclude().status === 'optimal' : bound === -Infinity;
  }

  shouldStop(): boolean {
    return this.secondsLeft <= 0 || (this.listener.stopRequested?.() ?? false);
  }

  /** Keeps a copy if the plan is the best so far. Gives its objective, or null if it breaks a rule. */
  submit(plan: Plan): number | null {
    const { feasible, profit, objective, violations, violationCount } = checkPlan(
      this.instance,
      plan,
    );
    if (!feasible) {
      if (!this.best.plan && violationCount <= (this.best.nearestMiss?.count ?? Infinity)) {
        const messages = violations.slice(0, MISSES_NAMED).map(({ message }) => message);
        this.improve({ nearestMiss: { count: violationCount, messages } });
      }
      return null;
    }
    if (objective > this.best.objective) this.improve({ plan: copyPlan(plan), profit, objective });
    return objective;
  }

  /** Records something that the method has tried, for the message of a run that ends with no plan. */
  noteAttempt(words: string): void {
    const { plan, attempts = [] } = this.best;
    if (!plan && !attempts.includes(words)) this.improve({ attempts: [...attempts, words] });
  }

  /** Attaches prices to the best plan. */
  price(sensitivities: Sensitivities): void {
    this.improve({ sensitivities });
  }

  /** Records that no plan has a higher objective. `-Infinity` says that there is no plan at all. */
  tighten(bound: number, rounding = 0): void {
    // Beside an objective of 0, the least noise in a bound would be a gap of 100%.
    if (Math.abs(bound - this.best.objective) <= rounding) bound = this.best.objective;
    if (bound < this.best.bound) this.improve({ bound });
  }

  conclude(): Solution {
    return concludeFrom(this.best, this.options.gap);
  }

  private improve(change: Partial<Findings>): void {
    this.best = { ...this.best, ...change };
    this.listener.onImprovement?.(this.best);
  }
}
