import { dateOf, groupsOf, rounded, Tally, type Business } from './business';

const BRANDS = [
  { brand: 'Novara', pull: 0.8 },
  { brand: 'Cardiol', pull: 1.2 },
  { brand: 'Renalis', pull: 0.6 },
];
const TOPICS = Object.entries({ efficacy: 1, safety: 0.7 });
/** A day in each of April, May and June, moved by a practice's own day for seeing visitors. */
const ROUNDS = [4, 39, 67];
const VISITS_DUE = { A: 3, B: 1, C: 0 };

/**
 * A drug maker plans a quarter of contacts with doctors, for the most prescriptions. Scores go by
 * decile, so they tie. Top doctors are due a visit each month, hospitals and representatives have
 * their limits, and gifts of value are capped. The witness makes just the visits that are due, all
 * about the new brand but for a top doctor's third.
 */
export const pharma: Business = (files, clients, draw) => {
  const addProduct = files.start('products', 'Product,Brand,Kind,Hospitality');
  for (const { brand } of BRANDS) {
    for (const [topic] of TOPICS) addProduct(`${brand} ${topic}`, brand, 'message', 0);
    addProduct(`${brand} samples`, brand, 'samples', 40);
  }
  addProduct('Symposium', 'Novara', 'event', 110);
  const addClient = files.start('clients', 'Client ID,Territory,Practice,Tier,Visits due');
  const addOffer = files.start('offers', 'Client ID,Product,Channel,Date,Cost,Prescriptions');
  const addPractice = files.start('practices', 'Practice,Access');
  const addContact = files.start('history', 'Client ID,Date,Product,Channel');
  const [doctorsIn, dueIn] = [new Tally(), new Tally()];
  let [territory, allDue] = [0, 0];
  const drawSize = () => Math.min(Math.floor(draw.pareto(1.1)), 60);
  for (const [doctors, practice] of groupsOf(clients, drawSize)) {
    if (doctorsIn.of(`T${territory}`) >= 120) territory++;
    const shift = 7 * draw.integer(0, 2) + draw.integer(0, 4);
    const days = ROUNDS.map((day) => dateOf(day + shift));
    let targets = 0;
    for (const id of doctors) {
      const decile = 1 + draw.mostlyLow(10);
      const tier = decile >= 9 ? 'A' : decile >= 6 ? 'B' : 'C';
      targets += +(tier !== 'C');
      allDue += VISITS_DUE[tier];
      addClient(id, `T${territory}`, `G${practice}`, tier, VISITS_DUE[tier]);
      const takesVideo = draw.chance(0.4);
      for (const { brand, pull } of BRANDS) {
        const gain = (lift: number) => rounded(decile * pull * lift);
        for (const [topic, weight] of TOPICS) {
          const message = `${brand} ${topic}`;
          for (const day of days) addOffer(id, message, 'visit', day, 140, gain(weight));
          if (takesVideo) addOffer(id, message, 'video', draw.pick(days), 45, gain(0.5 * weight));
          addOffer(id, message, 'email', dateOf(draw.pick(ROUNDS)), 1, gain(0.06 * weight));
        }
        addOffer(id, `${brand} samples`, 'courier', days[2], 55, gain(0.6));
      }
      if (tier !== 'C') addOffer(id, 'Symposium', 'event', dateOf(49), 320, 2 * decile);
      if (draw.chance(0.5)) addContact(id, dateOf(-draw.integer(1, 20)), 'Cardiol safety', 'email');
    }
    doctorsIn.add(`T${territory}`, doctors.length);
    dueIn.add(`T${territory}`, targets);
    addPractice(`G${practice}`, Math.max(targets, Math.ceil(Math.sqrt(doctors.length))));
  }
  const addTerritory = files.start('territories', 'Territory,Field slots');
  for (const [name, doctors] of doctorsIn)
    addTerritory(name, Math.max(dueIn.of(name), Math.ceil(0.35 * doctors)));
  files.settings({ Goal: 'Prescriptions', 'Total budget': 140 * allDue + 70 * clients });
  files.table(
    'only-with',
    BRANDS.map(({ brand }) => ({
      Rule: `${brand} samples need a talk`,
      'First Brand': brand,
      'First Channel': 'visit; video',
      'Then Product': `${brand} samples`,
    })),
  );
  files.table('rules', [
    { Rule: 'Call plan', Per: 'client', Min: 'Visits due', Channel: 'visit' },
    { Rule: 'One talk a month', Per: 'client; month', Max: 1, Channel: 'visit; video' },
    { Rule: 'Inbox', Per: 'client', Max: 1, 'Within days': 21, Channel: 'email' },
    { Rule: 'Gifts of value', Measure: 'Hospitality', Per: 'client', Max: 150 },
    { Rule: 'Access', Per: 'Practice; month', Max: 'Access', Channel: 'visit' },
    { Rule: 'Field force', Per: 'Territory; month', Max: 'Field slots', Channel: 'visit' },
    {
      Rule: 'Launch first',
      Measure: 'group share of spend',
      Per: 'Territory',
      Min: '45%',
      Brand: 'Novara',
    },
    { Rule: 'Hall', Max: Math.ceil(0.03 * clients), Product: 'Symposium' },
    {
      Rule: 'Launch awareness',
      Measure: 'clients',
      Min: Math.floor(0.85 * clients),
      Penalty: 0.5,
      Brand: 'Novara',
    },
  ]);
};
