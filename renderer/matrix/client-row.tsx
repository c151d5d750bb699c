import { memo } from 'react';
import type { MatrixRow } from '../../solver-worker/analysis/matrix-rows';
import { formatCount, formatMoney } from '../shared/format';
import { FROZEN_COLUMNS } from './geometry';
import type { ProductColumn } from './matrix-header';
import { shade } from './styles';

export const ACTIVE_CELL_ID = 'active-matrix-cell';

interface ClientRowProps {
  readonly index: number;
  /** Missing while it is being fetched. */
  readonly row: MatrixRow | undefined;
  readonly columns: readonly ProductColumn[];
  readonly fullShadeMargin: number;
  readonly selected: boolean;
  readonly activeColumn: number | null;
}

export const ClientRow = memo(function ClientRow(props: ClientRowProps) {
  const { index, row, columns, fullShadeMargin, selected, activeColumn } = props;
  const cellAt = (column: number, ...classes: (string | false)[]) => ({
    role: column === 0 && row ? 'rowheader' : 'gridcell',
    'aria-colindex': column + 1,
    id: column === activeColumn ? ACTIVE_CELL_ID : undefined,
    className: [
      column < FROZEN_COLUMNS && 'frozen',
      column === activeColumn && 'active',
      ...classes,
    ]
      .filter(Boolean)
      .join(' '),
  });
  const uncontacted = row?.offers === 0 && 'muted';
  return (
    <div role="row" aria-rowindex={index + 2} aria-selected={selected} aria-busy={!row}>
      <div {...cellAt(0)} title={row?.label}>
        {row?.label}
      </div>
      <div {...cellAt(1, uncontacted)}>{row && <OffersUsed row={row} />}</div>
      <div {...cellAt(2, uncontacted)}>{row && formatMoney(row.profit)}</div>
      {columns.map(({ product, position }) => {
        const cell = row?.cells[product];
        const column = FROZEN_COLUMNS + position;
        if (cell === null) {
          return (
            <div key={product} {...cellAt(column, 'muted')} aria-label="Not eligible">
              ×
            </div>
          );
        }
        if (!cell?.offered) return <div key={product} {...cellAt(column)} />;
        const margin = cell.expectedReturn - cell.cost;
        return (
          <div
            key={product}
            {...cellAt(column)}
            style={{ backgroundColor: shade(margin, fullShadeMargin) }}
          >
            {formatMoney(margin)}
          </div>
        );
      })}
    </div>
  );
});

function OffersUsed({ row: { offers, contactLimit } }: { row: MatrixRow }) {
  return (
    <>
      <span className="meter">
        <span style={{ width: `${offers > 0 ? (100 * offers) / contactLimit : 0}%` }} />
      </span>
      {formatCount(offers)} of {formatCount(contactLimit)}
    </>
  );
}
