// The words that analysts use for columns and tables. A header matches only if all of it is known,
// so that "Credit limit" or "Budget (thousands)" is never taken for something that it is not.
import { keyOf, wordsOf } from '../../tables/words';
import type { ColumnRole, Measure, SettingName } from '../schema';

const MONEY = 'amount|eur|euros?|usd|dollars?|gbp|chf';
const FILLERS = `(?:sum|average)of|the|of|for|from|per|in|pro|par|de|du|${MONEY}|pct|percent`;
const CUSTOMER = 'clients?|customers?|cust|kunden?|clientes?';
export const CLIENT = `${CUSTOMER}|prospects?|members?`;
const PERSON = 'accounts?|users?|persons?|subscribers?';
const PRODUCT =
  'products?|prod|offers?|campaigns?|items?|activit(?:y|ies)|sku|produkte?|produits?|productos?';
const IDENTIFIER = 'ids?|identifier|no|nr|num|number|nummer|numero|code|key|ref|reference';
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

const COST_PER_SALE = new RegExp(
  `^(?:${FILLERS}|${PRODUCT}|variable|voucher|incentive)*(?:costs?(?:per|if|on|when|ofa?|foreach)(?:${SALE}|redemptions?|redeemed|sold|used|order)|(?:redemption|conversion)costs?)(?:${FILLERS})*$`,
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
/** "Min amount" is a sum of money, such as the smallest loan, and no number of offers. */
const counting = (pattern: RegExp) =>
  without(`^(?!.*(?:offers|contacts|quantity)).*(?:${MONEY})`, pattern);
const MIN_OFFERS = counting(
  phrase(`${MIN}|moq|o|oj|required`, `${CLIENT}|${QUANTITY}|product|order|commitment|units|quota`),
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
    counting(
      phrase(
        `${MAX}|capacity|kapazitat|capacite`,
        // "Max offers per client" is no limit on the product.
        `${QUANTITY}|(?<!per)(?:${CLIENT})|product|channel|segment|total|units|messages|sends|mailings`,
      ),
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
  ['contactLimit', counting(CONTACT_LIMIT)],
  ['costPerSale', COST_PER_SALE],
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
  ['costPerSale', COST_PER_SALE],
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

const GROUP_PHRASES: [ColumnRole, RegExp][] = [
  ...LIMIT_PHRASES,
  ['cost', COST],
  [
    'period',
    /^(?:(?:time|limit|cap)?(?:period|duration|window|interval|frame|frequency)|per|every)$/,
  ],
];

const PER_CLIENT = `per(?:${CLIENT}|person)|each`;

const SETTING_PHRASES: [SettingName, RegExp][] = [
  ['hurdle', HURDLE],
  ['goal', GOAL],
  [
    'weekStart',
    /^(?:(?:the)?weeks?(?:starts?|begins?)(?:on|day)?|(?:start|firstday)of(?:the)?week|wochenbeginn)$/,
  ],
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
];

const whole = (keys: string) => new RegExp(`^(?:${keys})$`);
const SENT =
  '(?:last)?(?:contact(?:ed)?|sent|send|mail(?:ed|ing)|offer(?:ed)?|touch|kontakt|versand)';
const WHEN = 'date|day|datetime|time|timestamp|datum|tag|fecha|jour|dt|ts';
const HASHED = 'hash|hashed|md5|sha1?|sha256';

/**
 * The columns of a history, or of a list of opt-outs. Of the three kinds of ID, a `client` surely is
 * the campaign's, a `person` may be another system's, and a `row` may only number the rows.
 */
const CONTACT_PHRASES = [
  ['client', whole(`(?:${CUSTOMER})(?:${IDENTIFIER})?|(?:${IDENTIFIER})(?:${CUSTOMER})`)],
  [
    'person',
    whole(
      `(?:${CLIENT}|${PERSON}|party)(?:${IDENTIFIER})?|.*(?:${CLIENT}|${PERSON}|party|lead|contact|external|profile|crm|individual|constituent|donor|loyalty)(?:${IDENTIFIER})`,
    ),
  ],
  ['row', whole(`(?:record|row|internal|entry)?(?:${IDENTIFIER})|index|unnamed0`)],
  // Whoever sent a message, or owns a record, is not whom it is about.
  [
    'remark',
    /^(?:from|sender|reply|agent|owner|(?:created|added|updated|modified)by)(?:to)?(?:e?mail|phone|address|name|number)|by$|^(?:owner|agent|sender)$/,
  ],
  [
    'email',
    whole(
      `(?:${CLIENT}|${PERSON}|${HASHED}|contact|primary|secondary|alternate|other|work|home|personal|recipient|to)*(?:e?mails?|courriel|correo|recipients?|domains?|${HASHED})(?:address(?:es)?|addr|adresse|domain|name|id|${HASHED}|\\d)*`,
    ),
  ],
  [
    'phone',
    whole(
      `(?:${CLIENT}|${PERSON}|${HASHED}|contact|primary|other|work|home|business|sms|whatsapp|defaultaddress)*(?:(?:tele)?phones?|mobile|cell|tel|telefon|telefono|handy|msisdn|landline|(?:sms|whatsapp|contact)number)+(?:${IDENTIFIER}|e164|${HASHED}|\\d)*`,
    ),
  ],
  [
    'product',
    whole(
      `(?:products?|prod|offers?|activity|produkte?|produits?|productos?)(?:${IDENTIFIER}|name)?`,
    ),
  ],
  [
    'channel',
    whole(
      `${CHANNEL.source}|(?:contact|marketing|communication|optout)?channels?type|contactpointtype|media|via|(?:communication|optout|dnc)channel`,
    ),
  ],
  ['from', whole('(?:valid|effective)?from(?:date)?|start(?:s|date)?|datefrom|von|ab')],
  [
    'to',
    whole(
      '(?:valid|effective)?(?:to|until|till|through)(?:date)?|end(?:s|date)?|date(?:to|until)|expir(?:es|y|ation)(?:date|at|on)?|bis',
    ),
  ],
  [
    'date',
    whole(
      `${WHEN}|when|${SENT}(?:${WHEN}|on|at)|(?:${WHEN})(?:of)?${SENT}|sent|contacted|lastcontact(?:ed)?|daynumber`,
    ),
  ],
  [
    'name',
    whole(
      `(?:${CLIENT}|first|last|full|given|family|sur|display|vor|nach|contact)?name|title|salutation|company|address\\d?|street|city|zip|postcode|country`,
    ),
  ],
  [
    'remark',
    new RegExp(
      `(?:${WHEN}|edat|edon|since|created|updated|added|reason|comments?|source|grund|method|origin|requested|received)$|^date`,
    ),
  ],
] as const;

export type ContactField = (typeof CONTACT_PHRASES)[number][0];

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
export const settingOf = (label: string) => roleAmong(SETTING_PHRASES, label);
/** A nested field, such as "profile.email", goes by its last part. */
export const contactFieldOf = (header: string): ContactField | undefined =>
  roleAmong<ContactField>(CONTACT_PHRASES, header) ??
  roleAmong<ContactField>(CONTACT_PHRASES, /\.([^.\s]+)$/.exec(header)?.[1] ?? '');

/** These name the product only where nothing else does: a "Treatment" may also be a yes or no. */
export const mayNameProducts = (header: string) =>
  whole(
    `(?:nextbest)?(?:treatments?|actions?|propositions?|promotions?|promos?|variants?|nb[ao])(?:${IDENTIFIER}|name)?`,
  ).test(keyOf(header));
export const isProductWord = (word: string) =>
  whole(`(?:${PRODUCT})(?:id|name|code)?`).test(keyOf(word));
export const namesReason = (header: string) =>
  /reason|grund$|motif|^why|^cause/.test(keyOf(header));
export const saysSent = (header: string) => /sent|contacted|contactda/.test(keyOf(header));

/** Its cells are codes, whose zeros and digits must stay as they are. */
export function namesCodes(header: string): boolean {
  const last = wordsOf(header).at(-1) ?? '';
  const isCode =
    /^(id|code|key|ref|zip|postcode|zipcode|plz|phone|telephone|mobile|tel|iban|sku)$/.test(last);
  return isCode || contactFieldOf(header) === 'phone' || keyOf(header).startsWith('targetproduct');
}

export const namesIdentifier = (header: string) =>
  new RegExp(`(${IDENTIFIER})$`).test(keyOf(header));
export const saysExpected = (header: string) => new RegExp(EXPECTED).test(keyOf(header));
export const saysPercent = (header: string) => /%|pct|percent/i.test(header);
/** An uplift is a difference of probabilities, and a score may be one: both can be negative. */
export const saysProbability = (header: string) =>
  /prob|propensit|likel|chance|confiden|rate|wahrsch/i.test(header) && !saysUplift(header);
export const saysUplift = (header: string) => wordsOf(header).some(isUpliftWord);
const isUpliftWord = (word: string) => new RegExp(`^(?:${UPLIFT})$`).test(word);
