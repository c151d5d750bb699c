// Words that make a column, setting or table look like a rule that Offerplan has not understood.
import { distance } from 'fastest-levenshtein';
import { keyOf, wordsOf } from '../../tables/words';
import { permissionOf } from './permissions';

const FLOOR =
  /^(min|minimum|minimal|mindest\w*|floor|least|lower|exact|exactly|must|mandatory|target)$/;
const LIMIT_WORD =
  /^(min|minimum|minimal|max|maximum|maximal|limits?|caps?|capped|capacity|capacities|quotas?|\w*budgets?|ceiling|floor|mindest\w*|hochst\w*|\w*kapazitat|kontingent|plafond|least|most|exact|exactly|bounds?|must|mandatory|hurdle)$/;
/** These limit only in a table of products or groups. */
const QUOTA_WORD = /^(target|available|slots|allocation|stock|inventory|supply|allowed)$/;
const LONG_LIMIT_WORDS = ['budget', 'minimum', 'maximum', 'capacity', 'hurdle'];
/** What a plan is made of. A limit on anything else, such as a payment or a term, only describes. */
const PLAN_WORD =
  /^(offers?|contacts?|touch(es)?|sales?|responses?|conversions?|shares?|calls?|e?mails?|mailings?|letters?|sms|messages?|sends?|quantity|qty|volume|units|customers|clients|products|audience|frequency|roi|angebote|kontakte|minutes|hours)$/;
/** Beside these, even "Max calls" tells of the past. */
const PAST_WORD =
  /^(last|past|prev|previous|recent|usage|data|days|months|transactions?|purchases?|basket|order|credit)$/;
const SPEND_WORD = /^(spend|spending|costs?|funds|\w*budgets?|amount|eur|euros?|usd|gbp|chf)$/;
const NEUTRAL_WORD =
  /^(per|each|of|the|at|in|a|for|no|number|total|overall|upper|lower|dai?ly|day|week|weekly|month|monthly|quarter|year|annual|client|customer|household|product|channel|segment|campaign|marketing|rate|value|\d+)$/;
const COST_WORD = /^(costs?|fixed|setup|overheads?|\w*kosten|anlauf\w*|couts?|frais)$/;
const SETTING_WORD =
  /^(each|per|every|target|share|offers|contacts|mailings|spend|funds|audience|frequency|only)$/;

const sorted = (word: string) => [...word].sort().join('');
const isLimitWord = (word: string) =>
  LIMIT_WORD.test(word) ||
  (word.length > 4 &&
    LONG_LIMIT_WORDS.some((known) => distance(word, known) <= 1 || sorted(word) === sorted(known)));

/** A sentence is a remark, and no name. */
export const isShort = (name: string) => wordsOf(name).length <= 7;

export interface LimitLike {
  readonly isFloor: boolean;
  readonly isMoney: boolean;
  /** The "age" of "Min age". Empty where it is about the plan itself, as "Max calls" or "Quota" is. */
  readonly subject: string;
}

/** `isOfGroups` says that it heads a column about products or groups, and not about clients. */
export function limitLike(name: string, isOfGroups = false): LimitLike | undefined {
  const words = wordsOf(
    name.replace(/^(min|max)(imum)?(?=offer|contact|spend|sale|share|call|mail)/i, '$1 '),
  );
  const isLimit = (word: string) => isLimitWord(word) || (isOfGroups && QUOTA_WORD.test(word));
  const isBare = isOfGroups && /^(share|quantity|offers|contacts)$/.test(words.join(''));
  if (!isShort(name) || !(isBare || words.some(isLimit)) || /^targetproduct/.test(keyOf(name)))
    return undefined;
  if (!isOfGroups && words.join() === 'floor') return undefined;
  const isOfPlan =
    words.some((it) => PLAN_WORD.test(it)) && !words.some((it) => PAST_WORD.test(it));
  const rest = words.filter((it) => !isLimit(it) && !SPEND_WORD.test(it) && !NEUTRAL_WORD.test(it));
  return {
    isFloor: words.some((word) => FLOOR.test(word)),
    isMoney: words.some((word) => SPEND_WORD.test(word)),
    subject: isOfPlan ? '' : rest.join(' '),
  };
}

const bareWords = (name: string) =>
  wordsOf(name)
    .filter((it) => !/^(is|has|flag|ind|yn|in)$/.test(it))
    .join(' ');

/** A no under "Subscribed" may rule its row out, or be a mere fact about it. */
export const looksLikeStatus = (name: string) =>
  /^(subscribed|gdpr|marketing)$/.test(bareWords(name));
export const looksLikeControlGroup = (name: string) =>
  /^(control( ?group)?|hold ?out( group)?|held out|kontrollgruppe)$/.test(bareWords(name));

export const looksLikeRule = (name: string) =>
  !!limitLike(name) ||
  looksLikeControlGroup(name) ||
  (!!permissionOf(name) && !permissionOf(name)?.needsProof);
export const looksLikeBudget = (name: string) =>
  /budget/i.test(name) || distance(keyOf(name), 'budget') <= 2;
export const looksLikeCost = (name: string) => wordsOf(name).some((word) => COST_WORD.test(word));
export const looksLikeRuleSetting = (label: string) =>
  !/\b(code|id|no|number|ref|reference|year|version|cent(er|re)|line)$/i.test(label) &&
  (looksLikeBudget(label) ||
    looksLikeControlGroup(label) ||
    looksLikeCost(label) ||
    wordsOf(label).some((word) => SETTING_WORD.test(word)));
export const looksLikeRuleTable = (name: string) =>
  !!limitLike(name) ||
  /\b(rules?|constraints?|restrictions?|polic(y|ies)|eligibility)\b/.test(wordsOf(name).join(' '));

/** A sentence such as "at most 2 offers a week". */
export function statesLimit(text: string): boolean {
  const words = wordsOf(text);
  const isBound = /\b(more|fewer|less) than\b|\bup to\b/i.test(text) || words.some(isLimitWord);
  return (
    isBound && /\d/.test(text) && words.some((it) => PLAN_WORD.test(it) || SPEND_WORD.test(it))
  );
}

/** Kinds of rule that Offerplan does not have, with what comes nearest to each. */
const UNSUPPORTED: [RegExp, string][] = [
  [
    /\b((cost|price|volume|quantity|postage) (tiers?|breaks?|bands?|discounts?)|tier(ed)? (\d+ )?(costs?|pric\w+)|bulk (cost|price|discount)|costs? (above|over|beyond|after) \d+|(from|above) (quantity|qty|volume)|(quantity|qty|volume) (from|above))\b/,
    'a cost that changes with the volume. Give the one cost that you expect to pay',
  ],
  [
    /\bor (none|nothing|zero)\b|\bmin(imum)? (batch|print run)\b/,
    '"at least so many, or none", but for a product\'s Minimum offers. Solve once with a Min, and once with a Max of 0',
  ],
  [
    /\bcounts? as (one|1|a single)\b|\bsame envelope\b/,
    'a package of offers that counts as one contact. Make the package a product of its own',
  ],
  [
    /\b((second|2 nd|repeat|further) (contact|offer|touch) (factor|discount|weight|multiplier|value|worth|decay)|diminishing returns?|fatigue (factor|discount|decay|multiplier)|(contact|response) decay)\b/,
    'a second contact that is worth less. Limit the contacts of each client instead',
  ],
];

export const unsupportedRuleIn = (text: string) =>
  text.length > 80
    ? undefined
    : UNSUPPORTED.find(([pattern]) => pattern.test(wordsOf(text).join(' ')))?.[1];
