// The words that analysts use for the rule tables and their columns. A header matches only whole.
import { withoutTableType } from '../../tables/open-table';
import { keyOf, wordsOf } from '../../tables/words';

export const RULE_TABLE_ROLES = [
  'rules',
  'conflicts',
  'only-with',
  'history',
  'do-not-contact',
] as const;

export type RuleTableRole = (typeof RULE_TABLE_ROLES)[number];

/** In a result workbook, this column and those to its right report on the rules. */
export const REPORT_HEADER = 'In words';

const whole = (keys: string) => new RegExp(`^(?:${keys})$`);

const TABLE_NAMES: [RuleTableRole, RegExp][] = [
  [
    'do-not-contact',
    /\b(do ?not ?(contact|call|mail|email|solicit)|don ?t ?contact|no ?contact|dnc|suppress\w*|opt(ed)? ?outs?|unsubscribe[sd]?|(black|block|stop|deny) ?lists?|robinson\w*|sperrliste|exclu(sions?|ded?)( ?list)?)\b/,
  ],
  ['only-with', /\b(only ?with|prerequisites?|requires|dependenc(y|ies)|nur ?mit)\b/],
  ['conflicts', /\b(conflicts?|konflikte?|conflits?|collisions?|exclusions?)\b/],
  [
    'history',
    /\b((contact)?history|(kontakt)?historie|historique|(past|previous|prior|recent|last) ?(contacts|offers)|contact ?log)\b/,
  ],
  [
    'rules',
    /\b((business)?rules?|constraints?|polic(y|ies)|regeln|regles|reglas|regels|restrictions|limits)\b/,
  ],
];
const OTHER_HISTORY =
  /\b(purchases?|transactions?|orders?|payments?|credit|sales|prices?|changes?|versions?|revisions?)\b/;

/** What a sheet's or file's name may stand for. "Exclusions" may be clients or pairs of offers. */
export function rolesNamed(name: string): RuleTableRole[] {
  const words = wordsOf(withoutTableType(name)).join(' ');
  return TABLE_NAMES.filter(
    ([role, pattern]) => pattern.test(words) && !(role === 'history' && OTHER_HISTORY.test(words)),
  ).map(([role]) => role);
}

export const ruleTableNamed = (name: string): RuleTableRole | undefined => rolesNamed(name)[0];

/** A field's own header, its synonyms, and those that give way to an attribute of the same name. */
type Spellings = readonly [own: string, synonyms: string, weak?: string];

const OF_ANY_RULE = {
  name: [
    'rule',
    'rules|(rule|constraint|conflict)?(name|title|label)|constraint|conflict|policy|regel|regle|regla',
  ],
  number: ['index', '(rule|constraint|conflict)?(id|no|nr|number)|unnamed0'],
  remark: [
    'comment',
    'comments|notes?|remarks?|description|explanation|reason|why|kommentar|bemerkung',
    'owner|author|source',
  ],
  on: [
    'on',
    'onoff|enabled?|switch|inuse|apply|applies|isenabled',
    '(is)?active|aktiv|actif|status|use|include',
  ],
  off: ['off', 'disabled?|switchedoff', 'inactive|ignore|skip'],
} satisfies Record<string, Spellings>;

const VALUE = '(value|limit|bound|allowed|required)?';

export const LIMIT_FIELDS = {
  ...OF_ANY_RULE,
  measure: [
    'measure',
    'measures|metric|kpi|what|sumof|kennzahl|mesure|medida',
    'quantity|figure|type',
  ],
  per: [
    'per',
    'pereach|foreach|each|by|group(ed)?by|pergroup|grouping|pro|je|par',
    'group|level|scope',
  ],
  min: ['min', `min(imum)?${VALUE}|atleast|lower${VALUE}|lb|floor|mindestens`],
  max: ['max', `max(imum)?${VALUE}|atmost|upper${VALUE}|ub|ceiling|hochstens`, 'cap|limit'],
  withinDays: [
    'withindays',
    'within|within(in|n|x)days|(rolling|time)?window(in)?(days)?|rollingdays|period(in)?days|indays|innerhalb(von)?tagen?',
    'days|period|tage',
  ],
  penalty: ['penalty', 'penalt(y|ies)(perunit|cost|eur|usd)?|softpenalty|strafe|penalite'],
  ifOpen: ['ifopen', '(min)?(only)?(if|when)(product)?(is)?open'],
  from: ['from', '(from|start|first|begin)(date|day)|(date|day|valid)from|start|von|ab'],
  to: ['to', '(to|end|last|until)(date|day)|(date|day|valid)(to|until)|end|until|till|through|bis'],
} satisfies Record<string, Spellings>;

export const SEQUENCE_FIELDS = {
  ...OF_ANY_RULE,
  daysApart: [
    'daysapart',
    '(min|minimum)?(days(apart|between)|(lag|gap|spacing|wait|rest|cooldown)(in)?(days)?)|min(imum)?days|within(days)?|abstand(tage)?',
    'days|tage',
  ],
  penalty: LIMIT_FIELDS.penalty,
} satisfies Record<string, Spellings>;

/** The field of each header, if any. A field goes to its own header before a synonym. */
export function fieldsOf<Field extends string>(
  fields: Record<Field, Spellings>,
  headers: readonly string[],
  isAttribute: (header: string) => boolean = () => false,
): (Field | undefined)[] {
  const keys = headers.map((header) => (header.trim() === '#' ? 'index' : keyOf(header)));
  const entries = Object.entries(fields) as [Field, Spellings][];
  return keys.map((key, column) => {
    const own = entries.find(([, [header]]) => header === key);
    const other = entries.find(([field, [header, synonyms, weak]]) => {
      const isTaken = field !== 'remark' && keys.includes(header);
      if (whole(synonyms).test(key)) return !(isTaken && isAttribute(headers[column]));
      return !!weak && !isTaken && whole(weak).test(key) && !isAttribute(headers[column]);
    });
    return (own ?? other)?.[0];
  });
}

const SIDE_BEFORE = {
  first:
    /^(?:[Ff]irst|FIRST|1st|[Ii]f|IF|[Ee]arlier|[Rr]equire[sd]|[Nn]eeds|[Ee]rste[rs]?)(?![a-z])[\s_.:-]*(.*)$/s,
  then: /^(?:[Tt]hen|THEN|[Ss]econd|SECOND|2nd|[Nn]ext|[Ll]ater|[Dd]ann|[Zz]weite[rs]?)(?![a-z])[\s_.:-]*(.*)$/s,
};
const SIDE_JOINED = { first: /^first(.+)$/, then: /^then(.+)$/ };
const SIDE_AFTER = {
  first: /^(.*?\p{L})(?:[\s_.]*1|[\s_.(]+(?:a|first)\)?)$/isu,
  then: /^(.*?\p{L})(?:[\s_.]*2|[\s_.(]+(?:b|then|second)\)?)$/isu,
};

/** Splits "First Channel" or "Channel 2". A bare "Then" is about the product. */
export function sideOf(header: string): { side: 'first' | 'then'; attribute: string } | undefined {
  for (const patterns of [SIDE_BEFORE, SIDE_JOINED, SIDE_AFTER]) {
    for (const side of ['first', 'then'] as const) {
      const attribute = patterns[side].exec(header.trim())?.[1];
      if (attribute !== undefined) return { side, attribute: attribute || 'Product' };
    }
  }
  return undefined;
}

const ID = '(id|ids|identifier|no|nr|num|number|nummer|code|key|ref)';
const SENT = '(last)?(contact(ed)?|sent|send|mail(ed|ing)|offer(ed)?|touch|kontakt|versand)';
const DATE = '(date|day|datetime|time|timestamp|datum|tag|fecha|jour|dt|ts)';

/** The columns of History and Do not contact. */
export const CONTACT_FIELDS = {
  client: [
    'client',
    `(clients?|customers?|cust|prospects?|members?|kunden?|clientes?|users?|persons?)${ID}?|(account|party|subscriber)${ID}?|${ID}(client|customer|cliente)`,
  ],
  product: [
    'product',
    `(products?|prod|offers?|activity|produkte?|produits?|productos?)(${ID}|name)?`,
  ],
  channel: ['channel', '(contact|marketing)?channels?(name|type)?|medium|media|kanal|canal|via'],
  date: [
    'date',
    `${DATE}|when|${SENT}(${DATE}|on|at)|${DATE}(of)?${SENT}|sent|contacted|lastcontact(ed)?|daynumber`,
  ],
} satisfies Record<string, Spellings>;

export const saysSent = (header: string) => /sent|contacted|contactda/.test(keyOf(header));
export const isProductWord = (word: string) =>
  /^(products?|offers?|campaigns?|items?|produkte?|produits?)(id|name|code)?$/.test(keyOf(word));

const YES = whole('y|yes|true|t|x|on|active|enabled|ja|j|oui|si|wahr|vrai|aktiv|an|ein');
const NO = whole('n|no|false|f|off|inactive|disabled|paused|nein|non|falsch|faux|inaktiv|aus');

/** Undefined for anything but a yes or a no. */
export function truthOf(text: string): boolean | undefined {
  if (/^[✓✔☑]/.test(text)) return true;
  if (/^[\d.,]+$/.test(text))
    return /^1([.,]0+)?$/.test(text) || (/^0([.,]0+)?$/.test(text) ? false : undefined);
  return YES.test(keyOf(text)) || (NO.test(keyOf(text)) ? false : undefined);
}
