import { join } from 'node:path';
import { understand } from '../../../solver-worker/formats/campaign';
import { loadRecords } from '../../../solver-worker/formats/campaign/load';
import { Notes } from '../../../solver-worker/formats/campaign/notes';
import { conflictNote } from '../../../solver-worker/formats/campaign/validate/assumptions';
import { tableOfCells } from '../../../solver-worker/formats/tables/table';
import { openTableFile } from '../../../solver-worker/formats/tables/open-table';
import { dayOfDate, numberAttribute, textAttribute } from '../../../solver-worker/model/attribute';
import { allocateSparseInstance } from '../../../solver-worker/model/instance';
import { packTexts } from '../../../solver-worker/model/text-column';
import { folderWith } from '../support';

/** Three clients, each with one offer of each of four products. */
export function bank({ days = null } = {}) {
  const instance = allocateSparseInstance(3, 4, 12);
  instance.index.starts.set([0, 4, 8, 12]);
  instance.index.product.set(Array.from({ length: 12 }, (_, offer) => offer % 4));
  instance.cost.fill(1);
  instance.returns.fill(5).set([-20], 7);
  const dates = ['2027-03-04', '2027-03-11', '2027-03-18', '2027-03-25'].map(dayOfDate);
  return {
    ...instance,
    clientIds: packTexts(['00700', 'C2', '41']),
    productNames: ['Gold card', 'Basic card', 'Loan', 'Insurance'],
    attributes: [
      textAttribute('Channel', 'product', ['call', 'mail', 'email', 'sms']),
      textAttribute('TargetProducts', 'product', ['1; 11', '2', '11', '3']),
      textAttribute('Product code', 'product', ['P-1', 'P-2', 'P-3', 'P-4']),
      numberAttribute('Date', 'product', days ?? dates, days ? 'number' : 'date'),
      numberAttribute('Minutes', 'product', [10, 0, 0, 0]),
      numberAttribute('Probability', 'offer', new Array(12).fill(0.1)),
      textAttribute('Segment', 'client', ['senior', 'young', 'young']),
      textAttribute('Region', 'client', ['NA', 'EU', 'EU']),
      textAttribute('Branch', 'client', ['North', 'South', 'North']),
      textAttribute('Household', 'client', ['H1', 'H1', 'H2']),
      textAttribute('Status', 'client', ['new', 'new', 'lapsed']),
      numberAttribute('Capacity', 'client', [60, 90, 60]),
      numberAttribute('Risk', 'client', [0.01, 0.05, 0.03]),
      numberAttribute('Age', 'client', [70, 22, 30]),
      numberAttribute('Average balance', 'client', [1250, 20, 3000]),
    ],
  };
}

/** The tables as they are understood beside a campaign that has the instance's columns. */
async function mapped(tables, options = {}, { attributes } = bank()) {
  const headers = ['Client', 'Product', 'Return', ...attributes.map(({ name }) => name)];
  const offers = tableOfCells('Offers', [headers, ['C2', 'Loan', '5']]);
  return (await understand({ tables: [offers, ...tables] }, options)).tables.slice(1);
}

async function opened(files) {
  const folder = folderWith(files);
  return Promise.all(Object.keys(files).map((name) => openTableFile(join(folder, name))));
}

export const tablesIn = async (files) => mapped(await opened(files));

export async function appliedTables(tables, options = {}, instance = bank()) {
  const [all, notes] = [await mapped(tables, options, instance), new Notes()];
  notes.add(...all.flatMap(conflictNote));
  return { ...(await loadRecords(instance, all, options, notes)), notes: notes.list() };
}

export const applied = async (files, options = {}, instance = bank()) =>
  appliedTables(await opened(files), options, instance);
