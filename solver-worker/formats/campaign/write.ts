import { join } from 'node:path';
import { writeAtomically } from '../../files/atomic-write';
import { makeFolder } from '../../files/make-folder';
import type { Instance } from '../../model/instance';
import type { Watch } from '../../model/watch';
import { textField } from '../input/fields';
import { numberText, percentText } from '../input/number-text';
import { writeWorkbook, type Sheet, type WorkbookOptions } from '../xlsx/write';
import { yieldingCheckpoint } from '../yielding-checkpoint';
import { campaignSheets, countRows, type OfferLayout, type Values } from './sheets';

export interface CampaignWriteOptions extends Watch {
  /** Wide by default. */
  readonly layout?: OfferLayout;
}

const CHUNK_LENGTH = 1 << 18;
/** Without it, Excel reads UTF-8 as the local code page. */
const BYTE_ORDER_MARK = '\uFEFF';

export function writeCampaignWorkbook(
  path: string,
  instance: Instance,
  { layout = 'wide', ...options }: CampaignWriteOptions & WorkbookOptions = {},
  extraSheets: Sheet[] = [],
): Promise<void> {
  const sheets = [...campaignSheets(instance, layout, instance.hurdle ?? 0), ...extraSheets];
  return writeWorkbook(path, sheets, { ...options, expectedRows: countRows(instance, layout) });
}

const tableFile = (folder: string, name: string) => join(folder, `${name.toLowerCase()}.csv`);

/** The files that a campaign written to `folder` would replace or be mixed up with. */
export const campaignFilesIn = (folder: string) =>
  ['Clients', 'Offers', 'Products', 'Pairs', 'Settings'].map((name) => tableFile(folder, name));

/** Writes a file per table. They replace their namesakes only once all of them are on the disk. */
export async function writeCampaignFolder(
  folder: string,
  instance: Instance,
  { layout = 'wide', ...watch }: CampaignWriteOptions = {},
): Promise<void> {
  makeFolder(folder);
  const sheets = campaignSheets(instance, layout, percentText(instance.hurdle ?? 0));
  const expectedRows = countRows(instance, layout);
  let rowsWritten = 0;
  const writeFrom = async (index: number): Promise<void> => {
    if (index === sheets.length) return;
    const { name, columns, rows } = sheets[index];
    await writeAtomically(tableFile(folder, name), async (write) => {
      let chunk = BYTE_ORDER_MARK + csvLine(columns.map(({ header }) => header));
      for (const row of rows) {
        chunk += csvLine(row);
        rowsWritten++;
        if (chunk.length < CHUNK_LENGTH) continue;
        await yieldingCheckpoint(watch, Math.min(rowsWritten / expectedRows, 1));
        write(chunk);
        chunk = '';
      }
      write(chunk);
      return writeFrom(index + 1);
    });
  };
  await writeFrom(0);
}

function csvLine(values: Values): string {
  const fields = values.map((value) =>
    typeof value === 'number' ? numberText(value) : textField(value ?? ''),
  );
  return `${fields.join(',')}\r\n`;
}
