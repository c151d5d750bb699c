import { extname } from 'node:path';
import type { Instance } from '../model/instance';
import { isBinding } from '../model/rule';
import {
  writeCampaignFolder,
  writeCampaignWorkbook,
  type CampaignWriteOptions,
  quotedList,
} from './campaign';
import { countOf, problemAt } from './input/problems';
import { obstacleToText, writeInstanceText } from './text/write';

export const INSTANCE_FORMATS = ['text', 'xlsx', 'csv'] as const;

/** `csv` is a folder of files. */
export type InstanceFormat = (typeof INSTANCE_FORMATS)[number];

const FORMAT_OF_ENDING: Record<string, InstanceFormat | undefined> = {
  '.txt': 'text',
  '.xlsx': 'xlsx',
  '': 'csv',
};

export function formatOfName(path: string): InstanceFormat {
  const format = /[\\/]$/.test(path) ? 'csv' : FORMAT_OF_ENDING[extname(path).toLowerCase()];
  if (format) return format;
  throw problemAt(
    path,
    'name a .txt file, an .xlsx file or, since a campaign takes several CSV files, a folder.',
  );
}

export function writeInstance(
  path: string,
  instance: Instance,
  format: InstanceFormat,
  options?: CampaignWriteOptions,
): Promise<void> {
  const writers = {
    text: writeInstanceText,
    xlsx: writeCampaignWorkbook,
    csv: writeCampaignFolder,
  };
  return writers[format](path, instance, options);
}

/** What the format cannot hold of this instance, in sentences for the user. */
export function lossesOf(instance: Instance, format: InstanceFormat): string[] {
  if (format !== 'text') return [];
  const { clients, products, eligible, attributes, rules, budget } = instance;
  const forbidden = eligible.reduce((count, allowed) => count - allowed, clients * products);
  const namesOf = (some: readonly { name: string }[]) => quotedList(some.map(({ name }) => name));
  const losses = [
    obstacleToText(instance),
    instance.clientIds && 'client IDs: clients are numbered from 1, in the same order',
    instance.productNames && 'product names: products are numbered from 1, in the same order',
    forbidden > 0 &&
      `offers that are not allowed: ${countOf(forbidden, 'offer')} got a return of 0 and a cost ` +
        'above the budget, which keeps them out of every plan until that budget is raised',
    attributes.length > 0 && `further columns: ${namesOf(attributes)}`,
    rules.length > 0 &&
      !rules.some(isBinding) &&
      `rules that only report or are off: ${namesOf(rules)}`,
    instance.history && 'the history of contacts',
    instance.hurdle === null && 'the lack of a hurdle: it got a rate of 0',
    !budget.every(Number.isFinite) &&
      "the lack of a budget: it got one above all of the product's costs",
  ];
  return losses.flatMap((loss) => (loss ? [`The text format cannot hold ${loss}.`] : []));
}
