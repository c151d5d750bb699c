// The default method for campaigns with business rules. See docs/method.md.
import { formulate, type Formulation } from '../../formulation/formulation';
import type { Instance } from '../../model/instance';
import { firstOfferOf, forEachOffer } from '../../model/offers';
import type { Plan } from '../../model/plan';
import { limitScope } from '../../model/scope';
import type { Solution } from '../../model/solution';
import { highsRuntime } from '../highs/runtime';
import type { SolveOptions } from '../method';
import { solveMilp } from '../milp/milp';
import type { Progress } from '../progress';
import type { Context } from './context';
import { Ledger } from './ledger';
import { coldStart, price, startNear, type Start } from './pricing';
import { freeProducts, ProductSearch } from './product-search';
import { fromSensitivities, toSensitivities } from './rule-prices';
import type { SetSolver } from './set-solver';
import { dealBlocks, narrowRows } from './sharding';
import { Stopped, Team } from './team';

/** When the whole MILP is the better tool. Tests set these aside, to try the rest on tiny campaigns. */
export interface Tuning {
  /** With no more offers, prices say little, and HiGHS is quick. */
  readonly mostOffersForMilp: number;
  /** With no more offers, HiGHS takes over where the search gives up. */
  readonly mostOffersToFallBack: number;
  readonly groupsAlwaysPriced?: number;
}

const USUAL_TUNING: Tuning = { mostOffersForMilp: 200, mostOffersToFallBack: 5000 };
/** A client's search recurses once for each offer that it takes, and its memory grows as their square. */
const MOST_OFFERS_OF_A_CLIENT = 3000;
const OFFERS_PER_THREAD = 60_000;
const SHARD_BYTES_PER_OFFER = 50;
/** As a share of each price. */
const WARM_ERROR = 0.1;
const REPORTED_ACCURACY = 1e-5;

export async function solveByColumnGeneration(
  instance: Instance,
  options: SolveOptions,
  progress: Progress,
  tuning = USUAL_TUNING,
): Promise<Solution> {
  const offers = instance.eligible.length;
  if (mostOffersOfAClient(instance) > MOST_OFFERS_OF_A_CLIENT)
    return solveMilp(instance, options, progress);
  const threads = Math.max(1, Math.min(options.threads, Math.floor(offers / OFFERS_PER_THREAD)));
  const highs = await highsRuntime();
  const team = new Team(threads, offers * SHARD_BYTES_PER_OFFER, () => progress.shouldStop());
  const solveWhole = () =>
    solveMilp(instance, { ...options, startingPlan: progress.findings.plan }, progress);
  try {
    const formulation = formulate(instance, tuning.groupsAlwaysPriced);
    const narrow = narrowRows(formulation, (rule) => isGroupedByClients(formulation, rule));
    team.pack('all', formulation, dealBlocks(formulation, narrow, options.seed));
    const ledger = new Ledger(formulation, team.shards);
    const context = { formulation, ledger, team, highs, progress, narrow, gap: options.gap };

    let sets: SetSolver[] = [];
    if (offers <= tuning.mostOffersForMilp) {
      await solveWhole();
    } else {
      const { startingPlan } = options;
      const firstSet =
        startingPlan?.offers.length === offers ? openProducts(instance, startingPlan) : undefined;
      const search = new ProductSearch(context, firstStart(context, options), firstSet);
      sets = search.sets;
      if (search.run(offers <= tuning.mostOffersToFallBack) === 'gave-up') await solveWhole();
    }
    reportPrices(context, sets);
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
  } finally {
    await team.dismiss();
  }
  return progress.conclude();
}

function mostOffersOfAClient(instance: Instance): number {
  let most = 0;
  for (let client = 0; client < instance.clients; client++) {
    most = Math.max(most, firstOfferOf(instance, client + 1) - firstOfferOf(instance, client));
  }
  return most;
}

function isGroupedByClients({ instance, rules }: Formulation, number: number): boolean {
  const rule = rules[number];
  return (
    rule.kind === 'limit' &&
    limitScope(instance, rule).grouping.attributes.some(({ of }) => of !== 'product')
  );
}

/** Those that the plan offers, or that are forced open. */
function openProducts(instance: Instance, plan: Plan): Uint8Array {
  const open = Uint8Array.from(instance.forced, (forcing) => +(forcing === 'open'));
  forEachOffer(instance, plan.offers, (_, __, product) => (open[product] = 1));
  return open;
}

function firstStart(context: Context, { startingPrices }: SolveOptions): Start {
  if (!startingPrices) return coldStart(context);
  return startNear(
    context,
    fromSensitivities(context.formulation, startingPrices),
    () => WARM_ERROR,
  );
}

/** The prices of the best plan's own set of products. */
function reportPrices(context: Context, sets: readonly SetSolver[]): void {
  const { formulation, progress, ledger } = context;
  const { instance } = formulation;
  const { plan } = progress.findings;
  if (!plan || context.gap === Infinity) return;
  const free = freeProducts(context);
  const used = free.includes(1) ? openProducts(instance, plan) : free;
  // A product that costs nothing to open could be offered, even if the plan does not.
  const open = used.map((isOpen, j) => (free[j] ? isOpen : +(instance.forced[j] !== 'closed')));
  const own = sets.find(({ pricing }) => pricing.open.every((isOpen, j) => isOpen === open[j]));
  const pricing = own?.isPlanned
    ? own.pricing
    : price(context, open, own?.pricing ?? coldStart(context), {
        share: 1,
        accuracy: REPORTED_ACCURACY,
        hopeless: ledger.floor,
      });
  progress.price(toSensitivities(formulation, pricing.prices));
}
