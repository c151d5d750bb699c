import { Paper } from '@mui/material';
import { useVirtualizer } from '@tanstack/react-virtual';
import { useId, useMemo, useRef, type KeyboardEvent, type MouseEvent, type ReactNode } from 'react';
import { useProject } from '../navigation';
import { useRemembered } from '../store';
import { sortRows, type Column, type Sort } from './column';
import { CHECKBOX_WIDTH, Grid, HEAD_HEIGHT, ROW_HEIGHT } from './styles';
import { TableHead } from './table-head';

interface DataTableProps<Row> {
  readonly label: string;
  readonly rows: Row[];
  readonly columns: Column<Row>[];
  readonly idOf: (row: Row) => string;
  readonly selection: ReadonlySet<string>;
  readonly onSelect: (selection: ReadonlySet<string>) => void;
  readonly onOpen: (row: Row) => void;
  /** Takes the place of all cells after the first. */
  readonly problemOf?: (row: Row) => string | null;
  /** Shown when there are no rows. */
  readonly empty: ReactNode;
}

const LEAST_FLEXIBLE_WIDTH = 170;
/** Drawn beyond each edge, so that a quick scroll shows no gap. */
const SPARE_ROWS = 8;
/** How far each table was scrolled, for when the user comes back to it. */
const scrollOffsets = new Map<string, number>();

/**
 * A table of any length, to sort and select from. Arrows move, Space selects, Shift extends the
 * selection and Enter opens.
 */
export function DataTable<Row>(props: DataTableProps<Row>) {
  const { label, columns, idOf, selection, onSelect, onOpen, problemOf, empty } = props;
  const memoryKey = `${useProject().id} ${label}`;
  const [sort, setSort] = useRemembered<Sort | null>(`${memoryKey} sort`, null);
  const rows = useMemo(() => sortRows(props.rows, columns, sort), [props.rows, columns, sort]);
  const scroller = useRef<HTMLDivElement>(null);
  // eslint-disable-next-line react-hooks/incompatible-library -- The React compiler is not in use.
  const virtualizer = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: SPARE_ROWS,
    paddingStart: HEAD_HEIGHT,
    scrollPaddingStart: HEAD_HEIGHT,
    initialOffset: scrollOffsets.get(memoryKey),
    onChange: ({ scrollOffset }) => scrollOffsets.set(memoryKey, scrollOffset ?? 0),
  });
  const drawn = virtualizer.getVirtualIndexes();
  const [start, end] = [drawn.at(0) ?? 0, (drawn.at(-1) ?? -1) + 1];
  const pageSize = Math.ceil((virtualizer.scrollRect?.height ?? 0) / ROW_HEIGHT);
  const [cursor, setCursor] = useRemembered(`${memoryKey} cursor`, 0);
  const active = Math.min(cursor, rows.length - 1);
  const activeId = useId();
  const selectedCount = rows.filter((row) => selection.has(idOf(row))).length;

  const select = (from: number, to: number, selected: boolean) => {
    const next = new Set(selection);
    for (const row of rows.slice(Math.min(from, to), Math.max(from, to) + 1)) {
      next[selected ? 'add' : 'delete'](idOf(row));
    }
    onSelect(next);
  };
  const toggle = (index: number, extend: boolean) => {
    select(extend ? active : index, index, !selection.has(idOf(rows[index])));
  };
  const toggleAll = () => select(0, rows.length, selectedCount < rows.length);

  const onClick = (event: MouseEvent, index: number) => {
    const onCheckbox = (event.target as Element).closest('.check') !== null;
    if (onCheckbox || event.shiftKey || event.ctrlKey || event.metaKey)
      toggle(index, event.shiftKey);
    else onOpen(rows[index]);
    setCursor(index);
  };
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.target !== event.currentTarget || rows.length === 0) return;
    const step = stepOf(event.key, pageSize);
    const withCommandKey = event.ctrlKey || event.metaKey;
    if (step !== undefined) {
      const next = Math.max(0, Math.min(rows.length - 1, active + step));
      if (event.shiftKey) select(active, next, true);
      setCursor(next);
      virtualizer.scrollToIndex(next);
    } else if (event.key === ' ') toggle(active, false);
    else if (event.key === 'Enter' && !withCommandKey) onOpen(rows[active]);
    else if (event.key === 'a' && withCommandKey) toggleAll();
    else return;
    event.preventDefault();
  };

  const minWidth = columns.reduce(
    (sum, { width }) => sum + (width ?? LEAST_FLEXIBLE_WIDTH),
    CHECKBOX_WIDTH,
  );
  return (
    <Paper
      ref={scroller}
      variant="outlined"
      sx={{ flex: 1, minHeight: 220, overflow: 'auto', overflowAnchor: 'none' }}
    >
      <Grid
        role="grid"
        tabIndex={0}
        aria-label={label}
        aria-multiselectable
        aria-rowcount={rows.length + 1}
        aria-activedescendant={active >= start && active < end ? activeId : undefined}
        onKeyDown={onKeyDown}
        style={{ minWidth }}
      >
        <TableHead
          columns={columns}
          sort={sort}
          onSort={setSort}
          selected={selectedCount === 0 ? 'none' : selectedCount < rows.length ? 'some' : 'all'}
          onSelectAll={toggleAll}
        />
        <tbody>
          <tr aria-hidden style={{ height: start * ROW_HEIGHT }} />
          {rows.slice(start, end).map((row, offset) => {
            const index = start + offset;
            const selected = selection.has(idOf(row));
            return (
              <tr
                key={idOf(row)}
                {...(index === active && { id: activeId, className: 'active' })}
                aria-rowindex={index + 2}
                aria-selected={selected}
                onClick={(event) => onClick(event, index)}
              >
                <Cells row={row} columns={columns} selected={selected} problem={problemOf?.(row)} />
              </tr>
            );
          })}
          <tr aria-hidden style={{ height: (rows.length - end) * ROW_HEIGHT }} />
        </tbody>
      </Grid>
      {rows.length === 0 && empty}
    </Paper>
  );
}

function stepOf(key: string, pageSize: number): number | undefined {
  const page = Math.max(1, pageSize - 2);
  return {
    ArrowDown: 1,
    ArrowUp: -1,
    PageDown: page,
    PageUp: -page,
    End: Infinity,
    Home: -Infinity,
  }[key];
}

interface CellsProps<Row> {
  readonly row: Row;
  readonly columns: Column<Row>[];
  readonly selected: boolean;
  readonly problem?: string | null;
}

function Cells<Row>({ row, columns, selected, problem }: CellsProps<Row>) {
  return (
    <>
      <td className="check">
        <input
          type="checkbox"
          tabIndex={-1}
          aria-label={`Select ${columns[0].value(row)}`}
          checked={selected}
          readOnly
        />
      </td>
      {(problem ? columns.slice(0, 1) : columns).map(({ label, numeric, value, cell = value }) => (
        <td key={label} className={numeric ? 'numeric' : undefined}>
          {cell(row)}
        </td>
      ))}
      {problem && (
        <td colSpan={columns.length - 1} title={problem}>
          <div className="problem">{problem}</div>
        </td>
      )}
    </>
  );
}
