import { Box, Stack, Tab, Tabs, Typography } from '@mui/material';
import { useState } from 'react';
import type {
  ColumnMapping,
  Mapping,
  TableMapping,
  TableRole,
} from '../../../solver-worker/formats/campaign/mapping';
import type { Preview, TablePreview } from '../../../solver-worker/formats/campaign/preview';
import type { api, Answer } from '../../api/client';
import { Choice } from '../../shared/choice';
import type { Bound } from '../../shared/fields';
import { ColumnGrid } from './column-grid';
import { TABLE_LABELS } from './labels';

export type ImportChoices = Answer<typeof api.imports.choices>;

interface TablesEditorProps extends Bound<Mapping> {
  readonly preview: Preview;
  readonly choices: ImportChoices;
}

/** Shows the corrections at once, though the preview that has them may take seconds. */
function corrected(table: TablePreview, { role, headerLine, columns }: TableMapping): TablePreview {
  return {
    ...table,
    role: role ?? table.role,
    headerLine: headerLine ?? table.headerLine,
    columns: table.columns.map((column, position) => ({
      header: column.header,
      ...(columns?.[position] ?? column),
    })),
  };
}

/** One tab for each sheet or file, with what it holds and what its columns mean. */
export function TablesEditor({ preview, choices, value: mapping, onChange }: TablesEditorProps) {
  const { tables, productNames } = preview;
  const [shown, setShown] = useState(() =>
    Math.max(
      0,
      tables.findIndex(({ role }) => role === 'clients'),
    ),
  );
  const index = Math.min(shown, tables.length - 1);
  const corrections = mapping[tables[index].name] ?? {};
  const table = corrected(tables[index], corrections);
  const roles = choices.columnRoles[table.role];
  const isWide = table.role === 'clients' && !table.columns.some(({ role }) => role === 'product');

  const correct = (next: TableMapping) => onChange({ ...mapping, [table.name]: next });
  const correctColumn = (position: number, column: ColumnMapping) => {
    const columns = table.columns.map((_, at) =>
      at === position ? column : (corrections.columns?.[at] ?? null),
    );
    correct({ ...corrections, role: table.role, columns });
  };
  return (
    <>
      <Stack direction="row" sx={{ alignItems: 'center', gap: 1.5 }}>
        <Tabs
          aria-label="Tables"
          variant="scrollable"
          value={index}
          onChange={(_, next) => setShown(next)}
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
        <Box sx={{ display: 'grid', gridTemplateColumns: '180px 200px', gap: 1.5 }}>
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
        choices={{ roles, rolesWithProduct: isWide ? choices.measures : [], productNames }}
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
