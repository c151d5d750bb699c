import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { openInstance } from '../../solver-worker/formats/open-instance';
import { UserError } from '../../solver-worker/model/errors';
import { offersOf } from './campaign-support';
import { folderWith, zipOf } from './support';
import { Random } from '../../solver-worker/model/random';

const CLIENTS = 6;
const COLUMNS = [
  ['Consent', 'yes', 'no'],
  ['Marketing consent', 'TRUE', ''],
  ['Opt out', '', 'x'],
  ['Email opt out', '0', '1'],
  ['Status', 'subscribed', 'unsubscribed'],
  ['Deceased', 'N', 'Y'],
];
/** Each mentions the column, and none itself forbids offers by its noes. */
const RULES = [
  () => null,
  (name) => `Rule,Max,Comment\n${name},9,"see ${name}, ${name.toLowerCase()}"`,
  (name, stays) => `Rule,Max,${name}\nCap,2,${stays || 'ALL'}`,
  (name, _, goes) => `Rule,Max,${name}\nCap,1,${goes}`,
  (name, _, goes) => `Rule,Max,${name},On\nOff,0,${goes},no`,
  (name, _, goes) => `Rule,Max,${name},Penalty\nSoft,0,${goes},1`,
  (name, stays) => `Rule,Max,${name},Product\nNot these,0,${stays || 'ALL'},Card`,
  (name) => `Rule,Per,Max\nEach,${name},5`,
];
const LIST_NAMES = [
  'do-not-contact',
  'OptOuts',
  'unsubscribed_2026-12',
  'bounces',
  'crm',
  'export (3)',
  'from legal',
  'x',
  'bounce history',
];
const WRAPPINGS = [
  (name, text) => [`${name}.csv`, text],
  (name, text) => [`${name}.txt`, text],
  (name, text) => [`${name}.dat`, text],
  (name, text) => [name, text],
  (name, text) => [`${name}.csv.gz`, gzipSync(text)],
  (name, text) => [`${name}.csv.gz`, gzipSync(text).subarray(0, -10)],
  (name, text) => [`${name}.zip`, zipOf({ 'data.csv': text })],
  (name, text) => [`${name}.zip`, zipOf({ 'data.csv': text }).subarray(0, 50)],
  (name, text) => ['files.zip', zipOf({ 'inner.zip': zipOf({ [`${name}.csv`]: text }) })],
  (name, text) => [`${name}/000000000000.csv`, text],
  (name, text) => [`in/2026/${name}.csv`, text],
  (name) => [`${name}.csv`, ''],
];

test('no rule, comment, file name or wrapping lets an opted-out client in', async () => {
  const random = new Random(17);
  const pick = (items) => items[random.integer(0, items.length - 1)];
  let opened = 0;
  for (let round = 0; round < 250; round++) {
    const prefix = pick(['C', '70', '00']);
    const ids = Array.from({ length: CLIENTS }, (_, at) => `${prefix}${10 + at}`);
    const [byColumn, byList] = [random.integer(0, 2), random.integer(3, 5)];
    const [column, stays, goes] = pick(COLUMNS);
    const [header, key] = pick([
      ['Client ID', ids[byList]],
      ['customer_id', `'${ids[byList]}`],
      ['Email', `P${byList}@example.org`],
      ['', ids[byList]],
      ['id,email', `1,p${byList}@example.org`],
    ]);
    const [name, content] = pick(WRAPPINGS)(pick(LIST_NAMES), `${header}\n${key}\n`);
    const files = {
      'offers.csv': [
        'Client ID,Product,Channel,Return',
        ...ids.flatMap((id) => [`${id},Loan,email,5`, `${id},Card,email,4`]),
      ].join('\n'),
      'clients.csv': [
        `Client ID,Email,${column}`,
        ...ids.map((id, at) => `${id},p${at}@example.org,${at === byColumn ? goes : stays}`),
      ].join('\n'),
      'rules.csv': pick(RULES)(column, stays, goes),
      [name]: content,
    };
    const instance = await openInstance(folderWith(files)).catch((error) => {
      if (!(error instanceof UserError)) throw error;
    });
    if (!instance) continue;
    opened++;
    const reached = new Set(offersOf(instance).map((offer) => offer.split(' ')[0]));
    expect([...reached], `${name}: ${header}; ${files['rules.csv']}`).toEqual(
      ids.filter((_, at) => at !== byColumn && at !== byList),
    );
  }
  expect(opened).toBeGreaterThan(70);
}, 60_000);
