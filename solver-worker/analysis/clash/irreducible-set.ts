// Finds a few constraints that no plan meets together, of which each is needed for that.
import { checkPlan } from '../../model/checker';
import { UserError } from '../../model/errors';
import type { Instance } from '../../model/instance';
import { emptyPlan, type Plan } from '../../model/plan';
import { brokenIn, under, type Constraint } from './constraints';
import type { Outcome, Trials } from './trials';

type Verdict = Outcome['verdict'];

/**
 * The deletion filter, by halves: drops each part without which the rest is still impossible. What
 * it keeps is impossible whenever it stops.
 */
export async function dropNeedless<Part>(
  parts: readonly Part[],
  judge: (kept: readonly Part[]) => Promise<Verdict>,
): Promise<{ kept: readonly Part[]; irreducible: boolean }> {
  let [kept, irreducible] = [parts, true];
  const sift = async (suspects: readonly Part[], holdsANeededOne: boolean): Promise<boolean> => {
    if (!holdsANeededOne) {
      const dropped = new Set(suspects);
      const rest = kept.filter((part) => !dropped.has(part));
      const verdict = await judge(rest);
      if (verdict === 'impossible') kept = rest;
      if (verdict === 'impossible') return true;
      if (verdict === 'unknown' && suspects.length === 1) irreducible = false;
      holdsANeededOne = verdict === 'possible';
    }
    if (suspects.length > 1) {
      const half = suspects.length >> 1;
      const wasDropped = await sift(suspects.slice(half), false);
      await sift(suspects.slice(0, half), wasDropped && holdsANeededOne);
    }
    return false;
  };
  if (parts.length > 0) await sift(parts, true);
  return { kept, irreducible };
}

/** `evident` is a set that is already known to be impossible. */
export async function irreducibleSet(
  instance: Instance,
  all: readonly Constraint[],
  evident: readonly Constraint[] | undefined,
  trials: Trials,
) {
  const witnesses = new Witnesses(instance, all);
  const judge = async (kept: readonly Constraint[]): Promise<Verdict> => {
    if (witnesses.meeting(kept)) return 'possible';
    if (trials.isOver) return 'unknown';
    const outcome = await trials.anyPlan(under(instance, kept));
    if (outcome.verdict === 'possible') witnesses.add(outcome.plan, kept);
    return outcome.verdict;
  };

  // Begins with no constraint and adds those that each plan breaks: few rules solve sooner than all.
  const suspects = async () => {
    for (let kept: readonly Constraint[] = []; kept.length < all.length;) {
      const verdict = await judge(kept);
      if (verdict === 'impossible') return kept;
      const broken = witnesses.meeting(kept);
      if (!broken) break;
      if (broken.size === 0) throw new UserError('A plan meets all these rules, so none clash.');
      const known = new Set(kept);
      kept = all.filter((each) => known.has(each) || broken.has(each));
    }
    return all;
  };
  return dropNeedless(evident ?? (await suspects()), judge);
}

/** What each plan seen so far breaks. It shows, without solving, that the rest can be met. */
class Witnesses {
  private readonly broken: ReadonlySet<Constraint>[] = [];
  /** By the products forced in. The checker resolves the rules once for each. */
  private readonly judges = new Map<string, Instance>();

  constructor(
    private readonly instance: Instance,
    private readonly all: readonly Constraint[],
  ) {
    this.add(emptyPlan(instance), []);
  }

  /** `met` are the constraints that it was found under, which say what it opens without offers. */
  add(plan: Plan, met: readonly Constraint[]): void {
    const forcedIn = met.flatMap((each) => (each.kind === 'forced-in' ? [each.product] : []));
    const applies = (each: Constraint) =>
      each.kind !== 'forced-in' || forcedIn.includes(each.product);
    const judge =
      this.judges.get(forcedIn.join()) ?? under(this.instance, this.all.filter(applies));
    this.judges.set(forcedIn.join(), judge);
    this.broken.push(new Set(brokenIn(judge, checkPlan(judge, plan), this.all)));
  }

  /** What a plan that meets `constraints` breaks instead, if one has been seen. */
  meeting(constraints: readonly Constraint[]): ReadonlySet<Constraint> | undefined {
    return this.broken.find((broken) => !constraints.some((each) => broken.has(each)));
  }
}
