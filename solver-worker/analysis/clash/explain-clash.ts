// Explains a campaign that is proven to have no plan: which rules clash, where, and what mends it.
import { productLabel, type Instance } from '../../model/instance';
import { offerCount } from '../../model/offers';
import type { Watch } from '../../model/watch';
import { capitalised, listed } from '../words';
import type { Clash } from './clash';
import { constraintsOf, describe, type Constraint } from './constraints';
import { evidentClashes, takesPartIn } from './evident-clashes';
import { groupsAtFault } from './groups-at-fault';
import { irreducibleSet } from './irreducible-set';
import { MendSearch } from './mends';
import { Trials, type Solver } from './trials';

const LEAST_SECONDS = 60;
const OFFERS_PER_SECOND = 60_000;
/** By when each stage ends, as a share of the time. */
const STAGES = { rules: 0.6, mends: 0.9, groups: 1 };

/** The usual time limit. Most searches end long before it. */
export const secondsForClash = (instance: Instance) =>
  Math.max(LEAST_SECONDS, offerCount(instance) / OFFERS_PER_SECOND);

/** At the time limit, or when asked to stop, it gives what it knows so far. */
export async function explainClash(
  instance: Instance,
  solver: Solver,
  timeLimit = secondsForClash(instance),
  { stopRequested = () => false, onProgress }: Watch = {},
): Promise<Clash> {
  let done = 0;
  const report = (share: number) => onProgress?.((done = Math.max(done, Math.min(share, 1))));
  const trials = new Trials(solver, timeLimit, stopRequested, report);
  const all = constraintsOf(instance);
  const evident = evidentClashes(instance);
  const suspects = evident.length > 0 ? all.filter((it) => takesPartIn(evident[0], it)) : undefined;

  trials.allow(STAGES.rules);
  const { kept, irreducible } = await irreducibleSet(instance, all, suspects, trials);
  report(STAGES.rules);

  trials.allow(STAGES.mends);
  const search = new MendSearch(instance, all, trials);
  const mends = trials.isOver ? [] : await search.mendsFor(kept);
  report(STAGES.mends);

  trials.allow(STAGES.groups);
  const groups = await groupsAtFault(instance, kept, search.groupsMissed, trials);
  return {
    sentences:
      evident.length > 0
        ? evident.map(({ sentence }) => sentence)
        : [causeOf(instance, kept, irreducible)],
    rules: kept.map((constraint) => {
      const { name, sentence } = describe(instance, constraint);
      return { name, sentence, groups: groups.get(constraint) ?? [] };
    }),
    irreducible,
    advice: adviceOn(instance, kept, irreducible, search),
    mends,
  };
}

/** A set that clashes need not be the only one, so lifting a rule of it may not give a plan. */
function adviceOn(
  instance: Instance,
  clashing: readonly Constraint[],
  irreducible: boolean,
  { enough, notEnough }: MendSearch,
): string {
  if (!irreducible) return 'The search was cut short, so some of these rules may play no part.';
  if (clashing.every((each) => enough.has(each)))
    return `Without ${clashing.length > 1 ? 'any one of these' : 'this rule'}, the campaign has a plan.`;
  const vain = clashing
    .filter((each) => notEnough.has(each))
    .map((each) => describe(instance, each).phrase);
  if (vain.length === 0)
    return 'Lifting one of these ends this clash, but other clashes may remain.';
  const which = vain.length > 1 ? `any one of ${listed(vain)}` : vain[0];
  return `Other rules clash too: without ${which}, there is still no plan.`;
}

function causeOf(
  instance: Instance,
  clashing: readonly Constraint[],
  irreducible: boolean,
): string {
  const forcedIn = clashing.flatMap((each) => (each.kind === 'forced-in' ? [each.product] : []));
  const isForcing = (each: Constraint) =>
    each.kind === 'forced-in' || (each.kind === 'minimum' && forcedIn.includes(each.product));
  const phrases = clashing
    .filter((each) => !isForcing(each))
    .map((each) => describe(instance, each).phrase);
  const names = listed(forcedIn.map((product) => productLabel(instance, product)));
  const [first, ...rest] = forcedIn.length > 0 ? [`forcing in ${names}`, ...phrases] : phrases;
  if (rest.length === 0) {
    return `The possible offers cannot satisfy ${first}, even with every other rule switched off.`;
  }
  if (!irreducible) return `No plan satisfies ${listed([first, ...rest])} together.`;
  const cause = `${capitalised(first)} conflicts with ${listed(rest)}.`;
  return forcedIn.length === 0
    ? cause
    : `${cause} A product that is forced in must make its minimum of offers and pay its fixed cost.`;
}
