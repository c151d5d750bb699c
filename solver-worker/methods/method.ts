import { availableParallelism } from 'node:os';
import type { Instance } from '../model/instance';
import type { Sensitivities, Solution } from '../model/solution';
import type { Progress, ProgressOptions } from './progress';

export interface SolveOptions extends ProgressOptions {
  readonly seed: number;
  readonly threads: number;
  /** Of an earlier run on much the same campaign. They save time, and prove nothing. */
  readonly startingPrices: Sensitivities | null;
}

export const DEFAULT_OPTIONS: SolveOptions = {
  timeLimit: null,
  gap: 0.0001,
  seed: 1,
  threads: availableParallelism(),
  startingPlan: null,
  startingPrices: null,
};

/**
 * Every method's signature. It hands each plan and bound to `progress` as soon as it has them,
 * polls `progress.shouldStop()`, and ends with `progress.conclude()`.
 */
export type Method<Campaign extends Instance = Instance> = (
  instance: Campaign,
  options: SolveOptions,
  progress: Progress,
) => Promise<Solution>;
