import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { writeAtomically } from '../../../files/atomic-write';
import { makeFolder } from '../../../files/make-folder';
import type { Instance } from '../../../model/instance';
import type { Watch } from '../../../model/watch';
import { textField } from '../../input/fields';
import { numberText, percentText } from '../../input/number-text';
import { problemAt } from '../../input/problems';
import { writeWorkbook, type Sheet, type WorkbookOptions } from '../../xlsx/write';
import { yieldingCheckpoint } from '../../yielding-checkpoint';
import {
  campaignSheets,
  countRows,
  layoutFor,
  SHEET_NAMES,
  type OfferLayout,
  type Values,
} from './sheets';

export interface CampaignWriteOptions extends Watch {
  /** Wide by default, where the offers fit that. */
  readonly layout?: OfferLayout;
}

const CHUNK_LENGTH = 1 << 18;
/** Without it, Excel reads UTF-8 as the local code page. */
const BYTE_ORDER_MARK = '\uFEFF';

export function writeCampaignWorkbook(
  path: string,
  instance: Instance,
  { layout: wanted, ...options }: CampaignWriteOptions & WorkbookOptions = {},
  guides: Sheet[] = [],
): Promise<void> {
  const layout = layoutFor(instance, wanted);
  const tables = campaignSheets(instance, layout, {
    rate: (it) => it,
    withEmpty: guides.length > 0,
  });
  // Excel keeps the name "History" for itself.
  const sheets = tables.map((it) =>
    it.name === 'History' ? { ...it, name: 'Past contacts' } : it,
  );
  const expectedRows = countRows(instance, layout);
  return writeWorkbook(path, [...sheets, ...guides], { ...options, expectedRows });
}

const tableFile = (folder: string, name: string) =>
  join(folder, `${name.toLowerCase().replace(' ', '_')}.csv`);

/** The files that a campaign written to `folder` would replace or be mixed up with. */
export const campaignFilesIn = (folder: string) =>
  SHEET_NAMES.map((name) => tableFile(folder, name));

/** Writes a file per table. They replace their namesakes only once all of them are on the disk. */
export async function writeCampaignFolder(
  folder: string,
  instance: Instance,
  { layout: wanted, ...watch }: CampaignWriteOptions = {},
): Promise<void> {
  const layout = layoutFor(instance, wanted);
  const sheets = campaignSheets(instance, layout, { rate: percentText });
  const written = sheets.map(({ name }) => tableFile(folder, name));
  const stale = campaignFilesIn(folder).find((file) => !written.includes(file) && existsSync(file));
  if (stale) {
    throw problemAt(
      stale,
      'it would be read as part of the new campaign. Move it, or choose another folder.',
    );
  }
  makeFolder(folder);
  const expectedRows = countRows(instance, layout);
  let rowsWritten = 0;
  const writeFrom = async (index: number): Promise<void> => {
    if (index === sheets.length) return;
    const { name, columns, rows } = sheets[index];
    await writeAtomically(tableFile(folder, name), async (write) => {
      const csvLine = lineWriter();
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

/** Most cells of a long table repeat the one above, and are not spelt again. */
function lineWriter(): (values: Values) => string {
  const [above, fields]: [Values, string[]] = [[], []];
  return (values) => {
    let line = '';
    for (let at = 0; at < values.length; at++) {
      const value = values[at];
      if (value !== above[at]) {
        fields[at] = typeof value === 'number' ? numberText(value) : textField(value ?? '');
        above[at] = value;
      }
      line += at === 0 ? fields[at] : `,${fields[at]}`;
    }
    return `${line}\r\n`;
  };
}
