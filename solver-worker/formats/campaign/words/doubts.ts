// Words that make a column, setting or table look like a rule, which is never passed over in silence.
import { distance } from 'fastest-levenshtein';
import { keyOf, wordsOf } from '../../tables/words';

const BAN =
  /\b(?:opt(?:ed)? ?outs?|do ?n[o ]?t ?(?:contact|solicit|disturb|market\b|target)?|no ?contact|dn[cd]|(?:in|not |non )(?:eligible|contactable)|deceased|suppress\w*|unsub\w*|(?:black|block|deny|stop) ?list\w*|blocked|exclu(?:de|ded|sions?)|robinson\w*|\w*sperre?|gesperrt|werbeverbot|ne pas contacter)\b/;
/** "no_email" bans, but "no_purchases" counts. */
const BAN_OF_A_CHANNEL = /^no (?=(?:e ?mail|mail|sms|call|phone|post|marketing)$)/;
const CONSENT =
  /\b(?:opt(?:ed)? ?in|consent\w*|contactable|marketable|permission|(?:contact|marketing) allowed|allow(?:s|ed)? (?:to )?(?:contact|marketing)|(?<=^(?:e ?mail|mail|sms|call|phone) )(?:allowed|ok)|(?:ok to|can|may) (?:contact|(?=e ?mail|call|sms|mail))|\w*einwilligung)\b/;
const FLAG_FILLER =
  /^(is|has|flag|flg|ind|indicator|yn|y|n|marketing|status|date|list|all|global|gdpr|customer|client|given|for|of|to|from|by|on)$/;

const LIMIT_WORD =
  /^(min|minimum|minimal|max|maximum|maximal|limits?|caps?|capped|capacity|capacities|quotas?|\w*budgets?|ceiling|floor|mindest\w*|hochst\w*|\w*kapazitat|kontingent|plafond|least|most|exact|exactly|bounds?|must|mandatory|holdout|hurdle)$/;
/** Beside these, a limit describes the client or the product, and not the campaign. */
const FACT_WORD =
  /^(credit|kredit\w*|balance|overdraft|income|salary|transactions?|txn|trx|purchases?|basket|order|tenure|days|months|dpd|delay|overdue|arrears|market|data|usage|withdrawal|atm|temperature|recent|last|past|prev|previous)$/;
const LONG_LIMIT_WORDS = ['budget', 'minimum', 'maximum', 'capacity', 'hurdle'];
const COST_WORD = /^(costs?|fixed|setup|overheads?|\w*kosten|anlauf\w*|couts?|frais)$/;
const SETTING_WORD =
  /^(each|per|every|target|share|offers|contacts|mailings|spend|funds|audience|frequency|only)$/;
const TABLE_WORD = /^(rules?|constraints?|restrictions?|polic(y|ies)|eligibility|holdout)$/;

const STATUS = /^(?:subscribed|(?:in )?control)$/;
const CONTROL_GROUP = /^(?:in )?(?:control ?group|hold out(?: group)?|held out|kontrollgruppe)$/;

export interface ContactFlag {
  readonly role: 'doNotContact' | 'consent';
  /** The rest of the header, such as the "email" of "email_opt_out". Empty for every offer. */
  readonly scope: string;
}

export function contactFlagOf(header: string): ContactFlag | undefined {
  const words = wordsOf(header).join(' ');
  const pattern = [BAN, BAN_OF_A_CHANNEL, CONSENT].find((it) => it.test(words));
  if (!pattern || !isShort(header)) return undefined;
  const rest = words.replace(pattern, ' ').split(' ');
  return {
    role: pattern === CONSENT ? 'consent' : 'doNotContact',
    scope: rest.filter((word) => word !== '' && !FLAG_FILLER.test(word)).join(' '),
  };
}

const withoutFillers = (name: string) =>
  wordsOf(name)
    .filter((word) => !FLAG_FILLER.test(word))
    .join(' ');

/** A no under "Subscribed" may rule its row out, or be a mere fact about it. */
export const looksLikeStatus = (name: string) => STATUS.test(withoutFillers(name));
const looksLikeControlGroup = (name: string) => CONTROL_GROUP.test(withoutFillers(name));

const isMisspelt = (word: string) =>
  word.length > 4 &&
  LONG_LIMIT_WORDS.some((known) => distance(word, known) <= 1 || sorted(word) === sorted(known));
const sorted = (word: string) => [...word].sort().join('');

function looksLikeLimit(name: string): boolean {
  const words = wordsOf(name);
  const isRunTogether = /^(min|max)(imum)?(offer|contact|spend|sale|share|call|mail)/.test(
    keyOf(name),
  );
  return (
    (isRunTogether || words.some((word) => LIMIT_WORD.test(word) || isMisspelt(word))) &&
    !words.some((word) => FACT_WORD.test(word))
  );
}

/** A sentence is a remark, and no name. */
export const isShort = (name: string) => wordsOf(name).length <= 7;

export const looksLikeRule = (name: string) =>
  isShort(name) && (looksLikeLimit(name) || looksLikeControlGroup(name) || !!contactFlagOf(name));
export const looksLikeBudget = (name: string) =>
  /budget/i.test(name) || distance(keyOf(name), 'budget') <= 2;
/** For a column of numbers about products or groups. */
export const looksLikeQuota = (name: string) =>
  /\b(target(?! ?product)|available|slots|allocation|stock|inventory|supply|allowed|^(share|quantity|offers|contacts)$)\b/.test(
    wordsOf(name).join(' '),
  );
export const looksLikeCost = (name: string) => wordsOf(name).some((word) => COST_WORD.test(word));

export const looksLikeRuleSetting = (label: string) =>
  looksLikeRule(label) ||
  looksLikeCost(label) ||
  wordsOf(label).some((word) => SETTING_WORD.test(word) || LIMIT_WORD.test(word));

export const looksLikeRuleTable = (name: string) =>
  looksLikeRule(name) || wordsOf(name).some((word) => TABLE_WORD.test(word));
