import { join } from 'node:path';
import ExcelJS from 'exceljs';
import { zipSync } from 'fflate';
import { failureText } from '../../solver-worker/cli/failure';
import { openInstance } from '../../solver-worker/formats/open-instance';
import { UserError } from '../../solver-worker/model/errors';
import { clientLabel, productLabel } from '../../solver-worker/model/instance';
import { scratchFolder } from '../support/scratch-folder';

/** A null leaves a file out. */
export const folderWith = (files = {}) =>
  scratchFolder(
    Object.fromEntries(Object.entries(files).filter(([, content]) => content !== null)),
  );

export const fileWith = (content, name = 'instance.txt') =>
  join(folderWith({ [name]: content }), name);

/** A workbook from an independent writer. `{ value, format }` gives a cell a number format. */
export async function workbookWith(sheets, path = join(folderWith(), 'campaign.xlsx')) {
  const workbook = new ExcelJS.Workbook();
  for (const [name, rows] of Object.entries(sheets)) {
    const sheet = workbook.addWorksheet(name);
    rows.forEach((row, line) =>
      row.forEach((content, column) => {
        const cell = sheet.getCell(line + 1, column + 1);
        cell.value = content?.format ? content.value : content;
        if (content?.format) cell.numFmt = content.format;
      }),
    );
  }
  await workbook.xlsx.writeFile(path);
  return path;
}

/** All that an instance means, as plain data. An offer that is not allowed is null. */
export function plain(instance) {
  const { clients, products, eligible } = instance;
  const cells = (values) => Array.from(values, (value, cell) => (eligible[cell] ? value : null));
  return {
    hurdle: instance.hurdle,
    clients: Array.from({ length: clients }, (_, client) => clientLabel(instance, client)),
    products: Array.from({ length: products }, (_, product) => productLabel(instance, product)),
    cost: cells(instance.cost),
    returns: cells(instance.returns),
    contactLimit: [...instance.contactLimit],
    minOffers: [...instance.minOffers],
    budget: [...instance.budget],
    fixedCost: [...instance.fixedCost],
    pairs: instance.pairs,
  };
}

export const opened = async (path, options = {}) => plain(await openInstance(path, options));

/** The UserError that `reading` must end in, as the command line words it. */
export async function refusal(reading) {
  const outcome = await reading.then(
    () => new Error('It was accepted.'),
    (error) => error,
  );
  if (outcome instanceof UserError) return failureText(outcome);
  throw outcome;
}

export const zipOf = (files) =>
  Buffer.from(
    zipSync(
      Object.fromEntries(
        Object.entries(files).map(([name, content]) => [name, Buffer.from(content)]),
      ),
    ),
  );

export const utf16 = (text) => Buffer.from(text, 'utf16le');
export const windows1252 = (text) => Buffer.from(text.replaceAll('€', '\x80'), 'latin1');

/** Ways to save any text that change nothing of its meaning. */
export const SAVINGS = {
  'a byte-order mark': (text) => `\uFEFF${text}`,
  'UTF-16': (text) => utf16(`\uFEFF${text}`),
  'big-endian UTF-16': (text) => utf16(`\uFEFF${text}`).swap16(),
  'UTF-16 without a mark': utf16,
  'Windows-1252': windows1252,
  'Windows line ends': (text) => text.replaceAll('\n', '\r\n'),
  'old Mac line ends': (text) => text.replaceAll('\n', '\r'),
  'no last line end': (text) => text.trimEnd(),
  'blank lines': (text) => `\n${text.replaceAll('\n', '\n  \n')}`,
};

export const CAMPAIGN_FILES = {
  'clients.csv':
    'Client ID,Contact limit,Cost Loan,Return Loan,Cost Café,Return Café\n' +
    '00700,2,1.5,1200.25,2,8\n=SUM(A1),1,1.5,,2,-3\n<b>,0,1.5,0,2,4\n',
  'products.csv': 'Product,Budget,Minimum offers,Fixed cost\nLoan,3000,1,10.5\nCafé,40,2,0\n',
  'pairs.csv': 'First product,Second product\nCafé,Loan\n',
  'settings.csv': 'Setting,Value\nHurdle rate,0.07\n',
};

/** What CAMPAIGN_FILES mean. */
export const CAMPAIGN = {
  hurdle: 0.07,
  clients: ['00700', '=SUM(A1)', '<b>'],
  products: ['Loan', 'Café'],
  cost: [1.5, 2, null, 2, 1.5, 2],
  returns: [1200.25, 8, null, -3, 0, 4],
  contactLimit: [2, 1, 0],
  minOffers: [1, 2],
  budget: [3000, 40],
  fixedCost: [10.5, 0],
  pairs: [[1, 0]],
};

export const campaignWith = (changes = {}) => folderWith({ ...CAMPAIGN_FILES, ...changes });
