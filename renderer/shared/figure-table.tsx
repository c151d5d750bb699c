import { Table, TableBody, TableCell, TableHead, TableRow } from '@mui/material';
import type { ReactNode } from 'react';

export interface FigureColumn<Row> {
  readonly heading: ReactNode;
  readonly cell: (row: Row) => ReactNode;
  /** Aligned to the left, where figures are to the right. */
  readonly words?: boolean;
  readonly width?: number | string;
  /** For the row of totals. */
  readonly total?: ReactNode;
}

interface FigureTableProps<Row> {
  readonly label: string;
  readonly rows: readonly Row[];
  /** The first names the row. */
  readonly columns: readonly FigureColumn<Row>[];
}

/** Rows would show through this strip above a heading that sticks. */
const PAGE_PADDING = 4;

/** A table that is short enough to draw whole. */
export function FigureTable<Row>({ label, rows, columns }: FigureTableProps<Row>) {
  const cells = (content: (column: FigureColumn<Row>) => ReactNode, inHead = false) =>
    columns.map((column, index) => (
      <TableCell
        key={index}
        align={index === 0 || column.words ? 'left' : 'right'}
        style={{ width: column.width }}
        {...(index === 0 && !inHead && { component: 'th', scope: 'row' })}
      >
        {content(column)}
      </TableCell>
    ));
  return (
    <Table
      stickyHeader
      aria-label={label}
      sx={{
        'thead th': { top: -PAGE_PADDING },
        'tbody th': { fontWeight: 500 },
        'tbody tr:last-child > *': { border: 0 },
      }}
    >
      <TableHead>
        <TableRow>{cells(({ heading }) => heading, true)}</TableRow>
      </TableHead>
      <TableBody>
        {rows.map((row, index) => (
          <TableRow key={index}>{cells(({ cell }) => cell(row))}</TableRow>
        ))}
        {columns[0].total && (
          <TableRow sx={{ '&& > *': { fontWeight: 600 } }}>{cells(({ total }) => total)}</TableRow>
        )}
      </TableBody>
    </Table>
  );
}
