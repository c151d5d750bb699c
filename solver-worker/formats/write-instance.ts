import { extname } from 'node:path';
import type { Instance } from '../model/instance';
import {
  writeCampaignFolder,
  writeCampaignWorkbook,
  type CampaignWriteOptions,
} from './campaign/write';
import { countOf, problemAt } from './input/problems';
import { writeInstanceText } from './text/write';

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
  const forbidden = instance.eligible.reduce((count, allowed) => count + 1 - allowed, 0);
  const losses = [
    instance.clientIds && 'client IDs: clients are numbered from 1, in the same order',
    instance.productNames && 'product names: products are numbered from 1, in the same order',
    forbidden > 0 &&
      `offers that are not allowed: ${countOf(forbidden, 'offer')} got a return of 0 and a cost ` +
        'above the budget, which keeps them out of every plan until that budget is raised',
  ];
  return losses.flatMap((loss) => (loss ? [`The text format cannot hold ${loss}.`] : []));
}
