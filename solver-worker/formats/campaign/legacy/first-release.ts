// The schema that the first release implied: it passed over every table, column and setting that it
// did not know, and took totals for clients.
import { basename } from 'node:path';
import { UserError } from '../../../model/errors';
import type { Watch } from '../../../model/watch';
import { UNCALCULATED } from '../../input/cell';
import type { ReadOptions } from '../../read-options';
import type { Row, RowOptions, Table } from '../../tables/table';
import type { Layout } from '../layout';
import type { MappedTable } from '../mapped-table';
import { readCampaign } from '../read';
import type { ColumnRole, TableRole } from '../schema';
import { understand } from '../source';

/** The tables and columns that it knew. */
const KNOWN: Partial<Record<TableRole, ColumnRole[]>> = {
  clients: [
    'client',
    'product',
    'contactLimit',
    'cost',
    'return',
    'probability',
    'value',
    'eligible',
  ],
  products: [
    'product',
    'budget',
    'minOffers',
    'fixedCost',
    'cost',
    'value',
    'hurdle',
    'pairedWith',
  ],
  pairs: ['product'],
  settings: [],
};
/** These only describe offers, so they can stay. */
const HARMLESS: ColumnRole[] = ['channel', 'date', 'attribute', 'ignored'];

/** The files of the tables that it would have known. */
export const filesKnownToFirstRelease = ({ tables }: Layout) =>
  tables.flatMap(({ role, table }) => (KNOWN[role] && table.files) || []);

function unknownParts({ table, role, columns }: MappedTable): string[] {
  const known = KNOWN[role];
  if (!known) return role === 'ignored' ? [] : [table.name];
  return columns
    .filter((column) => !known.includes(column.role) && !HARMLESS.includes(column.role))
    .map(({ header }) => `${table.name}: ${header}`);
}

/** It took a hidden sheet like any other, and the 0 of a formula that was never calculated for 0. */
function atFaceValue(table: Table): Table {
  const plain = (rows: readonly Row[]) =>
    rows.map((row) => ({ ...row, cells: row.cells.map((it) => (it === UNCALCULATED ? 0 : it)) }));
  async function* rows(options?: RowOptions) {
    for await (const batch of table.rows(options)) yield plain(batch);
  }
  return table.delimiter === null
    ? { ...table, hidden: false, head: plain(table.head), rows, batches: undefined }
    : table;
}

/** Whatever today's reader honours anew, or refuses for looking like a rule, is left unused. */
export async function readAsFirstReleaseDid(
  path: string,
  tables: Table[],
  given: Watch & ReadOptions,
) {
  const contents = { tables: tables.map(atFaceValue), opened: basename(path) };
  const { tables: mapped } = await understand(contents, given);
  const unused = new Set(mapped.flatMap(unknownParts));
  for (;;) {
    const options = { ...given, keepTotalRows: true, unused: [...unused] };
    try {
      return await readCampaign(path, await understand(contents, options), options);
    } catch (error) {
      const before = unused.size;
      for (const remedy of error instanceof UserError ? error.fault.remedies : []) {
        if (remedy.kind === 'leave-unused') unused.add(remedy.name);
      }
      if (unused.size === before) throw error;
    }
  }
}
