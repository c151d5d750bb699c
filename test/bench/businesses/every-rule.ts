// A retailer whose two months of offers come under calendar periods, a cost per sale, a ratio, group
// shares, reach, rules across households and dated opt-outs, all at once. It always has a plan:
// emails alone meet its minimums.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { dateText, dayOfDate } from '../../../solver-worker/model/attribute';
import { Random } from '../../../solver-worker/model/random';

type Row = readonly (string | number)[];

const PRODUCTS = [
  { name: 'Broadband', value: 260, voucher: 20 },
  { name: 'Mobile', value: 150, voucher: 10 },
  { name: 'Television', value: 190, voucher: 0 },
  { name: 'Music', value: 60, voucher: 5 },
  { name: 'Storage', value: 45, voucher: 0 },
  { name: 'Repair cover', value: 110, voucher: 0 },
];
const CHANNELS = [
  { name: 'email', cost: 0.05, lift: 0.35, reach: 1 },
  { name: 'mail', cost: 0.9, lift: 0.9, reach: 0.7 },
  { name: 'call', cost: 4, lift: 1.9, reach: 0.4 },
];
const PRODUCTS_PER_CLIENT = 4;
const REGIONS = 12;
const FIRST_DAY = dayOfDate('2027-04-12');
/** Offers go out on Mondays and Thursdays, for six weeks. */
const SENDING_DAYS = [0, 1, 2, 3, 4, 5].flatMap((week) => [7 * week, 7 * week + 3]);

/** The tables, by file name. With `least spend`, it must meet a target of sales as cheaply as it can. */
export function everyRule(
  clients: number,
  seed: number,
  goal: 'profit' | 'least spend' = 'profit',
): Record<string, Row[]> {
  const random = new Random(seed);
  const chance = (probability: number) => random.fraction() < probability;
  const pick = <Choice>(choices: readonly Choice[]) =>
    choices[random.integer(0, choices.length - 1)];
  const date = (day: number) => dateText(FIRST_DAY + day);
  const people: Row[] = [['Client ID', 'Household', 'Region', 'Segment']];
  const offers: Row[] = [
    ['Client ID', 'Product', 'Channel', 'Date', 'Cost', 'Probability', 'Value'],
  ];
  const history: Row[] = [['Client ID', 'Date', 'Product', 'Channel']];
  const paused: Row[] = [['Client ID', 'From', 'To']];

  let [household, region, seniors] = [0, 0, 0];
  for (let client = 0; client < clients; client++) {
    if (chance(0.6)) [household, region] = [household + 1, random.integer(1, REGIONS)];
    const [id, isSenior, interest] = [
      `C${client + 1}`,
      chance(0.25),
      Math.exp(random.between(-1.2, 1)),
    ];
    seniors += +isSenior;
    people.push([id, `H${household}`, `Region ${region}`, isSenior ? 'senior' : 'adult']);
    const first = random.integer(0, PRODUCTS.length - 1);
    for (let nth = 0; nth < PRODUCTS_PER_CLIENT; nth++) {
      const { name, value } = PRODUCTS[(first + nth) % PRODUCTS.length];
      const liking = 0.02 * interest * Math.exp(random.between(-1, 1)) * (isSenior ? 0.3 : 1);
      for (const channel of CHANNELS.filter(({ reach }) => chance(reach))) {
        const probability = (liking * channel.lift).toFixed(5);
        offers.push([
          id,
          name,
          channel.name,
          date(pick(SENDING_DAYS)),
          channel.cost,
          probability,
          value,
        ]);
      }
    }
    while (chance(0.3))
      history.push([id, date(-random.integer(1, 25)), pick(PRODUCTS).name, pick(CHANNELS).name]);
    if (chance(0.04)) paused.push([id, date(-30), date(random.integer(0, 30))]);
  }

  const sales = Math.max(Number((0.004 * clients).toFixed(1)), 0.1);
  return {
    'settings.csv': [
      ['Setting', 'Value'],
      ['Goal', goal],
      ['Week starts', 'Sunday'],
    ],
    'products.csv': [
      ['Product', 'Cost per sale'],
      ...PRODUCTS.map(({ name, voucher }) => [name, voucher]),
    ],
    'clients.csv': people,
    'offers.csv': offers,
    'history.csv': history,
    'do-not-contact.csv': paused,
    'rules.csv': [
      ['Rule', 'Measure', 'Per', 'Min', 'Max', 'Penalty', 'Channel', 'Segment'],
      ['Two a month', 'offers', 'client; month', '', 2, '', '', ''],
      ['Call centre', 'offers', 'week', '', Math.ceil(0.02 * clients), '', 'call', ''],
      ['Total budget', 'spend', '', '', Math.ceil(1.2 * clients), '', '', ''],
      ['Cost of a sale', 'spend / responses', '', '', 30, '', '', ''],
      ['Mail in each region', 'group share of offers', 'Region', '', '20%', '', 'mail', ''],
      ['Reach seniors', 'clients', '', Math.floor(0.6 * seniors), '', '', '', 'senior'],
      ['Few people called', 'clients', 'Region', '', Math.ceil(0.006 * clients), 3, 'call', ''],
      ...(goal === 'profit' ? [] : [['Sales target', 'responses', '', sales, '', '', '', '']]),
    ],
    'conflicts.csv': [
      ['Rule', 'First Channel', 'Then Channel', 'Days apart', 'Per'],
      ['No letter after a call', 'call', 'mail', 7, 'Household'],
      ['No call after a letter', 'mail', 'call', 7, 'Household'],
    ],
    'only-with.csv': [
      ['Rule', 'First Product', 'Then Product', 'Per'],
      ['Cover needs broadband', 'Broadband', 'Repair cover', 'Household'],
    ],
  };
}

export function writeEveryRule(folder: string, ...draw: Parameters<typeof everyRule>): void {
  mkdirSync(folder, { recursive: true });
  for (const [file, rows] of Object.entries(everyRule(...draw)))
    writeFileSync(join(folder, file), rows.map((row) => `${row.join(',')}\n`).join(''));
}
