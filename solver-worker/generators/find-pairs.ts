import { solve } from '../methods/solve';
import { DEFAULT_METHOD } from '../methods/names';
import { CancelledError, UserError } from '../model/errors';
import type { Instance } from '../model/instance';
import type { Plan } from '../model/plan';
import type { Watch } from '../model/watch';
import {
  euclideanPairs,
  pairsFromPlan,
  usualPairCount,
  type PairRule,
  type ScoredPair,
} from './pair-rules';

export const DEFAULT_PAIR_SECONDS = 60;

export interface PairOptions {
  readonly count?: number;
  /** For finding the best plan, in seconds. */
  readonly timeLimit?: number;
  /** Stands in for the best plan. */
  readonly plan?: Plan;
}

/** Finds an instance's pairs by any rule. It solves at most once, and only if a rule needs it. */
export class PairFinder {
  /** True once the time limit has cut a solve short, so that a better plan may exist. */
  unproven = false;
  private plan: Plan | undefined;

  constructor(
    private readonly instance: Instance,
    private readonly options: PairOptions = {},
  ) {
    this.plan = options.plan;
  }

  async find(rule: PairRule, watch?: Watch): Promise<ScoredPair[]> {
    const { instance } = this;
    const count = this.options.count ?? usualPairCount(instance.products);
    if (rule === 'euclidean') return euclideanPairs(instance, count, watch);
    this.plan ??= await this.bestPlanWithoutPairs(watch);
    return pairsFromPlan(instance, this.plan, rule, count);
  }

  private async bestPlanWithoutPairs({ stopRequested }: Watch = {}): Promise<Plan> {
    const { plan, status } = await solve(
      { ...this.instance, pairs: [] },
      DEFAULT_METHOD,
      { timeLimit: this.options.timeLimit ?? DEFAULT_PAIR_SECONDS },
      { stopRequested },
    );
    if (stopRequested?.()) throw new CancelledError();
    if (!plan) throw new UserError('The campaign has no feasible plan to take the pairs from.');
    this.unproven = status !== 'optimal';
    return plan;
  }
}
