// The smallest changes that give an impossible campaign a plan. The nearest plan, found with the
// clashing limits made soft, says how far each must move.
import { checkPlan } from '../../model/checker';
import type { Instance } from '../../model/instance';
import { emptyPlan, type Plan } from '../../model/plan';
import { applyChanges } from '../../model/scenario';
import { limitScope } from '../../model/scope';
import { capitalised, listed } from '../words';
import type { Mend } from './clash';
import { brokenIn, restated, under, type Constraint } from './constraints';
import { breachOf, changeFor, easingWords, movedTo, sizeOf, type Easing } from './easing';
import { mendedScenario } from './mended-scenario';
import type { Trials } from './trials';

/** Every clashing rule is weighed, but a reader chooses among a few at most. */
const MOST_ALTERNATIVES = 6;
/** Bisection ends this near to the least move, as a share of it. */
const PRECISION = 0.01;

interface Found {
  readonly mend: Mend;
  readonly size: number;
}

export class MendSearch {
  /** The groups of each limit that its nearest plan misses. */
  readonly groupsMissed = new Map<Constraint, readonly number[]>();
  /** Those whose lifting alone is proven to give the campaign a plan, and to leave it without. */
  readonly enough = new Set<Constraint>();
  readonly notEnough = new Set<Constraint>();
  private readonly instance: Instance;
  /** A way out that the time did not allow for might have been the smallest. */
  private wasCutShort = false;

  constructor(
    instance: Instance,
    private readonly all: readonly Constraint[],
    private readonly trials: Trials,
  ) {
    this.instance = under(instance, all);
  }

  /** The smallest comes first. */
  async mendsFor(clashing: readonly Constraint[]): Promise<Mend[]> {
    const { instance, all } = this;
    const unforced = under(
      instance,
      all.filter(({ kind }) => kind !== 'forced-in'),
    );
    const demands = brokenIn(unforced, checkPlan(unforced, emptyPlan(instance)), all);
    const isDemand = (constraint: Constraint) => demands.includes(constraint);
    const candidates = [...clashing.filter(isDemand), ...clashing.filter((it) => !isDemand(it))];

    const found: Found[] = [];
    for (const constraint of candidates) {
      found.push(...(await this.mendBy([constraint])));
    }
    // No one rule is enough where there are several clashes. With every demand eased, none is left.
    const limits = demands.filter(({ kind }) => kind === 'rule');
    for (const eased of [limits, demands]) {
      if (found.length === 0)
        found.push(...(await this.mendBy([...new Set([...clashing, ...eased])])));
    }
    return found
      .sort((a, b) => a.size - b.size)
      .slice(0, MOST_ALTERNATIVES)
      .map(({ mend }) => ({ ...mend, smallest: mend.smallest && !this.wasCutShort }));
  }

  /** None if easing these is not enough, or if the time runs out. */
  private async mendBy(eased: readonly Constraint[]): Promise<Found[]> {
    const { instance, trials } = this;
    this.wasCutShort ||= trials.isOver;
    if (trials.isOver) return [];
    const { campaign, soft } = this.softened(eased);
    const nearest = await trials.nearestPlan(campaign);
    this.wasCutShort ||= nearest.verdict === 'unknown';
    if (nearest.verdict !== 'unknown' && eased.length === 1)
      (nearest.verdict === 'possible' ? this.enough : this.notEnough).add(eased[0]);
    if (nearest.verdict !== 'possible') return [];

    const breaches = this.breachesOf(nearest.plan, campaign, eased);
    const easings = [...breaches.values()].flatMap((breach) => breach.easings);
    const isLeast = nearest.isNearest && easings.length === 1 && soft.get(easings[0].constraint);
    const search = new Tightening(this, trials, easings, nearest.plan);
    if (!search.holds()) return [];
    if (!isLeast) await search.run();

    const needed = [...new Set(search.easings.map(({ constraint }) => constraint))];
    const lifted = needed.filter((constraint) => !soft.has(constraint));
    const latest = this.breachesOf(search.plan, this.easedBy(search.easings), lifted);
    const misses = needed.flatMap((constraint) => {
      const breach = (soft.has(constraint) ? breaches : latest).get(constraint);
      this.groupsMissed.set(constraint, breach?.groups ?? []);
      return breach?.miss ?? [];
    });
    const words = search.easings.map((easing) => easingWords(instance, easing));
    const mend = {
      sentence: `${capitalised(listed(words))}.`,
      changes: search.easings.map(changeFor),
      misses,
      smallest: search.isProven,
    };
    return [{ mend, size: search.easings.reduce((sum, easing) => sum + sizeOf(easing), 0) }];
  }

  easedBy(easings: readonly Easing[]): Instance {
    const { instance } = this;
    return applyChanges(instance, mendedScenario(instance, null, 'Mended', easings.map(changeFor)));
  }

  /**
   * Limits become soft, at a penalty that weighs a miss against the limit, and the rest are lifted.
   * `soft` says of each limit whether its least shortfall is also its least move.
   */
  private softened(eased: readonly Constraint[]) {
    const { instance } = this;
    let campaign = under(
      instance,
      this.all.filter((constraint) => !eased.includes(constraint)),
    );
    const soft = new Map<Constraint, boolean>();
    let unit: number | undefined;
    for (const constraint of eased) {
      const limit = restated(instance, constraint, campaign);
      if (!limit) continue;
      const { rule } = limit;
      const { min, max } = limitScope(limit.campaign, rule);
      const sizes = [min, max].map((it) =>
        typeof it === 'number' ? it : it.find(Number.isFinite),
      );
      const size = (!rule.form && Math.abs(sizes[0] || sizes[1] || 0)) || 1;
      unit ??= size;
      campaign = {
        ...limit.campaign,
        rules: [...campaign.rules, { ...rule, penalty: unit / size }],
      };
      const isOneSum = !rule.form && !rule.per?.length && rule.withinDays === undefined;
      soft.set(constraint, isOneSum || constraint.kind !== 'rule');
    }
    return { campaign, soft };
  }

  private breachesOf(plan: Plan, foundUnder: Instance, constraints: readonly Constraint[]) {
    if (constraints.length === 0) return new Map<Constraint, ReturnType<typeof breachOf>>();
    const instance = { ...this.instance, forced: foundUnder.forced };
    const report = checkPlan(instance, plan);
    return new Map(
      brokenIn(instance, report, constraints).map((constraint) => [
        constraint,
        breachOf(this.instance, constraint, plan, report),
      ]),
    );
  }
}

/** Takes back as much of each easing as leaves the campaign with a plan. */
class Tightening {
  isProven = true;

  constructor(
    private readonly search: Pick<MendSearch, 'easedBy'>,
    private readonly trials: Trials,
    public easings: readonly Easing[],
    public plan: Plan,
  ) {}

  /** Whether the checker passes the plan under the easings. */
  holds(): boolean {
    return (
      this.easings.length > 0 && checkPlan(this.search.easedBy(this.easings), this.plan).feasible
    );
  }

  async run(): Promise<void> {
    for (const easing of [...this.easings].sort((a, b) => sizeOf(b) - sizeOf(a))) {
      const others = this.easings.filter((other) => other !== easing);
      if (others.length > 0) await this.adopt(others);
    }
    for (let at = 0; at < this.easings.length; at++) await this.bisect(at);
  }

  private async bisect(at: number): Promise<void> {
    const { constraint, move } = this.easings[at];
    if (!move) return;
    const sign = move.side === 'max' ? 1 : -1;
    let [tooLittle, enough] = [0, Math.abs(move.to - move.from)];
    while (enough - tooLittle > PRECISION * enough) {
      // The plan may have asked for far more than is needed, so large steps come first.
      const least = Math.max(tooLittle, move.step, PRECISION * Math.min(move.scale, enough));
      const amount = enough > 4 * least ? Math.sqrt(least * enough) : (tooLittle + enough) / 2;
      const inward = { ...move, side: move.side === 'max' ? 'min' : 'max' } as const;
      const tries = [move, inward].map((way) => movedTo(way, move.from + sign * amount).to);
      const amountOf = (to: number) => sign * (to - move.from);
      const to = tries.find((each) => amountOf(each) > tooLittle && amountOf(each) < enough);
      if (to === undefined) return;
      const easing = { constraint, move: { ...move, to } };
      if (await this.adopt(this.easings.map((old, index) => (index === at ? easing : old)))) {
        enough = amountOf(to);
      } else {
        tooLittle = amountOf(to);
      }
    }
  }

  private async adopt(easings: readonly Easing[]): Promise<boolean> {
    const outcome = this.trials.isOver
      ? ({ verdict: 'unknown' } as const)
      : await this.trials.anyPlan(this.search.easedBy(easings));
    if (outcome.verdict === 'unknown') this.isProven = false;
    if (outcome.verdict !== 'possible') return false;
    [this.easings, this.plan] = [easings, outcome.plan];
    return true;
  }
}
