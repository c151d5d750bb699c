// The words that analysts use for columns and tables. A header matches only if all of it is known,
// so that "Credit limit" or "Budget (thousands)" is never taken for something that it is not.
import { keyOf, wordsOf } from '../tables/words';
import type { ColumnRole, Measure, TableRole } from './mapping';

const FILLERS =
  'the|of|for|from|per|in|pro|par|de|du|amount|eur|euros?|usd|dollars?|gbp|chf|pct|percent';
const CLIENT = 'clients?|customers?|cust|prospects?|members?|kunden?|clientes?';
const PRODUCT = 'products?|prod|offers?|campaigns?|items?|sku|produkte?|produits?|productos?';
const IDENTIFIER = 'id|identifier|no|nr|num|number|nummer|numero|code|key|ref|reference';
const QUANTITY =
  'offers?|contacts?|touches|quantity|qty|volume|number|num|no|count|' +
  'angebote|kontakte?|anzahl|menge|offres?|quantite|nombre';
const EXPECTED = 'expected|exp|estimated|est|predicted|forecast|erwartete[rs]?|attendue?s?';
const SALE = 'sales?|conversions?|responses?|responder|purchase|acceptance|accept|accepted|success';

/** Matches a key that has one of the `core` words, and otherwise only `extra` ones and fillers. */
function phrase(core: string, extra: string): RegExp {
  const others = `(?:${extra}|${FILLERS})*`;
  return new RegExp(`^${others}(?:(?:${core})${others})+$`);
}

const COST = phrase(
  'costs?|c|cij|kosten|couts?|costes?|costos?|custos?',
  `${CLIENT}|${PRODUCT}|${EXPECTED}|unit|variable|contact|mailing|marketing|stuck|unitaires?`,
);
const RETURN_WORDS =
  'returns?|ret|revenues?|rev|income|payoffs?|ertrag|erlos|umsatz|revenus?|retorno';
const VALUE_WORDS = 'values?|val|v|ltv|clv|npv|wert|valeur|valor';
const VALUE = phrase(
  `${VALUE_WORDS}|(?:${RETURN_WORDS}|margin|profit)(?:per|if|on)(?:${SALE})`,
  `${CLIENT}|${PRODUCT}|${SALE}|lifetime|unit|if|on|average|avg`,
);

const MEASURE_PHRASES: [Measure, RegExp][] = [
  ['cost', COST],
  ['value', VALUE],
  [
    'return',
    phrase(
      `${RETURN_WORDS}|r|pij|ev|(?:${EXPECTED})value`,
      `${CLIENT}|${PRODUCT}|${EXPECTED}|gross`,
    ),
  ],
  [
    'probability',
    phrase(
      `probability|probabilities|proba?|p|propensity|wahrscheinlichkeit|probabilite|` +
        `likelihood|chance|scores?|(?:${SALE})rate|takeup|uptake`,
      `${SALE}|${EXPECTED}|to|buy|model|rate`,
    ),
  ],
  ['eligible', phrase('eligible|eligibility|allowed', `${CLIENT}|${PRODUCT}|is`)],
];

export const CONTACT_LIMIT = phrase(
  'max|maximum|maximale?|limit[es]?|cap|m|mi|(?:offers|contacts)(?:allowed|perclient|percustomer)',
  `${CLIENT}|${QUANTITY}|products|frequency|allowed|default|person|campaign`,
);
/** Outside Settings and the clients' columns, a mere "Max" could be the most of anything. */
export const SPELT_OUT_CONTACT_LIMIT = new RegExp(
  `(?=.*(?:contactlimit|frequencycap|per(?:${CLIENT})))${CONTACT_LIMIT.source}`,
);
export const HURDLE = phrase(
  'hurdle|mindestrendite|(?:min|minimum|required|target)(?:roi|rateofreturn)|^r$|^roi$',
  'rate|campaign|corporate|roi|r|as|a|fraction',
);

const CLIENT_PHRASES: [ColumnRole, RegExp][] = [
  [
    'client',
    phrase(`${CLIENT}|id|name|account|user|person`, `${IDENTIFIER}|contact|full|unique|crm`),
  ],
  ['product', phrase(PRODUCT, `${IDENTIFIER}|name`)],
  ['contactLimit', CONTACT_LIMIT],
  ...MEASURE_PHRASES,
];

const PRODUCT_PHRASES: [ColumnRole, RegExp][] = [
  ['product', phrase(`${PRODUCT}|name|id|code`, `${IDENTIFIER}|label|title`)],
  [
    'budget',
    phrase(
      'budgets?|b|bj|presupuesto|(?:max|maximum)spend|spend(?:ing)?(?:limit|cap)',
      `${PRODUCT}|total|max|maximum|limit|cap|available|marketing`,
    ),
  ],
  ['hurdle', HURDLE],
  [
    'minOffers',
    phrase(
      'min|minimum|minimale?|mindest|moq|o|oj|required',
      `${CLIENT}|${QUANTITY}|product|order|commitment|units|sales`,
    ),
  ],
  [
    'fixedCost',
    phrase(
      'fixed|fix|fixes?|setup|launch|overheads?|oneoff|startup|f|fj',
      `${PRODUCT}|costs?|kosten|couts?|frais|fees?|charge`,
    ),
  ],
  ['cost', COST],
  ['value', VALUE],
  ['value', phrase(RETURN_WORDS, `${PRODUCT}|unit`)],
  [
    'pairedWith',
    phrase(
      'cannibal[a-z]*|conflicts?|conflicting|excludes?|exclusive|incompatible|pairs?|paired|' +
        'competes|(?:can)?not(?:be)?(?:offered|sold|combined)?with',
      `${PRODUCT}|with|mutually`,
    ),
  ],
];

const TABLE_WORDS: [TableRole, RegExp][] = [
  ['pairs', /^(pairs?|paare|paires|[ck]annibal.*|conflicts?|exclusions?)$/],
  [
    'settings',
    /^(settings?|hurdle|hurdlerate|param(eter|etre)?s|parameter|einstellungen|config.*|assumptions|options)$/,
  ],
  ['clients', new RegExp(`^(${CLIENT}|scores|offers|returns|probabilities|costs|values)$`)],
  ['products', /^(products?|produkte|produits|productos)$/],
];

const TOTAL_LABEL = new RegExp(
  '^((grand|sub) ?)?(totals?|totaux|sum|summe|somme|gesamt(ergebnis|summe)?|average|avg|mean|median|' +
    'mittelwert|moyenne)( g[eé]n[eé]ral)?( \\(.*\\))?:?$',
  'i',
);

function roleAmong<Role>(phrases: [Role, RegExp][], header: string): Role | undefined {
  const key = keyOf(header);
  // No header is this long, and the patterns would be slow on one.
  return key.length > 48 ? undefined : phrases.find(([, pattern]) => pattern.test(key))?.[0];
}

export const measureOf = (header: string) => roleAmong(MEASURE_PHRASES, header);
export const clientsColumnOf = (header: string) => roleAmong(CLIENT_PHRASES, header);
export const productsColumnOf = (header: string) => roleAmong(PRODUCT_PHRASES, header);
export const isPhrase = (pattern: RegExp, label: string) => !!roleAmong([[true, pattern]], label);

export const namesIdentifier = (header: string) =>
  new RegExp(`(${IDENTIFIER})$`).test(keyOf(header));
export const saysExpected = (header: string) => new RegExp(EXPECTED).test(keyOf(header));
export const saysPercent = (header: string) => /%|pct|percent/i.test(header);
export const isTotalLabel = (label: string) => TOTAL_LABEL.test(label);

export const withoutFileType = (name: string) => name.replace(/\.(csv|tsv|tab|txt)$/i, '');

/** What a sheet's or file's name says it is. "Spring - Clients.csv" counts, by any of its words. */
export function tableRoleOf(name: string): TableRole | undefined {
  const words = wordsOf(withoutFileType(name));
  const spellings = [...words, words.join('')];
  return TABLE_WORDS.find(([, pattern]) => spellings.some((word) => pattern.test(word)))?.[0];
}
