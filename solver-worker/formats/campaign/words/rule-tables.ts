// The words that analysts use for the columns of Rules, Conflicts and Only with. A header matches only whole.
import { keyOf } from '../../tables/words';

/** In a result workbook, this column and those to its right report on the rules. */
export const REPORT_HEADER = 'In words';

const whole = (keys: string) => new RegExp(`^(?:${keys})$`);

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
  per: [LIMIT_FIELDS.per[0], LIMIT_FIELDS.per[1]],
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

/** Marks a filter whose attribute has the name of one of the table's own columns. */
export const WHERE = /^where[\s:_]+(?=\S)/i;

/** The columns of table3 and table4 of the published telecom instances. */
export const TELECOM_KEYS = {
  rules: ['type', 'startday', 'endday', 'channels', 'targetproducts', 'bound'],
  conflicts: ['channel1', 'targetproduct1', 'channel2', 'targetproduct2', 'lag'],
};

export const isTelecom = (headers: readonly string[], role: string) =>
  (role === 'rules' || role === 'conflicts') &&
  TELECOM_KEYS[role].every((key) => headers.some((header) => keyOf(header) === key));
