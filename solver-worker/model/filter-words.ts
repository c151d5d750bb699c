// A rule's filters and lists of values in words, for its sentence.
import type { Filter } from './rule';

const MOST_VALUES_NAMED = 8;
const NEGATION = /^(?:not\s+|<>|!=|≠)\s*/i;
const COMPARISON = /^(>=|<=|≥|≤|>|<)\s*(.+)$/;
const COMPARED: Record<string, string> = {
  '>=': 'at least',
  '≥': 'at least',
  '<=': 'at most',
  '≤': 'at most',
  '>': 'above',
  '<': 'below',
};
const LEADS = new Map([
  ['channel', 'by'],
  ['product', 'of'],
]);

export function list(items: readonly string[], last: string): string {
  const named = items.length > MOST_VALUES_NAMED + 1 ? items.slice(0, MOST_VALUES_NAMED) : items;
  const all = named === items ? items : [...named, `${items.length - named.length} others`];
  return all.length < 2 ? all.join('') : `${all.slice(0, -1).join(', ')} ${last} ${all.at(-1)}`;
}

/** "email or sms", "not call", "at least 18 and below 65". */
function criterionWords(criterion: string): { words: string; isNegated: boolean } {
  const parts = criterion.split(';').flatMap((part) => part.trim() || []);
  const isNegated = NEGATION.test(parts[0]);
  const [wanted, unwanted]: string[][] = [[], []];
  const bounds: { isLower: boolean; value: string }[] = [];
  for (const part of parts) {
    const [, sign, value] = (NEGATION.test(part) ? null : COMPARISON.exec(part)) ?? [];
    if (sign) bounds.push({ isLower: /[>≥]/.test(sign), value });
    const words = sign ? `${COMPARED[sign]} ${value}` : part.replace(NEGATION, '');
    (!sign && (isNegated || NEGATION.test(part)) ? unwanted : wanted).push(
      words.replace(/^=\s*/, ''),
    );
  }
  if (wanted.length === 0) return { words: list(unwanted, 'or'), isNegated: true };
  const [lower, upper] = [true, false].map((side) => bounds.find((it) => it.isLower === side));
  const isRange =
    wanted.length === 2 &&
    lower &&
    upper &&
    (Number(lower.value) < Number(upper.value) ||
      (Number.isNaN(Number(lower.value)) && lower.value < upper.value));
  const except = unwanted.length > 0 ? ` but not ${list(unwanted, 'or')}` : '';
  return { words: list(wanted, isRange ? 'and' : 'or') + except, isNegated: false };
}

/** " of Gold card by mail with Age at least 65 and Region not North" */
export function matching(filters: readonly Filter[] = []): string {
  const [led, others]: string[][] = [[], []];
  for (const { attribute, criterion } of filters) {
    if (/^(all|\*|[\s;]*)$/i.test(criterion.trim())) continue;
    const { words, isNegated } = criterionWords(criterion);
    const not = isNegated ? 'not ' : '';
    const lead = LEADS.get(attribute.toLowerCase());
    if (lead) led.push(` ${not}${lead} ${words}`);
    else others.push(`${attribute} ${not}${words}`);
  }
  return led.join('') + (others.length > 0 ? ` with ${others.join(' and ')}` : '');
}
