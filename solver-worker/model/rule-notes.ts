// Notes on rules and goals that are valid, but may well not say what their author meant.
import { periodNamed } from './calendar';
import { goalOf } from './goal';
import type { Instance } from './instance';
import { attributeNamed, nameKey } from './lookup';
import { isBinding, RuleError, type LimitRule } from './rule';
import { limitScope } from './scope';

export function ruleNotes(instance: Instance): string[] {
  const limits = instance.rules.flatMap((rule) => (rule.kind === 'limit' && !rule.off ? rule : []));
  return [
    ...goalNotes(instance),
    ...limits.flatMap((rule) => {
      try {
        return [shareNote, unitCostNote, spanNote, periodNote].flatMap(
          (note) => note(instance, rule) ?? [],
        );
      } catch (error) {
        // Validation refuses such a rule, with its place.
        if (error instanceof RuleError) return [];
        throw error;
      }
    }),
  ];
}

/** `changed` with the notes on its own rules, in place of those on the rules of `before`. */
export function withRuleNotes(changed: Instance, before: Instance): Instance {
  const [outdated, current] = [before, changed].map(ruleNotes);
  if (outdated.length + current.length === 0) return changed;
  const kept = changed.notes.filter((note) => !outdated.includes(note));
  return { ...changed, notes: [...new Set([...kept, ...current])] };
}

function goalNotes(instance: Instance): string[] {
  const { measure, isLeast } = goalOf(instance);
  if (!isLeast) {
    return measure === 'spend'
      ? [
          'The goal is spend, which is being maximised: the plan spends as much as it can. For the cheapest plan, make the goal "least spend".',
        ]
      : [];
  }
  const hasTarget =
    instance.rules.some(
      (rule) => rule.kind === 'limit' && isBinding(rule) && rule.min !== undefined,
    ) ||
    instance.forced.some(
      (forcing, product) => forcing === 'open' && instance.minOffers[product] > 0,
    );
  return [
    ...(hasTarget
      ? []
      : [
          `The goal is the least ${measure}, but no rule has a Min, so nothing calls for an offer. Add a target, such as a Min on responses.`,
        ]),
    ...(measure === 'spend' && instance.fixedCost.some((cost) => cost > 0)
      ? ['The goal "least spend" counts what the offers cost, and not the fixed costs of products.']
      : []),
  ];
}

function shareNote(instance: Instance, rule: LimitRule): string | null {
  if (rule.form !== 'share') return null;
  const { grouping } = limitScope(instance, rule);
  const filtered = rule.where?.map(({ attribute }) => attributeNamed(instance, attribute)) ?? [];
  const other = grouping.attributes.find((attribute) => !filtered.includes(attribute));
  return other
    ? `Rule "${rule.name}" divides by the ${rule.measure} of the whole plan. For a share within each ${other.name}, write "group share of ${rule.measure}".`
    : null;
}

function unitCostNote(_: Instance, { name, measure, form }: LimitRule): string | null {
  if (form || nameKey(measure) !== 'costpersale') return null;
  return `Rule "${name}" adds up the column "${measure}". To limit what an expected sale costs, write "spend / responses".`;
}

function spanNote(instance: Instance, rule: LimitRule): string | null {
  if (!instance.history || (rule.from ?? rule.to) === undefined) return null;
  const { selection, countsHistory } = limitScope(instance, rule);
  if (countsHistory || !instance.history.day.some((_, at) => selection.hasPast(at))) return null;
  const advice = rule.form
    ? ''
    : ' To count them, give it Within days, or a period such as month in Per.';
  return `Rule "${rule.name}" does not count the past contacts that the history has between its From and To.${advice}`;
}

function periodNote(instance: Instance, rule: LimitRule): string | null {
  const name = rule.per?.find((each) => periodNamed(each) && attributeNamed(instance, each));
  if (!name || !instance.history || rule.form || limitScope(instance, rule).countsHistory)
    return null;
  return `Rule "${rule.name}" groups by the column "${name}", so it counts no past contacts. To count them, write "calendar ${periodNamed(name)}" in Per.`;
}
