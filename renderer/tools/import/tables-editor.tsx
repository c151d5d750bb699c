import { Box, Stack, Tab, Tabs, Typography } from '@mui/material';
import type {
  ColumnMapping,
  Mapping,
  TableMapping,
  TableRole,
} from '../../../solver-worker/formats/campaign/schema';
import type { TablePreview } from '../../../solver-worker/formats/campaign';
import type { api, Answer } from '../../api/client';
import { Choice } from '../../shared/choice';
import type { Bound } from '../../shared/fields';
import { ColumnGrid } from './column-grid';
import { corrected, withColumn } from './corrections';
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
  const correctColumn = (position: number, column: ColumnMapping) =>
    correct(withColumn(mapping, table, position, column)[table.name]);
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
