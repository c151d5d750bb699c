import {
  useEffect,
  useEffectEvent,
  useMemo,
  useState,
  type KeyboardEvent,
  type MouseEvent,
} from 'react';
import type { MatrixView } from '../../solver-worker/analysis/matrix-order';
import type { PlanSummary } from '../../solver-worker/analysis/plan-summary';
import { refresh } from '../api/queries';
import { ErrorState } from '../shared/states';
import { ACTIVE_CELL_ID, ClientRow } from './client-row';
import type { MatrixColumn } from './columns';
import {
  clamp,
  FROZEN_COLUMNS,
  FROZEN_WIDTH,
  indicesOf,
  productsInView,
  productWidth,
  ROW_HEIGHT,
  rowsInView,
} from './geometry';
import { MatrixHeader } from './matrix-header';
import { afterKey, selectedRows, type Selection } from './selection';
import { Scroller } from './styles';
import { useMatrixRows, type Listing } from './use-matrix-rows';
import { useScaledScroll } from './use-scaled-scroll';

export const GRID_ID = 'offer-matrix';

interface MatrixGridProps {
  readonly listing: Listing;
  readonly rowCount: number;
  readonly columns: readonly MatrixColumn[];
  readonly plan: PlanSummary;
  readonly fullShadeMargin: number;
  /** Each new one is scrolled into view. */
  readonly selection: Selection;
  readonly onSelect: (selection: Selection) => void;
  readonly onSort: (sort: MatrixView['sort']) => void;
  readonly onOpen: () => void;
  readonly onCopy: () => void;
}

/** Draws only the rows and columns in view, in a viewport that sticks while a spacer scrolls. */
export function MatrixGrid(props: MatrixGridProps) {
  const { listing, rowCount, columns, plan, fullShadeMargin, selection, onSelect } = props;
  const [scroller, setScroller] = useState<HTMLElement | null>(null);
  const scroll = useScaledScroll(scroller, rowCount);
  const rows = rowsInView(scroll.offset, scroll.bodyHeight, rowCount);
  const { rowAt, error } = useMatrixRows(listing, rows);
  const width = productWidth(columns, scroll.width);
  const { start, end } = productsInView(scroll.scrollLeft, scroll.width, width);
  const drawnColumns = useMemo(() => columns.slice(start, end), [columns, start, end]);
  const selected = selectedRows(selection);

  const reveal = useEffectEvent(({ row, column }: Selection) => {
    const top = row * ROW_HEIGHT;
    scroll.scrollTo(clamp(scroll.offset, top + ROW_HEIGHT - scroll.bodyHeight, top));
    const left = (column - FROZEN_COLUMNS) * width;
    const least = left + width + FROZEN_WIDTH - scroll.width;
    if (left >= 0) scroller?.scrollTo({ left: clamp(scroll.scrollLeft, least, left) });
  });
  const measured = scroll.height > 0;
  useEffect(() => {
    if (measured) reveal(selection);
  }, [selection, measured, rowCount]);

  const onKeyDown = (event: KeyboardEvent) => {
    const rowsPerPage = Math.max(1, Math.floor(scroll.bodyHeight / ROW_HEIGHT));
    const extent = { rows: rowCount, columns: FROZEN_COLUMNS + columns.length, rowsPerPage };
    const moved = afterKey(selection, event, extent);
    const withCommandKey = event.ctrlKey || event.metaKey;
    if (moved) onSelect(moved);
    else if (event.key === 'c' && withCommandKey) props.onCopy();
    else if ((event.key === 'Enter' || event.key === ' ') && !withCommandKey) props.onOpen();
    else return;
    event.preventDefault();
  };
  const selectUnder = (event: MouseEvent, extend: boolean) => {
    const indexOf = (name: string) =>
      Number((event.target as Element).closest(`[${name}]`)?.getAttribute(name));
    const [row, column] = [indexOf('aria-rowindex') - 2, indexOf('aria-colindex') - 1];
    if (row >= 0) onSelect({ row, column: column || 0, anchor: extend ? selection.anchor : row });
  };

  if (error)
    return <ErrorState error={error} onRetry={() => ['runs', 'matrix'].forEach(refresh)} />;
  const sizes = { '--product-width': `${width}px`, '--products-skipped': `${start * width}px` };
  const activePosition = selection.column - FROZEN_COLUMNS;
  const activeIsDrawn =
    selection.row >= rows.start &&
    selection.row < rows.end &&
    (activePosition < 0 || (activePosition >= start && activePosition < end));
  return (
    <Scroller
      ref={setScroller}
      id={GRID_ID}
      role="grid"
      tabIndex={0}
      aria-label="Offer matrix"
      aria-multiselectable
      aria-rowcount={rowCount + 1}
      aria-colcount={FROZEN_COLUMNS + columns.length}
      aria-activedescendant={activeIsDrawn ? ACTIVE_CELL_ID : undefined}
      onKeyDown={onKeyDown}
    >
      <div
        style={{
          ...sizes,
          height: scroll.height + scroll.maxScroll,
          width: FROZEN_WIDTH + columns.length * width,
          minWidth: '100%',
        }}
      >
        <div className="viewport" style={{ height: scroll.height }}>
          <MatrixHeader
            columns={drawnColumns}
            hasContactLimits={plan.records.some(({ builtIn }) => builtIn === 'contact-limit')}
            sort={listing.view.sort}
            onSort={props.onSort}
          />
          <div
            role="rowgroup"
            style={{ transform: `translateY(${rows.start * ROW_HEIGHT - scroll.offset}px)` }}
            onMouseDown={(event) => selectUnder(event, event.shiftKey)}
            onMouseMove={(event) => event.buttons === 1 && selectUnder(event, true)}
            onDoubleClick={props.onOpen}
          >
            {indicesOf(rows).map((index) => (
              <ClientRow
                key={index}
                index={index}
                row={rowAt(index)}
                columns={drawnColumns}
                products={plan.products}
                fullShadeMargin={fullShadeMargin}
                selected={index >= selected.start && index < selected.end}
                activeColumn={index === selection.row ? selection.column : null}
              />
            ))}
          </div>
        </div>
      </div>
    </Scroller>
  );
}
