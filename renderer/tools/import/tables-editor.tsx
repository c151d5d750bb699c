import { Box, Stack, Tab, Tabs, Typography } from '@mui/material';
import type {
  ColumnMapping,
  Mapping,
  TableMapping,
  TableRole,
} from '../../../solver-worker/formats/campaign/mapping';
import type { TablePreview } from '../../../solver-worker/formats/campaign/preview';
import type { api, Answer } from '../../api/client';
import { Choice } from '../../shared/choice';
import type { Bound } from '../../shared/fields';
import { ColumnGrid } from './column-grid';
import { TABLE_LABELS } from './labels';

export type ImportChoices = Answer<typeof api.imports.choices>;

interface TablesEditorProps extends Bound<Mapping> {
  readonly tables: readonly TablePreview[];
  readonly productNames: readonly string[];
  /** No table lists the products, so a column's header may name one. */
  readonly namesProducts: boolean;
  /** The name of the table in sight. */
  readonly shown: Bound<string | undefined>;
  readonly choices: ImportChoices;
}

/** A correction follows its header, since next month's file may have its columns in another order. */
function correctionOf(header: string, position: number, columns: TableMapping['columns'] = []) {
  const own = columns[position];
  if (own && (own.header ?? header) === header) return own;
  return header === '' ? undefined : columns.find((column) => column?.header === header);
}

/** The table that has a column of that header, or is so called. */
export const tableWith = (tables: readonly TablePreview[], name?: string) =>
  tables.find(({ columns }) => columns.some(({ header }) => header === name)) ??
  tables.find((table) => table.name === name);

/** Shows the corrections at once, though the preview that has them may take seconds. */
function corrected(table: TablePreview, { role, headerLine, columns }: TableMapping): TablePreview {
  return {
    ...table,
    role: role ?? table.role,
    headerLine: headerLine ?? table.headerLine,
    columns: table.columns.map((column, position) => ({
      ...(correctionOf(column.header, position, columns) ?? column),
      header: column.header,
    })),
  };
}

/** One tab for each sheet or file, with what it holds and what its columns mean. */
export function TablesEditor(props: TablesEditorProps) {
  const { tables, productNames, namesProducts, choices, shown, value: mapping, onChange } = props;
  const wanted =
    tables.find(({ name }) => name === shown.value) ??
    tables.find(({ role }) => role === 'clients');
  const index = wanted ? tables.indexOf(wanted) : 0;
  const corrections = mapping[tables[index].name] ?? {};
  const table = corrected(tables[index], corrections);
  const roles = choices.columnRoles[table.role];
  const isWide = table.role === 'clients' && !table.columns.some(({ role }) => role === 'product');

  const correct = (next: TableMapping) => {
    shown.onChange(table.name);
    onChange({ ...mapping, [table.name]: next });
  };
  const correctColumn = (position: number, column: ColumnMapping) => {
    const columns = table.columns.map(({ header }, at) => {
      const correction = at === position ? column : correctionOf(header, at, corrections.columns);
      return correction ? { ...correction, ...(header !== '' && { header }) } : null;
    });
    correct({ ...corrections, role: table.role, columns });
  };
  return (
    <>
      <Stack direction="row" sx={{ alignItems: 'center', gap: 1.5 }}>
        <Tabs
          aria-label="Tables"
          variant="scrollable"
          value={index}
          onChange={(_, next) => shown.onChange(tables[next].name)}
          sx={{ flex: 1 }}
        >
          {tables.map(({ name, role }) => (
            <Tab
              key={name}
              label={<TableTitle name={name} role={role} />}
              sx={{ py: 0.5, px: 1.5, alignItems: 'start' }}
            />
          ))}
        </Tabs>
        <Box
          data-field="table"
          sx={{ display: 'grid', gridTemplateColumns: '220px 200px', gap: 1.5 }}
        >
          <Choice
            label="This table holds"
            options={Object.entries(TABLE_LABELS) as [TableRole, string][]}
            value={table.role}
            onChange={(role) => correct({ role, headerLine: corrections.headerLine })}
          />
          {roles.length > 0 && (
            <Choice
              label="Headers"
              options={headerOptions(table)}
              value={table.headerLine}
              onChange={(headerLine) => correct({ ...corrections, headerLine })}
            />
          )}
        </Box>
      </Stack>
      <ColumnGrid
        key={table.name}
        table={table}
        choices={{
          roles,
          rolesWithProduct: isWide ? choices.measures : [],
          productNames,
          namesProducts,
        }}
        onCorrect={correctColumn}
      />
    </>
  );
}

function TableTitle({ name, role }: Pick<TablePreview, 'name' | 'role'>) {
  return (
    <>
      {name}{' '}
      <Typography component="span" variant="caption" sx={{ color: 'text.secondary' }}>
        {TABLE_LABELS[role]}
      </Typography>
    </>
  );
}

function headerOptions({ topRows }: TablePreview) {
  const describe = (cells: string[]) => cells.filter(Boolean).slice(0, 3).join(', ').slice(0, 60);
  const rows = topRows.map(({ line, cells }) => [line, `Row ${line}: ${describe(cells)}`] as const);
  return [[0, 'None'] as const, ...rows];
}
