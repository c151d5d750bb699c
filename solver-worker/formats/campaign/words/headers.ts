// The words that analysts use for columns and tables. A header matches only if all of it is known,
// so that "Credit limit" or "Budget (thousands)" is never taken for something that it is not.
import { withoutTableType } from '../../tables/open-table';
import { keyOf, wordsOf } from '../../tables/words';
import type { ColumnRole, Measure, TableRole } from '../schema';

const FILLERS =
  '(?:sum|average)of|the|of|for|from|per|in|pro|par|de|du|amount|eur|euros?|usd|dollars?|gbp|chf|pct|percent';
const CLIENT = 'clients?|customers?|cust|prospects?|members?|kunden?|clientes?';
const PRODUCT =
  'products?|prod|offers?|campaigns?|items?|activit(?:y|ies)|sku|produkte?|produits?|productos?';
const IDENTIFIER = 'id|identifier|no|nr|num|number|nummer|numero|code|key|ref|reference';
const QUANTITY =
  'offers?|contacts?|touches|quantity|qty|volume|number|num|no|count|' +
  'angebote|kontakte?|anzahl|menge|offres?|quantite|nombre';
const EXPECTED = 'expected|exp|estimated|est|predicted|forecast|erwartete[rs]?|attendue?s?';
const MAX = 'max|maximum|maximale?|limit[es]?|cap|atmost';
const MIN = 'min|minimum|minimale?|mindest|atleast';
const SHARE = 'share|anteil|proportion|fraction';
const UPLIFT = 'uplift|lift|incremental|cate|ite|treatmenteffect';
const SALE = 'sales?|conversions?|responses?|responder|purchase|acceptance|accept|accepted|success';

/** Matches a key that has one of the `core` words, and otherwise only `extra` ones and fillers. */
function phrase(core: string, extra: string): RegExp {
  const others = `(?:${extra}|${FILLERS})*`;
  return new RegExp(`^${others}(?:(?:${core})${others})+$`);
}

/** Matches a key that has a word of each kind, in any order, and otherwise only `extra` ones. */
function both(first: string, second: string, extra: string): RegExp {
  const { source } = phrase(first, `${second}|${extra}`);
  return new RegExp(`(?=${phrase(second, `${first}|${extra}`).source})${source}`);
}

/** The pattern, for a key that also has one of the words. */
const saying = (words: string, { source }: RegExp) => new RegExp(`(?=.*(?:${words}))${source}`);
const without = (words: string, { source }: RegExp) => new RegExp(`^(?!.*(?:${words}))${source}`);

const COST = phrase(
  'costs?|c|cij|kosten|couts?|costes?|costos?|custos?',
  `${CLIENT}|${PRODUCT}|${EXPECTED}|unit|variable|contact|mailing|marketing|stuck|unitaires?`,
);
const RETURN_WORDS =
  'returns?|ret|revenues?|rev|income|payoffs?|ertrag|erlos|umsatz|revenus?|retorno';
const VALUE_WORDS = 'values?|val|v|c?ltv|clv|npv|wert|valeur|valor';
const PROFIT_WORDS = `profits?|gewinn|net(?:${EXPECTED})?(?:${RETURN_WORDS}|gain|margin|benefit)`;
const VALUE = phrase(
  `${VALUE_WORDS}|(?:${RETURN_WORDS}|margin|profit)(?:per|if|on)(?:${SALE})`,
  `${CLIENT}|${PRODUCT}|${SALE}|lifetime|unit|if|on|average|avg|predicted|predictions?`,
);

const MEASURE_PHRASES: [Measure, RegExp][] = [
  ['cost', COST],
  ['value', VALUE],
  [
    'profit',
    phrase(
      `${PROFIT_WORDS}|(?:${EXPECTED})netvalue|net(?:${EXPECTED})value`,
      `${CLIENT}|${PRODUCT}|${EXPECTED}|${UPLIFT}|net`,
    ),
  ],
  [
    'return',
    phrase(
      `${RETURN_WORDS}|r|pij|ev|(?:${EXPECTED}|incremental)value`,
      `${CLIENT}|${PRODUCT}|${EXPECTED}|${UPLIFT}|gross`,
    ),
  ],
  [
    'probability',
    phrase(
      `probability|probabilities|proba?|p|propensity|propensities|wahrscheinlichkeit|probabilite|` +
        `likelihood|chance|confidence|scores?|pred|predictions?|(?:${SALE})rate|takeup|uptake|${UPLIFT}`,
      `${SALE}|${EXPECTED}|to|buy|model|rate`,
    ),
  ],
  // "In" is a filler, but "ineligible" is the opposite.
  [
    'eligible',
    without('ineligib', phrase('eligible|eligibility|allowed', `${CLIENT}|${PRODUCT}|is|flag`)),
  ],
];

const CONTACT_LIMIT = phrase(
  'max|maximum|maximale?|limit[es]?|cap|^mi?$|(?:offers|contacts)(?:allowed|perclient|percustomer)|(?:contact|offer)capacity',
  `${CLIENT}|${QUANTITY}|products|frequency|allowed|default|person|campaign`,
);
/** Outside Settings and the clients' columns, a mere "Max" could be the most of anything. */
const SPELT_OUT_CONTACT_LIMIT = new RegExp(
  `(?=.*(?:contactlimit|frequencycap|per(?:${CLIENT})))${CONTACT_LIMIT.source}`,
);
const HURDLE = phrase(
  'hurdle|mindestrendite|(?:min|minimum|required|target)(?:roi|rateofreturn)|^r$|^roi$',
  'rate|campaign|corporate|roi|r|as|a|fraction',
);

const WHOLE = 'total|overall|global|campaign|gesamt';
const TOTAL_BUDGET = both(WHOLE, 'budget|spend|spending|funds', `${MAX}|marketing|available`);
const COST_LIMIT = both(MAX, 'costs?', WHOLE);
const BUDGET = phrase(
  `budgets?|b|bj|presupuesto|(?:${MAX})(?:total)?spend(?:ing)?|spend(?:ing)?(?:${MAX})`,
  `${PRODUCT}|${MAX}|total|available|marketing|channel|segment`,
);
const TOTAL_CONTACTS = both(
  `${WHOLE}|inall`,
  'contacts?|offers?|touches|kontakte|volume|mailings|messages|capacity',
  `${MAX}|number`,
);
const MIN_OFFERS = phrase(
  `${MIN}|moq|o|oj|required`,
  `${CLIENT}|${QUANTITY}|product|order|commitment|units|quota`,
);
const EXACT_OFFERS = both('exact|exactly', QUANTITY, `${CLIENT}|each`);
const MIN_SPEND = both(MIN, 'spend|spending|budget', `${PRODUCT}|total`);
const MIN_SALES = both(`${MIN}|target|goal|required`, SALE, `${PRODUCT}|${EXPECTED}|total`);
const GOAL = phrase('goal|objective|maximi[sz]e|optimi[sz]e|ziel', 'campaign|measure|to');

const CHANNEL = phrase('channels?|kanal|canal|medium', `${PRODUCT}|contact|marketing|name`);
const DATE = phrase(
  'date|day|datum|tag|jour|fecha',
  `${PRODUCT}|contact|send|sending|planned|scheduled|mailing|drop|execution|versand|number`,
);

const LIMIT_PHRASES: [ColumnRole, RegExp][] = [
  ['budget', BUDGET],
  ['minSpend', MIN_SPEND],
  ['minSales', MIN_SALES],
  ['maxSales', both(MAX, SALE, `${PRODUCT}|${EXPECTED}`)],
  ['minShare', both(MIN, SHARE, `${PRODUCT}|contacts?`)],
  ['maxShare', both(MAX, SHARE, `${PRODUCT}|contacts?`)],
  ['minOffers', MIN_OFFERS],
  [
    'maxOffers',
    phrase(
      `${MAX}|capacity|kapazitat|capacite`,
      // "Max offers per client" is no limit on the product.
      `${QUANTITY}|(?<!per)(?:${CLIENT})|product|channel|segment|total|units|messages|sends|mailings`,
    ),
  ],
];

const HEADS = 'clients|customers|members|people|prospects';
const CLIENT_PHRASES: [ColumnRole, RegExp][] = [
  [
    'headCount',
    new RegExp(
      `^(?:(?:n|nb|num|number|no|count|total)(?:of)?(?:${HEADS})|(?:${HEADS})(?:in|per)(?:segment|group|cluster|cell)|` +
        `(?:${CLIENT}|head)count|(?:segment|group|cluster|cell|audience)(?:size|count)|population)$`,
    ),
  ],
  [
    'client',
    phrase(
      `${CLIENT}|id|name|account|user|person|subscriber|rowlabels`,
      `${IDENTIFIER}|contact|full|unique|crm`,
    ),
  ],
  ['product', phrase(PRODUCT, `${IDENTIFIER}|name|recommended`)],
  ['contactLimit', CONTACT_LIMIT],
  ['minOffers', both(`${MIN}|required`, 'offers?|contacts?|touches', `${CLIENT}|number|num`)],
  ['channel', CHANNEL],
  ['date', DATE],
  ...MEASURE_PHRASES,
];

const PRODUCT_PHRASES: [ColumnRole, RegExp][] = [
  ['product', phrase(`${PRODUCT}|name|id|code`, `${IDENTIFIER}|label|title`)],
  ['totalBudget', both('total|overall|global|shared|gesamt', 'budget', `${MAX}|marketing`)],
  ['hurdle', HURDLE],
  ...LIMIT_PHRASES,
  [
    'fixedCost',
    phrase(
      'fixed|fix|fixes?|setup|launch|overheads?|oneoff|startup|f|fj',
      `${PRODUCT}|costs?|kosten|couts?|frais|fees?|charge`,
    ),
  ],
  ['cost', COST],
  ['value', VALUE],
  ['value', phrase(`${RETURN_WORDS}|margin|profit`, `${PRODUCT}|unit`)],
  ['probability', phrase(`probability|(?:${SALE})rate`, `${SALE}|${EXPECTED}`)],
  ['channel', CHANNEL],
  ['date', DATE],
  [
    'pairedWith',
    phrase(
      'cannibal[a-z]*|conflicts?|conflicting|excludes?|exclusive|incompatible|pairs?|paired|' +
        'competes|(?:can)?not(?:be)?(?:offered|sold|combined)?with',
      `${PRODUCT}|with|mutually`,
    ),
  ],
];

const GROUP_PHRASES: [ColumnRole, RegExp][] = [...LIMIT_PHRASES, ['cost', COST]];

const PER_CLIENT = `per(?:${CLIENT}|person)|each`;

const SETTING_PHRASES = [
  ['hurdle', HURDLE],
  ['goal', GOAL],
  [
    'maxProducts',
    both(
      MAX,
      'products|produkte|produits|productos',
      'open|opened|active|launched|number|no|count|total',
    ),
  ],
  ['totalBudget', TOTAL_BUDGET],
  ['totalContacts', TOTAL_CONTACTS],
  ['productBudget', saying('perproduct', BUDGET)],
  ['budget', without(`${PRODUCT}|channel|segment`, BUDGET)],
  ['budget', without('percampaign', COST_LIMIT)],
  ['exactOffers', EXACT_OFFERS],
  ['contactLimit', SPELT_OUT_CONTACT_LIMIT],
  ['contactLimit', saying('default|frequency', CONTACT_LIMIT)],
  // "Max customers" counts clients, and not the offers of one.
  ['bareLimit', without('products|clients|customers|members|prospects', CONTACT_LIMIT)],
  ['minOffers', saying(PER_CLIENT, MIN_OFFERS)],
  ['minContacts', both(MIN, 'total', QUANTITY)],
  ['minSpend', without(PRODUCT, MIN_SPEND)],
  ['minSales', without(PRODUCT, MIN_SALES)],
  ['cost', saying('per|unit|variable|contact|mailing', without('perproduct|percampaign', COST))],
  ['value', saying(SALE, VALUE)],
] as const;

export type SettingName = (typeof SETTING_PHRASES)[number][0];

const TABLE_WORDS: [TableRole, RegExp][] = [
  ['pairs', /^(pairs?|paare|paires|[ck]annibal.*|conflicts?|exclusions?)$/],
  [
    'settings',
    /^(settings?|hurdle|hurdlerate|param(eter|etre)?s|parameter|einstellungen|config.*|assumptions|options)$/,
  ],
  [
    'clients',
    new RegExp(
      `^(${CLIENT}|scores|offers|returns|profits|probabilities|propensit.*|predictions|costs|values)$`,
    ),
  ],
  ['products', /^(products?|activities|produkte|produits|productos)$/],
];

function roleAmong<Role>(
  phrases: readonly (readonly [Role, RegExp])[],
  header: string,
): Role | undefined {
  const key = keyOf(header);
  // "PIN" and "VIN" are no "p in" and "v in".
  if (/^[^m](in|de|du)$/.test(key)) return undefined;
  // No header is this long, and the patterns would be slow on one.
  return key.length > 48 ? undefined : phrases.find(([, pattern]) => pattern.test(key))?.[0];
}

export const measureOf = (header: string) => roleAmong(MEASURE_PHRASES, header);
export const clientsColumnOf = (header: string) => roleAmong(CLIENT_PHRASES, header);
export const productsColumnOf = (header: string) => roleAmong(PRODUCT_PHRASES, header);
export const groupsColumnOf = (header: string) => roleAmong(GROUP_PHRASES, header);
export const settingOf = (label: string) => roleAmong<SettingName>(SETTING_PHRASES, label);

export const namesIdentifier = (header: string) =>
  new RegExp(`(${IDENTIFIER})$`).test(keyOf(header));
export const saysExpected = (header: string) => new RegExp(EXPECTED).test(keyOf(header));
export const saysPercent = (header: string) => /%|pct|percent/i.test(header);
/** An uplift is a difference of probabilities, and a score may be one: both can be negative. */
export const saysProbability = (header: string) =>
  /prob|propensit|likel|chance|confiden|rate|wahrsch/i.test(header) && !saysUplift(header);
export const saysUplift = (header: string) => wordsOf(header).some(isUpliftWord);
const isUpliftWord = (word: string) => new RegExp(`^(?:${UPLIFT})$`).test(word);

/** Equal for a name and its plural: "Branch" and "Branches". */
export const singularKeyOf = (name: string) =>
  keyOf(name)
    .replace(/ies$/, 'y')
    .replace(/(?<=ch|sh|x)es$|s$/, '');

/** What a sheet's or file's name says it is. "Spring - Clients.csv" counts, by any of its words. */
export function tableRoleOf(name: string): TableRole | undefined {
  const words = wordsOf(withoutTableType(name));
  const spellings = [...words, words.join('')];
  return TABLE_WORDS.find(([, pattern]) => spellings.some((word) => pattern.test(word)))?.[0];
}
