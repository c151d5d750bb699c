import { clientIds, dateOf, rounded, score, Tally, type Business } from './business';

const CATEGORIES = ['Coffee', 'Cereal', 'Laundry', 'Petfood', 'Wine', 'Frozen'];
const BRANDS = ['leader', 'rival', 'own label'];
/** The leaflet changes on Thursdays. */
const LEAFLET_DAYS = [0, 7, 14, 21];

/**
 * A supermarket picks 10 of 18 coupons for April, and who gets which in what week. A coupon has a
 * set-up cost, a least run and a supplier's fund, and is paid for when redeemed. Rival brands never
 * run together, and a few shoppers spend many times the usual. The empty plan is allowed.
 */
export const grocer: Business = (files, clients, draw) => {
  const addProduct = files.start(
    'products',
    'Product,Category,Brand,Fixed cost,Minimum offers,Budget,Cost per sale',
  );
  const addPair = files.start('pairs', 'Product 1,Product 2');
  const coupons = CATEGORIES.flatMap((category) => {
    addPair(`${category} leader`, `${category} rival`);
    return BRANDS.map((brand) => {
      const [name, discount] = [`${category} ${brand}`, draw.pick([0.5, 1, 1.5, 2])];
      const [setUp, leastRun, fund] = [
        draw.between(0.01, 0.06),
        draw.between(0.04, 0.12),
        draw.between(0.04, 0.14),
      ].map((perClient) => Math.ceil(perClient * clients));
      addProduct(name, category, brand, setUp, leastRun, fund, discount);
      const [margin, pull] = [draw.between(2, 4.5), Math.sqrt(discount)];
      return { name, category, margin, pull };
    });
  });
  const addClient = files.start('clients', 'Client ID,Store,Segment');
  const addOffer = files.start('offers', 'Client ID,Product,Channel,Date,Cost,Probability,Value');
  const stores = Math.max(2, Math.round(clients / 1500));
  const shoppers = new Tally();
  let lapsed = 0;
  for (const id of clientIds(clients)) {
    const [store, isLapsed] = [`S${draw.mostlyLow(stores)}`, draw.chance(0.2)];
    const [basket, hasApp] = [Math.min(0.6 * draw.pareto(1.8), 40), draw.chance(0.45)];
    shoppers.add(store);
    lapsed += +isLapsed;
    addClient(id, store, isLapsed ? 'lapsed' : 'active');
    const bought = draw.sample(CATEGORIES, draw.integer(2, 4));
    for (const { name, category, margin, pull } of coupons) {
      if (!bought.includes(category)) continue;
      const redemption = (isLapsed ? 0.03 : 0.09) * pull * draw.logNormal(0.7);
      const [due, value] = [dateOf(draw.pick(LEAFLET_DAYS)), rounded(margin * basket)];
      addOffer(id, name, 'mail', dateOf(0), 0.22, score(1.4 * redemption), value);
      if (!isLapsed) addOffer(id, name, 'till', due, 0.02, score(0.8 * redemption), value);
      if (hasApp) addOffer(id, name, 'app', due, 0.005, score(redemption), value);
    }
  }
  const addStore = files.start('stores', 'Store,Till prints');
  for (const [store, count] of shoppers) addStore(store, Math.ceil(0.15 * count));
  files.settings({ 'Max products': 10, 'Hurdle rate': '60%', 'Week starts': 'Thursday' });
  files.table('rules', [
    { Rule: 'Two a week', Per: 'client; week', Max: 2 },
    { Rule: 'One for each category', Per: 'client; Category', Max: 1 },
    { Rule: 'Till printers', Per: 'Store; week', Max: 'Till prints', Channel: 'till' },
    { Rule: 'Own label', Measure: 'share of offers', Min: '25%', Brand: 'own label' },
    {
      Rule: 'Win back',
      Measure: 'clients',
      Min: Math.floor(0.7 * lapsed),
      Penalty: 0.25,
      Segment: 'lapsed',
    },
  ]);
};
