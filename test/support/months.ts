// Three months of one business. Each later folder lists only its new opt-outs.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../solver-worker/model/random';

export const DATES = { january: '2027-01-11', february: '2027-02-08', march: '2027-03-08' };
export const OPT_OUTS = { january: ['C104', 'C110', 'C117'], february: ['C121'], march: ['C133'] };

export const RULES = {
  name: 'Rules',
  rules: [
    { kind: 'limit', name: 'Total budget', measure: 'spend', max: 70 },
    { kind: 'limit', name: 'Rest', measure: 'offers', per: ['Client'], max: 1, withinDays: 45 },
  ],
};

export const listOf = (clients) => `Client ID\n${clients.join('\n')}\n`;

export function scoresOf(month) {
  const random = new Random(Object.keys(DATES).indexOf(month) + 1);
  const rows = Array.from({ length: 120 }, (_, at) =>
    ['Card,email', 'Loan,call'].map(
      (offer) => `C${101 + at},H${at >> 1},${offer},${random.integer(200, 3000) / 10_000}`,
    ),
  );
  return ['Client ID,Household,Product,Channel,Probability', ...rows.flat(), ''].join('\n');
}

export const MONTH_FILES = Object.fromEntries([
  ['january/products.csv', 'Product,Cost,Value\nCard,1.5,100\nLoan,4,170\n'],
  ...Object.keys(DATES).flatMap((month) => [
    [`${month}/offers.csv`, scoresOf(month)],
    [`${month}/opt-outs.csv`, listOf(OPT_OUTS[month])],
  ]),
]);

/** The lists in a folder by name, and the clients who are sent to and held out. */
export function listsIn(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.csv'));
  const texts = Object.fromEntries(names.map((it) => [it, readFileSync(join(folder, it), 'utf8')]));
  const clientsOf = (isControl) =>
    names
      .filter((name) => /control/i.test(name) === isControl)
      .flatMap((name) => texts[name].match(/^C\d+/gm) ?? []);
  return { texts, sent: clientsOf(false), heldOut: clientsOf(true) };
}
