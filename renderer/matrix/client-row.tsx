import { memo } from 'react';
import type { MatrixRow } from '../../solver-worker/analysis/matrix-rows';
import { formatCount, formatMoney } from '../shared/format';
import { productIn, type MatrixColumn } from './columns';
import { FROZEN_COLUMNS } from './geometry';
import { shade } from './styles';

export const ACTIVE_CELL_ID = 'active-matrix-cell';

interface ClientRowProps {
  readonly index: number;
  /** Missing while it is being fetched. */
  readonly row: MatrixRow | undefined;
  readonly columns: readonly MatrixColumn[];
  readonly products: readonly { name: string }[];
  readonly fullShadeMargin: number;
  readonly selected: boolean;
  readonly activeColumn: number | null;
}

export const ClientRow = memo(function ClientRow(props: ClientRowProps) {
  const { index, row, columns, products, fullShadeMargin, selected, activeColumn } = props;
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
      {columns.map((each) => {
        const product = row && productIn(row, each);
        const cell = product === undefined ? undefined : row?.cells[product];
        const column = FROZEN_COLUMNS + each.position;
        if (cell === null) {
          return (
            <div key={column} {...cellAt(column, 'muted')} aria-label="Not eligible">
              ×
            </div>
          );
        }
        if (!cell?.offered) return <div key={column} {...cellAt(column)} />;
        const margin = cell.expectedReturn - cell.cost;
        const name = each.product === null && product !== undefined && products[product].name;
        return (
          <div
            key={column}
            {...cellAt(column, Boolean(name || cell.way) && 'described')}
            title={[name, cell.way].filter(Boolean).join(' · ') || undefined}
            style={{ backgroundColor: shade(margin, fullShadeMargin) }}
          >
            {name && <span className="name">{name} </span>}
            {cell.way && <span className="way">{cell.way} </span>}
            <span>{formatMoney(margin)}</span>
          </div>
        );
      })}
    </div>
  );
});

function OffersUsed({ row: { offers, contactLimit } }: { row: MatrixRow }) {
  if (contactLimit === null) return formatCount(offers);
  return (
    <>
      <span className="meter">
        <span style={{ width: `${offers > 0 ? (100 * offers) / contactLimit : 0}%` }} />
      </span>
      {formatCount(offers)} of {formatCount(contactLimit)}
    </>
  );
}
