import { groupsOf, rounded, score, Tally, type Business } from './business';

const MODELS = [
  { name: 'City', drive: 'petrol', grams: 112, margin: 1400, bonus: 300 },
  { name: 'Estate', drive: 'petrol', grams: 138, margin: 2900, bonus: 500 },
  { name: 'Offroader', drive: 'petrol', grams: 189, margin: 6200, bonus: 800 },
  { name: 'Crossover', drive: 'hybrid', grams: 98, margin: 3100, bonus: 600 },
  { name: 'Compact E', drive: 'electric', grams: 0, margin: 1900, bonus: 1200 },
  { name: 'Saloon E', drive: 'electric', grams: 0, margin: 3600, bonus: 1500 },
];
const CHANNELS = [
  { channel: 'mail', cost: 3.2, lift: 1 },
  { channel: 'test drive', cost: 85, lift: 5 },
];

/**
 * A car maker sends each owner to one of up to three dealers nearby. Dealers are promised leads, and
 * have their own demonstrators, funds and stock. The cars sold must keep a fleet average of CO2.
 * The witness sends one letter in every third household, for an electric car at the nearest dealer.
 */
export const carmaker: Business = (files, clients, draw) => {
  const addProduct = files.start('products', 'Product,Drive,Cost per sale,Fixed cost');
  for (const { name, drive, bonus } of MODELS)
    addProduct(name, drive, bonus, Math.round(draw.between(0.2, 0.9) * clients));
  addProduct('Wallbox', 'none', 0, Math.round(0.05 * clients));
  const addClient = files.start('clients', 'Client ID,Household,Contract');
  const addOffer = files.start(
    'offers',
    'Client ID,Product,Channel,Dealer,Cost,Probability,Value,Emissions,Distance',
  );
  const dealers = Math.max(3, Math.round(clients / 400));
  const closingRates = Array.from({ length: dealers }, () => draw.logNormal(0.25));
  const electric = MODELS.filter(({ drive }) => drive === 'electric');
  const others = MODELS.filter(({ drive }) => drive !== 'electric');
  const [owners, leads, sales, spend] = [new Tally(), new Tally(), new Tally(), new Tally()];
  for (const [members, household] of groupsOf(clients, () => (draw.chance(0.25) ? 2 : 1))) {
    // The dealers stand along a ring, so that neighbours share their owners.
    const [nearest, firstDistance] = [draw.integer(0, dealers - 1), draw.between(2, 18)];
    const nearby = [0, 1, dealers - 1].slice(0, draw.integer(1, 3)).map((step, rank) => ({
      at: (nearest + step) % dealers,
      distance: Math.round(firstDistance + rank * draw.between(4, 16)),
    }));
    for (const id of members) {
      const isEnding = draw.chance(0.15);
      const readiness = (isEnding ? 0.02 : 0.003) * draw.logNormal(0.8);
      const shortlist = [draw.pick(electric), ...draw.sample(others, 2)];
      addClient(id, `H${household}`, isEnding ? 'ending' : 'running');
      for (const model of shortlist) {
        const liking = readiness * draw.logNormal(0.6);
        for (const { at, distance } of nearby) {
          const dealer = `D${at}`;
          const byLetter = liking * closingRates[at] * Math.exp(-distance / 60);
          for (const { channel, cost, lift } of CHANNELS) {
            const sale = score(byLetter * lift);
            const emissions = rounded(sale * model.grams, 4);
            addOffer(
              id,
              model.name,
              channel,
              dealer,
              cost,
              sale,
              model.margin,
              emissions,
              distance,
            );
          }
          if (model !== shortlist[0]) continue;
          owners.add(dealer, 1 / nearby.length);
          if (at !== nearest || id !== members[0] || household % 3 > 0) continue;
          leads.add(dealer);
          sales.add(dealer, score(byLetter));
          spend.add(dealer, CHANNELS[0].cost + score(byLetter) * model.bonus);
        }
      }
      addOffer(id, 'Wallbox', 'mail', `D${nearest}`, 0.4, score(0.6 * readiness), 350, 0, '');
    }
  }
  const addDealer = files.start(
    'dealers',
    'Dealer,Promised leads,Demo slots,Co-op fund,Allocation',
  );
  for (const [dealer, count] of owners) {
    const fund = Math.max(spend.of(dealer), count * draw.between(7, 12));
    const stock = Math.max(sales.of(dealer), count * draw.between(0.003, 0.006));
    const slots = Math.ceil(count * draw.between(0.02, 0.05));
    addDealer(dealer, leads.of(dealer), slots, Math.ceil(fund), Math.ceil(100 * stock) / 100);
  }
  files.table('only-with', [
    { Rule: 'Wallbox', 'First Drive': 'electric', 'Then Product': 'Wallbox', Per: 'Household' },
  ]);
  const cars = { Drive: 'not none' };
  files.table('rules', [
    { Rule: 'One car a household', Per: 'Household', Max: 1, ...cars },
    { Rule: 'Leads', Per: 'Dealer', Min: 'Promised leads', ...cars },
    { Rule: 'Demonstrators', Per: 'Dealer', Max: 'Demo slots', Channel: 'test drive' },
    { Rule: 'Dealer fund', Measure: 'spend', Per: 'Dealer', Max: 'Co-op fund' },
    { Rule: 'Stock', Measure: 'responses', Per: 'Dealer; Product', Max: 'Allocation', ...cars },
    { Rule: 'Fleet CO2', Measure: 'Emissions / responses', Max: 94, ...cars },
    { Rule: 'Close by', Measure: 'average Distance', Max: 12, Channel: 'test drive' },
    { Rule: 'Ending leases', Per: 'client', Min: 1, Penalty: 25, Contract: 'ending', ...cars },
  ]);
};
