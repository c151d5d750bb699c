import {
  NativeSelect,
  Pagination,
  OutlinedInput,
  Paper,
  Stack,
  Table,
  TableBody,
  TableCell,
  TableHead,
  TableRow,
} from '@mui/material';
import { useState } from 'react';
import type { ColumnMapping, ColumnRole } from '../../../solver-worker/formats/campaign/schema';
import type { TablePreview } from '../../../solver-worker/formats/campaign';
import { COLUMN_LABELS, columnLetters } from './labels';

export interface ColumnChoices {
  /** None where the table's columns have no roles. */
  readonly roles: readonly ColumnRole[];
  /** The roles that belong to one product. */
  readonly rolesWithProduct: readonly ColumnRole[];
  readonly productNames: readonly string[];
  /** No table lists the products, so a column's header may name one. */
  readonly namesProducts: boolean;
}

interface ColumnGridProps {
  readonly table: TablePreview;
  readonly choices: ColumnChoices;
  readonly onCorrect: (position: number, column: ColumnMapping) => void;
}

/** Each column lists every product, so hundreds at once would stall the window. */
const COLUMNS_PER_PAGE = 32;
/** These differ by product, so such a column is never of every product at once. */
const SCORES: ColumnRole[] = ['probability', 'return', 'profit'];
/** In a table too wide to see at once, the columns that make the plan come before these. */
const BYSTANDERS: ColumnRole[] = ['attribute', 'ignored'];
const COLUMNS_IN_SIGHT = 6;
const CELLS = {
  '& td, & th': {
    py: 0.5,
    px: 1,
    maxWidth: 220,
    whiteSpace: 'nowrap',
    overflow: 'hidden',
    textOverflow: 'ellipsis',
  },
};

/** A table's first rows, under what each column was taken to be. */
export function ColumnGrid(props: ColumnGridProps) {
  const [page, setPage] = useState(1);
  const { columns } = props.table;
  const pages = Math.ceil(columns.length / COLUMNS_PER_PAGE);
  // Sorted once, so that a column does not move away when it is corrected.
  const [order] = useState(() =>
    columns.map(({ role }) =>
      Number(columns.length > COLUMNS_IN_SIGHT && BYSTANDERS.includes(role)),
    ),
  );
  const positions = [...columns.keys()]
    .sort((a, b) => (order[a] ?? 0) - (order[b] ?? 0))
    .slice((page - 1) * COLUMNS_PER_PAGE, page * COLUMNS_PER_PAGE);
  return (
    <>
      <ColumnPage key={page} {...props} positions={positions} />
      {pages > 1 && (
        <Stack direction="row" sx={{ alignItems: 'center', justifyContent: 'end', gap: 1, my: -1 }}>
          More columns
          <Pagination
            aria-label="More columns"
            size="small"
            count={pages}
            page={page}
            onChange={(_, next) => setPage(next)}
          />
        </Stack>
      )}
    </>
  );
}

function ColumnPage({
  table,
  positions,
  choices,
  onCorrect,
}: ColumnGridProps & { positions: number[] }) {
  const { name, columns, rows } = table;
  const colourOf = (role: ColumnRole) =>
    role === 'ignored' && choices.roles.length > 0 ? 'text.secondary' : 'text.primary';
  return (
    <Paper
      variant="outlined"
      role="group"
      aria-label={name}
      tabIndex={0}
      sx={{ flex: 1, minHeight: 150, overflow: 'auto' }}
    >
      <Table sx={CELLS}>
        <TableHead sx={{ bgcolor: 'action.hover' }}>
          <TableRow>
            <TableCell sx={{ width: 44, verticalAlign: 'top' }}>Row</TableCell>
            {positions.map((position) => {
              const column = columns[position];
              const title = [columnLetters(position), column.header].filter(Boolean).join(' · ');
              return (
                <TableCell
                  key={position}
                  title={title}
                  data-header={column.header}
                  sx={{ verticalAlign: 'top', color: colourOf(column.role) }}
                >
                  {title}
                  {choices.roles.length > 0 && (
                    <ColumnSelects
                      title={title}
                      column={column}
                      choices={choices}
                      onChange={(next) => onCorrect(position, next)}
                    />
                  )}
                </TableCell>
              );
            })}
          </TableRow>
        </TableHead>
        <TableBody>
          {rows.map(({ line, cells }) => (
            <TableRow key={line}>
              <TableCell sx={{ color: 'text.secondary' }}>{line}</TableCell>
              {positions.map((position) => (
                <TableCell key={position} sx={{ color: colourOf(columns[position].role) }}>
                  {cells[position]}
                </TableCell>
              ))}
            </TableRow>
          ))}
        </TableBody>
      </Table>
    </Paper>
  );
}

interface ColumnSelectsProps {
  readonly title: string;
  readonly column: ColumnMapping;
  readonly choices: ColumnChoices;
  readonly onChange: (column: ColumnMapping) => void;
}

function ColumnSelects({
  title,
  column: { role, product, header },
  choices,
  onChange,
}: ColumnSelectsProps) {
  const takesProduct = (candidate: ColumnRole) => choices.rolesWithProduct.includes(candidate);
  const named = (choices.namesProducts && header) || undefined;
  const products = new Set([...choices.productNames, product, named].flatMap((it) => it || []));
  const productFor = (next: ColumnRole) => product ?? (SCORES.includes(next) ? named : undefined);
  return (
    <Stack sx={{ gap: 0.5, my: 0.5, minWidth: 148, maxWidth: 204 }}>
      <CompactSelect
        label={`Meaning of column ${title}`}
        value={role}
        options={[...choices.roles, 'ignored' as const].map((it) => [it, COLUMN_LABELS[it]])}
        onChange={(next) =>
          onChange({ role: next, product: takesProduct(next) ? productFor(next) : undefined })
        }
      />
      {takesProduct(role) && (
        <CompactSelect
          label={`Product of column ${title}`}
          value={product ?? ''}
          options={[
            ['', 'of every product'],
            ...[...products].map((it) => [it, `of ${it}`] as const),
          ]}
          onChange={(next) => onChange({ role, product: next || undefined })}
        />
      )}
    </Stack>
  );
}

interface CompactSelectProps<Value> {
  readonly label: string;
  readonly value: Value;
  readonly options: (readonly [Value, string])[];
  readonly onChange: (value: Value) => void;
}

/** Native, which keeps a table with dozens of them quick. */
function CompactSelect<Value extends string>({
  label,
  value,
  options,
  onChange,
}: CompactSelectProps<Value>) {
  return (
    <NativeSelect
      variant="outlined"
      input={<OutlinedInput size="small" />}
      value={value}
      onChange={(event) => onChange(event.target.value as Value)}
      inputProps={{ 'aria-label': label }}
      sx={{
        width: 0,
        minWidth: '100%',
        fontSize: 13,
        color: 'inherit',
        '& select': { py: 0.5, pl: 1, textOverflow: 'ellipsis' },
      }}
    >
      {options.map(([option, text]) => (
        <option key={option} value={option}>
          {text}
        </option>
      ))}
    </NativeSelect>
  );
}
