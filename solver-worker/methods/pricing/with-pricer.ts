import type { GridInstance } from '../../model/instance';
import type { SolveOptions } from '../method';
import type { MoneyUnit } from '../money-unit';
import type { Progress } from '../progress';
import { ClientPass } from './client-pass';
import { PassTeam } from './pass-team';
import { Pricer } from './pricer';
import { filledProblem, layOutProblem, type Product } from './problem';

export interface PricerSetup {
  readonly instance: GridInstance;
  readonly products: readonly Product[];
  readonly unit: MoneyUnit;
  readonly options: SolveOptions;
  readonly progress: Progress;
}

/** Lends a pricer and its threads. `use` is synchronous, as it holds this thread's kernel memory. */
export async function withPricer<Result>(
  { instance, products, unit, options, progress }: PricerSetup,
  use: (pricer: Pricer) => Result,
): Promise<Result> {
  const empty = layOutProblem(instance, products, unit, options.seed);
  const team = new PassTeam(empty, options.threads);
  try {
    team.copyClients();
    const pass = new ClientPass(filledProblem(empty, instance), options.threads, team);
    return use(new Pricer(pass, () => progress.shouldStop()));
  } finally {
    await team.dismiss();
  }
}
