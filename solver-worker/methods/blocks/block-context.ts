import { formulate, type Formulation } from '../../formulation/formulation';
import type { Instance } from '../../model/instance';
import type { Plan } from '../../model/plan';
import { SearchContext } from '../branch-and-price/search-context';
import type { Highs } from '../highs/runtime';
import type { SolveOptions } from '../method';
import type { Progress } from '../progress';
import { Assignment } from './assignment';
import { LinkingLimits } from './linking-limits';
import type { Census } from './packing/census';
import { coefficientsOf } from './packing/coefficients';
import type { Packing } from './packing/open-block';
import { dealBlocks, type Shard } from './packing/shard';
import { toSensitivities } from './prices/rule-prices';
import type { BlockTeam } from './tasks';

/** What every stage of the block pricer works with. */
export class BlockContext {
  constructor(
    readonly search: SearchContext,
    readonly formulation: Formulation,
    readonly packing: Packing,
    readonly limits: LinkingLimits,
    readonly team: BlockTeam,
  ) {}

  /** Adds up a plan of the instance, at these open products. */
  adopt({ offers }: Plan, open: Uint8Array): Assignment {
    const { packing } = this;
    const plan = new Assignment(this.limits, open, offers.length);
    plan.offers.set(offers);
    for (const part of this.team.run(
      'tally',
      { packing, plan: plan.offers },
      packing.shards.length,
    ))
      plan.addChanges(part);
    this.search.charge(2 * offers.length);
    return plan;
  }

  /**
   * Hands a plan to the checker if it would be the incumbent, or if there is none: the nearest miss
   * then says what stands in the way. Its prices go with it, so that a stopped run has them too.
   */
  submit(plan: Plan & { readonly objective: number }, prices?: Float64Array): void {
    const { progress } = this.search;
    const before = progress.findings.objective;
    if (before > -Infinity && !(plan.objective > before + 1e-12 * Math.abs(before))) return;
    this.search.charge(5 * plan.offers.length);
    const objective = progress.submit(plan);
    if (prices && objective !== null && objective > before)
      progress.price(toSensitivities(this.formulation, prices));
  }
}

export function packCampaign(
  instance: Instance,
  options: SolveOptions,
  progress: Progress,
  team: BlockTeam,
  highs: Highs,
): BlockContext {
  const formulation = formulate(instance, { carriesTotals: true });
  const blocks = dealBlocks(formulation, options.seed);
  const packed = team.run('pack', { formulation, blocks, withCensus: true }, blocks.length + 1);
  const [census, ...shards] = packed as [Census, ...Shard[]];
  const coefficients = coefficientsOf(formulation);
  const blockPenalties = shards.reduce((total, { mostPenalties }) => total + mostPenalties, 0);
  const limits = new LinkingLimits(formulation, coefficients, census, blockPenalties);
  const packing = { shards, coefficients, rows: limits.facts };
  return new BlockContext(
    new SearchContext(limits.objectiveFacts, options, progress, highs),
    formulation,
    packing,
    limits,
    team,
  );
}
