import {
  dateText,
  dayOfDate,
  numberAttribute,
  textAttribute,
} from '../../solver-worker/model/attribute';
import { allocateSparseInstance, NO_CONTACT_LIMIT } from '../../solver-worker/model/instance';
import { Random } from '../../solver-worker/model/random';

/** What an offer usually adds to each measure. */
const SIZES = {
  offers: 1,
  clients: 1,
  spend: 2,
  return: 4,
  profit: 2,
  responses: 0.5,
  Minutes: 3,
  Risk: 0.03,
  Age: 50,
};

/** Plain tables of a campaign small enough for brute force, with a random mix of every rule. */
export function tinyCampaign(seed, { mostOffers = 11, mostClients = 5 } = {}) {
  const random = new Random(seed);
  const chance = (probability) => random.fraction() < probability;
  const pick = (choices) => choices[random.integer(0, choices.length - 1)];
  const times = (length, draw) => Array.from({ length }, (_, at) => draw(at));
  const decimals = pick([0, 0, 1, 2]);
  const money = (most) => Number(random.between(0, most).toFixed(decimals));
  const opens = chance(0.5);

  const clients = times(random.integer(Math.ceil(mostClients / 5), mostClients), () => ({
    limit: chance(0.5) ? random.integer(0, 3) : null,
    Segment: pick(['young', 'senior', 'young; senior', '']),
    Household: chance(0.1) ? '' : `h${random.integer(1, Math.ceil(mostClients / 2))}`,
    Age: random.integer(20, 80),
    Cap: chance(0.3) ? NaN : random.integer(1, 2),
  }));
  const scale = Math.ceil(clients.length / 5);
  const products = times(random.integer(1, 4), (at) => ({
    Product: `P${at}`,
    Family: pick(['loans', 'cards', 'loans; cards']),
    Minutes: chance(0.15) ? NaN : random.integer(1, 6),
    budget: chance(0.3) ? money(8 * scale) : Infinity,
    minOffers: opens && chance(0.4) ? random.integer(1, 2 * scale) : 0,
    fixedCost: opens && chance(0.6) ? money(6 * scale) : 0,
    forced: opens && chance(0.15) ? pick(['open', 'closed']) : 'free',
  }));
  const offers = times(random.integer(Math.ceil(mostOffers / 3), mostOffers), () => ({
    client: random.integer(0, clients.length - 1),
    product: random.integer(0, products.length - 1),
    Channel: pick(['call', 'mail', 'email']),
    Date: random.integer(1, 12),
    Probability: random.integer(1, 9) / 10,
    Risk: chance(0.1) ? NaN : random.integer(-2, 8) / 100,
    cost: money(4),
    returns: money(11) - 1,
    eligible: !chance(0.08),
  })).sort((one, other) => one.client - other.client || one.product - other.product);
  const history = times(chance(0.4) ? random.integer(1, 4 * scale) : 0, () => ({
    client: random.integer(0, clients.length - 1),
    product: random.integer(-1, products.length - 1),
    Channel: pick(['call', 'mail', 'email', '']),
    Date: random.integer(-5, 2),
  }));

  const valuesOf = (rows, name) => rows.flatMap((row) => row[name].split('; ')).filter(Boolean);
  const filter = () => {
    const [attribute, rows] = pick([
      ['Channel', offers],
      ['Channel', offers],
      ['Segment', clients],
      ['Family', products],
      ['Product', products],
      ['Age'],
    ]);
    if (!rows) return { attribute, criterion: pick(['>= 50', '< 60']) };
    const values = valuesOf(rows, attribute);
    if (values.length === 0) return { attribute, criterion: 'ALL' };
    return {
      attribute,
      criterion: pick([pick(values), `${pick(values)}; ${pick(values)}`, `not ${pick(values)}`]),
    };
  };
  const filters = () => times(pick([0, 1, 1, 2]), filter);
  const period = () => pick(['day', 'week', 'week', 'month', 'quarter']);
  const limit = () => {
    const form = chance(0.55) ? undefined : pick(['average', 'share', 'group-share', 'ratio']);
    const isShare = form === 'share' || form === 'group-share';
    const sums = [
      'offers',
      'offers',
      'offers',
      'clients',
      'clients',
      'spend',
      'return',
      'profit',
      'responses',
      'Minutes',
      'Risk',
    ];
    const measure = pick(form === 'average' ? ['Risk', 'Minutes', 'Age', 'profit'] : sums);
    const over =
      form === 'ratio' ? pick(['offers', 'responses', 'spend', 'Minutes', 'clients']) : undefined;
    const groups = pick([
      [],
      [],
      [],
      ['client'],
      ['client'],
      ['Household'],
      ['Household'],
      ['Segment'],
      ['Product'],
      ['client', 'Channel'],
      ['Household', 'Family'],
    ]);
    const per = chance(0.25) ? [...groups, period()] : groups;
    const size = SIZES[measure] / (SIZES[over] ?? 1);
    const reach = form || /client|Household/.test(per[0]) ? 1 : scale;
    const amount = (multiples) =>
      Number((isShare ? pick(multiples) / 4 : pick(multiples) * size * reach).toFixed(4));
    const [min, max] =
      form === 'average'
        ? [amount([0.6, 1]), amount([1, 1.2])]
        : [amount([0.5, 1, 1]), amount([1, 1, 1.5, 2, 3])];
    const isOwn = per.join() === 'client' && measure === 'offers' && !form && chance(0.4);
    const from = random.integer(1, 6);
    const ifOpen = per.join() === 'Product' && !form && chance(0.6);
    return {
      ifOpen,
      kind: 'limit',
      measure,
      form,
      over,
      per,
      where: filters(),
      ...(isOwn
        ? pick([{ max: 'Cap' }, { min: 'Cap' }])
        : pick([{ max }, { max }, { max }, { min }, { min, max }, {}])),
      ...(!ifOpen && chance(0.3) ? { withinDays: random.integer(1, 8) } : {}),
      ...(chance(0.35) ? { penalty: money(5) / size } : {}),
      ...(chance(0.15) ? { from, to: from + random.integer(0, 8) } : {}),
    };
  };
  const sequence = (kind) => ({
    kind,
    first: filters(),
    then: filters(),
    ...(chance(0.6) ? { daysApart: random.integer(0, 7) } : {}),
    ...(chance(0.5)
      ? {
          per: pick([
            ['Household'],
            ['Household'],
            ['Segment'],
            ['Household', 'Segment'],
            ['Household', period()],
            [period()],
          ]),
        }
      : {}),
  });
  const rules = times(random.integer(0, 4), (at) => ({
    name: `Rule ${at}`,
    ...(chance(0.7) ? limit() : sequence(pick(['conflict', 'conflict', 'only-with']))),
    ...(chance(0.05) ? { off: true } : {}),
  }));
  if (chance(0.15)) {
    const where = chance(0.3) ? [{ attribute: 'Family', criterion: products[0].Family }] : [];
    const soft = chance(0.3) ? { penalty: money(5) } : {};
    rules.push({
      kind: 'limit',
      name: 'Max products',
      measure: 'open products',
      max: random.integer(0, 2),
      where,
      ...soft,
    });
  }
  const pairs = times(opens ? random.integer(0, 2) : 0, () =>
    times(2, () => random.integer(0, products.length - 1)),
  );
  return {
    clients,
    products,
    offers,
    history,
    rules,
    pairs: pairs.filter(([one, other]) => one !== other),
    hurdle: chance(0.3) ? pick([0, 0.1, 1, 2]) : null,
    goal: chance(0.15)
      ? `least ${pick(['spend', 'spend', 'profit', 'clients', 'Risk'])}`
      : pick(['profit', 'profit', 'profit', 'profit', 'return', 'responses', 'Minutes', 'clients']),
    // A month ends among the history's days or the offers', and at times a quarter.
    dayZero: pick(['2027-03-27', '2027-02-22', '2026-12-31', '2027-05-02']),
    weekStart: pick([undefined, undefined, 'Sunday', 'Thursday']),
  };
}

/** The tables count days from `dayZero`, which the instance turns into dates. Without it they stay numbers. */
export function instanceOfCampaign({
  clients,
  products,
  offers,
  history,
  dayZero,
  rules = [],
  ...rest
}) {
  const zero = dayZero ? dayOfDate(dayZero) : 0;
  const dated = (rule) =>
    dayZero && rule.from
      ? { ...rule, from: dateText(zero + rule.from), to: dateText(zero + rule.to) }
      : rule;
  const instance = allocateSparseInstance(clients.length, products.length, offers.length);
  const column = (rows, name) => rows.map((row) => row[name]);
  const attributes = (rows, of, names) =>
    names.map((name) =>
      (typeof rows[0][name] === 'string' ? textAttribute : numberAttribute)(
        name,
        of,
        column(rows, name),
      ),
    );
  for (const name of ['cost', 'returns', 'eligible']) instance[name].set(column(offers, name));
  for (const name of ['budget', 'minOffers', 'fixedCost'])
    instance[name].set(column(products, name));
  instance.contactLimit.set(clients.map(({ limit }) => limit ?? NO_CONTACT_LIMIT));
  instance.index.product.set(column(offers, 'product'));
  for (const { client } of offers) instance.index.starts[client + 1]++;
  clients.forEach(
    (_, client) => (instance.index.starts[client + 1] += instance.index.starts[client]),
  );
  return {
    ...instance,
    ...rest,
    rules: rules.map(dated),
    forced: column(products, 'forced'),
    productNames: column(products, 'Product'),
    attributes: [
      ...attributes(clients, 'client', ['Segment', 'Household', 'Age', 'Cap']),
      ...attributes(products, 'product', ['Family', 'Minutes']),
      ...attributes(offers, 'offer', ['Channel', 'Probability', 'Risk']),
      numberAttribute(
        'Date',
        'offer',
        offers.map(({ Date }) => zero + Date),
        dayZero ? 'date' : 'number',
      ),
    ],
    history:
      history.length === 0
        ? null
        : {
            client: Int32Array.from(column(history, 'client')),
            product: Int32Array.from(column(history, 'product')),
            day: Float64Array.from(history, ({ Date }) => zero + Date),
            attributes: attributes(history, 'offer', ['Channel']),
          },
  };
}
