import { Alert, Box, Paper, Stack, Typography } from '@mui/material';
import type { PermissionColumn, Preview } from '../../../solver-worker/formats/campaign/preview';
import type { ColumnRole, Mapping } from '../../../solver-worker/formats/campaign/schema';
import { api } from '../../api/client';
import { useApi } from '../../api/queries';
import { AddListButton } from '../../opt-outs/add-list-button';
import { PlainControls } from '../../scenarios/plain-controls';
import type { Bound } from '../../shared/fields';
import { FigureTable, type FigureColumn } from '../../shared/figure-table';
import { countOf, formatCount } from '../../shared/format';
import { useProject } from '../../shared/navigation';
import { corrected, withColumn } from './corrections';
import { COLUMN_LABELS } from './labels';

const MEANINGS: Partial<Record<ColumnRole, string>> = {
  attribute: 'Keeps nobody out',
  doNotContact: 'Yes means do not contact',
  consent: 'No means do not contact',
  status: 'A status, such as unsubscribed',
};
const MOST_VALUES = 5;

interface OptOutsStepProps extends Bound<Mapping> {
  readonly preview: Preview;
  /** Whether the preview has read every row under the answers as they stand. */
  readonly isCounted: boolean;
}

/** The lists that keep clients out, and every column that could. */
export function OptOutsStep({ preview, isCounted, value: mapping, onChange }: OptOutsStepProps) {
  const { data } = useApi(api.optOuts.list, { projectId: useProject().id });
  const own = preview.suppressed.map(({ source, clients }) => [source, countOf(clients, 'client')]);
  const kept = (data?.lists ?? [])
    .filter(({ name }) => !own.some(([source]) => source === name))
    .map(({ name, entries }) => [name, `${countOf(entries, 'opt-out')}, kept by the project`]);
  const sources = [...own, ...kept];
  const isNobody =
    isCounted && kept.length === 0 && preview.suppressed.every(({ clients }) => clients === 0);

  const meaning = ({ table: name, position, header, role: guessed }: PermissionColumn) => {
    const table = preview.tables.find((it) => it.name === name);
    if (!table) return COLUMN_LABELS[guessed];
    const { role, product } = corrected(table, mapping[name] ?? {}).columns[position];
    const roles = [...new Set([...Object.keys(MEANINGS), role])] as ColumnRole[];
    return (
      <select
        aria-label={`Meaning of ${header}`}
        value={role}
        style={{ width: 260 }}
        onChange={({ target }) =>
          onChange(
            withColumn(mapping, table, position, { role: target.value as ColumnRole, product }),
          )
        }
      >
        {roles.map((it) => (
          <option key={it} value={it}>
            {MEANINGS[it] ?? COLUMN_LABELS[it]}
          </option>
        ))}
      </select>
    );
  };
  const columns: FigureColumn<PermissionColumn>[] = [
    {
      heading: 'Column',
      cell: ({ header, table }) =>
        preview.permissions.some((it) => it.table !== table) ? `${header} (${table})` : header,
    },
    {
      heading: preview.permissions.some(({ isSample }) => isSample)
        ? 'Its values in the first rows'
        : 'Its values, and their rows',
      words: true,
      cell: valuesOf,
    },
    { heading: 'What it means', words: true, width: 284, cell: meaning },
  ];
  return (
    <>
      <Stack direction="row" sx={{ alignItems: 'center', gap: 2 }}>
        <Typography sx={{ flex: 1 }}>
          Add every list of clients who opted out, from any folder. The project keeps them for all
          later months.
        </Typography>
        <AddListButton variant="outlined" />
      </Stack>
      {isNobody ? (
        <Alert severity="warning">
          <b>Nobody is kept out.</b> Every client in these scores may be contacted.
        </Alert>
      ) : (
        <Alert severity="info">
          {sources.length > 0 && 'These keep clients out:'}
          <Box component="ul" aria-label="Opt-outs by source" sx={{ m: 0, pl: 2.5 }}>
            {sources.map(([name, count], at) => (
              <li key={at}>
                <b>{name}</b>: {count}
              </li>
            ))}
          </Box>
          {!isCounted &&
            'The opt-outs in the campaign’s own files are counted once it has been read.'}
        </Alert>
      )}
      {preview.permissions.length === 0 ? (
        <Typography sx={{ color: 'text.secondary' }}>
          No column of these scores holds a yes or no, or a status.
        </Typography>
      ) : (
        <Paper
          variant="outlined"
          sx={{ overflow: 'hidden', flexShrink: 0, 'thead th': { top: '0 !important' } }}
        >
          <PlainControls>
            <FigureTable
              label="Yes-or-no and status columns"
              rows={preview.permissions}
              columns={columns}
            />
          </PlainControls>
        </Paper>
      )}
    </>
  );
}

function valuesOf({ values }: PermissionColumn): string {
  const named = values
    .slice(0, MOST_VALUES)
    .map(({ text, rows }) => `${text || 'blank'} (${formatCount(rows)})`);
  return [
    ...named,
    ...(values.length > MOST_VALUES ? [`${values.length - MOST_VALUES} more`] : []),
  ].join(', ');
}
