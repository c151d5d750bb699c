import { groupsOf, rounded, score, Tally, type Business } from './business';

const PROGRAMMES = ['Business', 'Computing', 'Nursing', 'Law', 'Design', 'Physics', 'Languages'];
const AWARDS = [0, 1500, 4000];
const CHANNELS = [
  { channel: 'email', cost: 0.1, lift: 1 },
  { channel: 'call', cost: 18, lift: 1.25 },
];
const TUITION = 11_000;

/**
 * A university fills its programmes for the least spend. Each admitted student gets exactly one
 * place, with or without an award that is paid on enrolment. The class must keep its grades, its
 * first-generation students and its discount rate. The limits come from a witness, last year's rule
 * of thumb: everyone's first choice, awards by grade and need, and calls to every school's first.
 */
export const university: Business = (files, clients, draw) => {
  const addClient = files.start('clients', 'Client ID,School,Region,Background');
  const addOffer = files.start(
    'offers',
    'Client ID,Product,Channel,Award,Cost,Cost per sale,Probability,Value,Grade points',
  );
  const regions = Math.max(2, Math.round(clients / 2000));
  const [enrolled, calls, witness] = [new Tally(), new Tally(), new Tally()];
  const drawSize = () => Math.min(Math.floor(3 * draw.pareto(1.3)), 250);
  for (const [students, school] of groupsOf(clients, drawSize)) {
    const [region, standing] = [`R${draw.mostlyLow(regions)}`, draw.between(-0.3, 0.3)];
    for (const id of students) {
      const isFirst = draw.chance(0.25 - 0.4 * standing);
      const grade = rounded(Math.min(4, draw.between(2.6, 3.9) + standing), 1);
      // Strong students have other places to go to, and poor ones answer most to money.
      const odds = 0.3 * Math.exp(3.2 - grade) * draw.logNormal(0.6);
      const sensitivity = (isFirst ? 0.3 : 0.16) * draw.logNormal(0.4);
      const first = PROGRAMMES[draw.mostlyLow(PROGRAMMES.length)];
      const second = draw.pick(PROGRAMMES.filter((programme) => programme !== first));
      const usualAward = AWARDS[+(grade >= 3.6) + +isFirst];
      const usualChannel = id === students[0] ? 'call' : 'email';
      addClient(id, `S${school}`, region, isFirst ? 'first generation' : 'other');
      for (const programme of draw.chance(0.6) ? [first, second] : [first]) {
        for (const award of AWARDS) {
          for (const { channel, cost, lift } of CHANNELS) {
            const appeal = (programme === first ? 1 : 0.5) * lift;
            const ownOdds = odds * appeal * Math.exp((sensitivity * award) / 1000);
            const chance = score(ownOdds / (1 + ownOdds));
            const points = rounded(chance * grade, 5);
            addOffer(id, programme, channel, award, cost, award, chance, TUITION, points);
            if (programme !== first || award !== usualAward || channel !== usualChannel) continue;
            enrolled.add(programme, chance);
            calls.add(region, +(channel === 'call'));
            witness.add('students', chance);
            witness.add('points', points);
            witness.add('first generation', isFirst ? chance : 0);
            witness.add('spend', cost + award * chance);
          }
        }
      }
    }
  }
  const below = (figure: number) => Math.floor(1000 * figure) / 1000;
  const perStudent = (name: string) => witness.of(name) / witness.of('students');
  const addProduct = files.start('products', 'Product,Intake,Places');
  for (const programme of PROGRAMMES) {
    const intake = enrolled.of(programme);
    addProduct(programme, below(intake), Math.ceil(1.08 * intake));
  }
  const addRegion = files.start('regions', 'Region,Counsellor calls');
  for (const [region, count] of calls) addRegion(region, Math.ceil(1.3 * count));
  files.settings({ Goal: 'least spend' });
  files.table('rules', [
    { Rule: 'One place each', Per: 'client', Min: 1, Max: 1 },
    { Rule: 'Class size', Measure: 'responses', Per: 'Product', Min: 'Intake', Max: 'Places' },
    { Rule: 'Grades', Measure: 'Grade points / responses', Min: below(perStudent('points')) },
    {
      Rule: 'Widening access',
      Measure: 'share of responses',
      Min: below(perStudent('first generation')),
      Background: 'first generation',
    },
    {
      Rule: 'Discount rate',
      Measure: 'spend / return',
      Max: below(perStudent('spend') / TUITION + 0.002),
    },
    { Rule: 'Counsellors', Per: 'Region', Max: 'Counsellor calls', Channel: 'call' },
    {
      Rule: 'Every school hears from us',
      Measure: 'clients',
      Per: 'School',
      Min: 1,
      Channel: 'call',
    },
    {
      Rule: 'Spread the top awards',
      Measure: 'group share of offers',
      Per: 'School',
      Max: '20%',
      Penalty: 250,
      Award: '>= 4000',
    },
  ]);
};
