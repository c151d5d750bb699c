// What differs between two months, in sentences.
import { isDeepStrictEqual } from 'node:util';
import type { Scenario } from '../model/scenario';
import type { DataChanges } from './data-changes';

const count = (value: number) => value.toLocaleString('en');
const listed = (parts: string[]) => new Intl.ListFormat('en-GB').format(parts);
const quoted = (names: string[]) => listed(names.map((name) => `“${name}”`));

function ruleParts({ added, removed, changed }: DataChanges['rules']): string[] {
  const groups = Object.entries({ added, removed, changed });
  return groups.flatMap(([how, names]) =>
    names.length > 0 ? `${quoted(names)} ${names.length > 1 ? 'were' : 'was'} ${how}` : [],
  );
}

export function dataSentence({
  clients,
  scores,
  possibleOffers: offers,
  products,
  rules,
}: DataChanges): string {
  const named = (side: 'before' | 'after') => products.flatMap((it) => (it[side] ? [] : it.name));
  const [fresh, gone] = [named('before'), named('after')];
  const parts = [
    scores.higher + scores.lower > 0 &&
      `${count(scores.higher)} scores rose and ${count(scores.lower)} fell`,
    clients.added + clients.removed > 0 &&
      `${count(clients.added)} clients came and ${count(clients.removed)} left`,
    offers.before !== offers.after &&
      `the possible offers went from ${count(offers.before)} to ${count(offers.after)}`,
    fresh.length > 0 && `${quoted(fresh)} came`,
    gone.length > 0 && `${quoted(gone)} went`,
    ...ruleParts(rules),
  ].filter((part) => typeof part === 'string');
  return parts.length > 0
    ? `In the data, ${parts.join('; ')}.`
    : 'The clients and their scores are the same.';
}

/** Null if the two are the same but for their names. */
export function rulesSentence(before: Scenario | null, after: Scenario | null): string | null {
  const [then, now] = [before?.rules ?? [], after?.rules ?? []];
  const namesOf = (rules: typeof then) => rules.map(({ name }) => name);
  const old = (name: string) => then.find((rule) => rule.name === name);
  const parts = ruleParts({
    added: namesOf(now).filter((name) => !old(name)),
    removed: namesOf(then).filter((name) => !namesOf(now).includes(name)),
    changed: namesOf(now.filter((rule) => !isDeepStrictEqual(rule, old(rule.name) ?? rule))),
  });
  const restOf = (scenario: Scenario | null) =>
    JSON.stringify({ ...scenario, name: undefined, rules: undefined });
  if (restOf(before) !== restOf(after)) parts.push('limits, products or the goal were changed');
  return parts.length > 0 ? `In the rules, ${parts.join('; ')}.` : null;
}
