// The notes on what a campaign lacks, such as a budget. A scenario may supply it, so they are
// worked out from the instance and never carried over.
import { CLIENT } from './attribute';
import { NO_CONTACT_LIMIT, productLabel, type Instance } from './instance';
import { attributeNamed, standardMeasure } from './lookup';
import { isBinding, type LimitRule } from './rule';

const NO_CONTACT_LIMITS = 'There are no contact limits, so a client may get every product.';
export const NO_COSTS = 'There are no costs, so offers cost nothing.';
const NO_BUDGET = 'There is no budget, so spending has no limit.';
/** Also as earlier releases worded them, one by one. */
const DEFAULT_NOTE =
  /^There (is|are) no (contact limits|budget|hurdle rate|minimum offers|fixed costs)\b/;
const BLANK_NOTE = /^".*" is blank for (.*), so (there is no limit|it is 0)\.$/;
const OFF_NOTE = /The rule "(.*)" is switched off\.$/;

/** The defaults that shape a plan come first. Those that change nothing share one sentence. */
export function defaultNotes(instance: Instance): string[] {
  const { contactLimit, budget, hurdle, minOffers, fixedCost } = instance;
  const rules = instance.rules.filter(isBinding);
  const ceilings = rules.filter(
    (it): it is LimitRule => it.kind === 'limit' && it.max !== undefined,
  );
  const limitsClients =
    contactLimit.some((most) => most !== NO_CONTACT_LIMIT) ||
    rules.some(({ kind }) => kind === 'conflict') ||
    ceilings.some(({ per }) =>
      per?.some((it) => it === CLIENT || attributeNamed(instance, it)?.of === 'client'),
    );
  const limitsSpend =
    budget.some(Number.isFinite) ||
    ceilings.some(({ measure }) => standardMeasure(instance, measure) === 'spend');
  const lacking = [
    hurdle === null && 'hurdle rate',
    minOffers.every((it) => it === 0) && 'minimum offers',
    fixedCost.every((it) => it === 0) && 'fixed costs',
  ].filter((it) => it !== false);
  const verb = hurdle === null ? 'is' : 'are';
  const nothing = new Intl.ListFormat('en-GB').format(lacking.map((it) => `no ${it}`));
  return [
    ...(limitsClients ? [] : [NO_CONTACT_LIMITS]),
    ...(limitsSpend ? [] : [NO_BUDGET]),
    ...(lacking.length > 0 ? [`There ${verb} ${nothing}.`] : []),
  ];
}

/** The notes of `before` that are still true of `after`, which a scenario made of it. */
export function notesAfter(before: Instance, after: Instance): readonly string[] {
  const isChanged = (product: number) =>
    (['budget', 'minOffers', 'fixedCost'] as const).some(
      (field) => before[field][product] !== after[field][product],
    );
  const isOutdated = (note: string) => {
    const [blank, off] = [BLANK_NOTE, OFF_NOTE].map((it) => it.exec(note)?.[1]);
    const isNamed = (at: number) => blank?.includes(`"${productLabel(before, at)}"`);
    return (
      (blank !== undefined && before.forced.some((_, at) => isChanged(at) && isNamed(at))) ||
      (note === NO_COSTS && after.cost !== before.cost) ||
      after.rules.some((rule) => rule.name === off && !rule.off)
    );
  };
  const kept = after.notes.filter((note) => !DEFAULT_NOTE.test(note) && !isOutdated(note));
  const hadDefaults = before.notes.some((note) => DEFAULT_NOTE.test(note));
  return hadDefaults ? [...kept, ...defaultNotes(after)] : kept;
}
