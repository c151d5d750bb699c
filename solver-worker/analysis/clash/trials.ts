// Solves variants of a campaign against one clock.
import { numberAttribute } from '../../model/attribute';
import type { Instance } from '../../model/instance';
import type { Plan } from '../../model/plan';
import type { Solution } from '../../model/solution';

/** Gives null when it ends with neither a plan nor a proof that there is none. */
export type Solver = (
  instance: Instance,
  options: { readonly timeLimit: number; readonly gap?: number },
) => Promise<Solution | null>;

export type Outcome =
  /** `isNearest` says that no plan pays less in penalties. */
  | { readonly verdict: 'possible'; readonly plan: Plan; readonly isNearest: boolean }
  | { readonly verdict: 'impossible' | 'unknown' };

const NO_GOAL = 'Nothing to gain';
/** One hard trial leaves time for the others. */
const MOST_TIME_PER_TRIAL = 0.4;

export class Trials {
  private readonly startedAt = performance.now();
  private share = 1;

  constructor(
    private readonly solver: Solver,
    private readonly timeLimit: number,
    private readonly stopRequested: () => boolean,
    /** Hears the share of the time that has passed, as each trial starts. */
    private readonly report: (share: number) => void = () => {},
  ) {}

  /** From here on, trials end once this share of the whole time has passed. */
  allow(share: number): void {
    this.share = share;
  }

  get isOver(): boolean {
    return this.secondsLeft <= 0 || this.stopRequested();
  }

  anyPlan(instance: Instance): Promise<Outcome> {
    return this.run(instance, { gap: Infinity });
  }

  /** The plan that misses the soft rules by least. */
  nearestPlan(instance: Instance): Promise<Outcome> {
    return this.run(instance, {});
  }

  private get secondsLeft(): number {
    return this.share * this.timeLimit - (performance.now() - this.startedAt) / 1000;
  }

  private async run(instance: Instance, options: { gap?: number }): Promise<Outcome> {
    if (this.isOver) return { verdict: 'unknown' };
    this.report(this.share - this.secondsLeft / this.timeLimit);
    const zeros = numberAttribute(NO_GOAL, 'product', new Float64Array(instance.products));
    const solution = await this.solver(
      { ...instance, attributes: [...instance.attributes, zeros], goal: NO_GOAL },
      { ...options, timeLimit: Math.min(this.secondsLeft, MOST_TIME_PER_TRIAL * this.timeLimit) },
    );
    if (!solution?.plan) return { verdict: solution ? 'impossible' : 'unknown' };
    return { verdict: 'possible', plan: solution.plan, isNearest: solution.status === 'optimal' };
  }
}
