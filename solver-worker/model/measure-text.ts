// A rule's Measure as people write it: `spend`, `average Risk`, `share of offers`, `spend / responses`.
import type { Instance } from './instance';
import { attributeNamed, findAmong, standardMeasure } from './lookup';
import type { LimitRule } from './rule';

export type MeasureFields = Pick<LimitRule, 'measure' | 'form' | 'over'>;

const OF = String.raw`(?:[\s_]+of[\s_]+|[\s_:]+|(?=\())(.+)$`;
const SHARE = '(?:share|percent(?:age)?|proportion|anteil|%)';
const SUM = new RegExp(`^(?:sum|total|number|count)${OF}`, 'i');
const LEADING_WORDS: [LimitRule['form'], RegExp][] = [
  ['average', new RegExp(String.raw`^(?:average|avg\.?|mean|durchschnitt|moyenne)${OF}`, 'i')],
  ['group-share', new RegExp(String.raw`^group[\s_-]*${SHARE}${OF}`, 'i')],
  ['share', new RegExp(`^${SHARE}${OF}`, 'i')],
];
/** "offers per client" asks for a limit on each client, and is no ratio. */
const DIVIDED_BY = /\s*[/÷]\s*|\s+per\s+(?!client|customer)/gi;
const SPACED_SLASH = ' / ';

const after = (words: RegExp, text: string) =>
  words
    .exec(text)?.[1]
    .replace(/^\((.*)\)$/, '$1')
    .trim();

/**
 * Reads a Measure cell. A column keeps its meaning, even one called "Average balance" or "Calls/day".
 * Names that the campaign lacks pass as they are, for the rule's scope to refuse.
 */
export function parseMeasure(written: string, instance: Instance | null): MeasureFields {
  const text = written.trim();
  const standard = (name: string) => (instance && standardMeasure(instance, name)) ?? undefined;
  const isColumn = (name: string) =>
    !!instance &&
    (attributeNamed(instance, name) ?? findAmong(instance.history?.attributes ?? [], name))
      ?.kind === 'number';
  const isKnown = (name: string) => !!standard(name) || isColumn(name);
  const sumIn = (words: string) => {
    const name = isKnown(words) ? words : (after(SUM, words) ?? words);
    return standard(name) ?? name;
  };

  if (text === '') return { measure: 'offers' };
  if (/^(group[\s_-]*)?share$/i.test(text) && !isKnown(text))
    return { measure: 'offers', form: /^g/i.test(text) ? 'group-share' : 'share' };
  const whole = sumIn(text);
  const isSum = isKnown(whole) || (!instance && /^sum of /.test(text));
  const ratios = [...text.matchAll(DIVIDED_BY)].map(({ 0: sign, index }) => ({
    sign,
    fields: {
      measure: sumIn(text.slice(0, index)),
      form: 'ratio' as const,
      over: sumIn(text.slice(index + sign.length)),
    },
  }));
  const sure = ratios.find(({ fields }) => isKnown(fields.measure) && isKnown(fields.over));
  for (const [form, words] of LEADING_WORDS) {
    const rest = after(words, text);
    if (!rest || (isKnown(text) && (form === 'group-share' || !isKnown(rest)))) continue;
    if (isKnown(rest) || !sure) return { measure: standard(rest) ?? rest, form };
  }
  const likely = ratios.find(
    ({ sign, fields: { measure, over } }) =>
      measure && over && (sign === SPACED_SLASH || (sign.includes('/') && isKnown(measure))),
  );
  return (isSum ? undefined : (sure ?? likely)?.fields) ?? { measure: whole };
}

/** The text that `parseMeasure` reads back to the same fields. */
export function measureText({ form, measure, over }: MeasureFields): string {
  if (form === 'average') return `average ${measure}`;
  if (form === 'share') return `share of ${measure}`;
  if (form === 'group-share') return `group share of ${measure}`;
  const hasLeadingWord = (name: string) =>
    SUM.test(name) || LEADING_WORDS.some(([, words]) => words.test(name));
  const sum = hasLeadingWord(measure) || measure.includes(SPACED_SLASH) ? 'sum of ' : '';
  return sum + measure + (form === 'ratio' ? SPACED_SLASH + over : '');
}
