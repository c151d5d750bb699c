import type { MatrixView } from '../../solver-worker/analysis/matrix-order';
import type { ProductFigures } from '../../solver-worker/analysis/plan-summary';
import { countOf, formatCount, formatMoney } from '../shared/format';
import { GLOSSARY } from '../shared/glossary';
import { FROZEN_COLUMNS } from './geometry';

/** A product's column. `position` counts among the products that are shown. */
export interface ProductColumn extends ProductFigures {
  readonly product: number;
  readonly position: number;
}

interface MatrixHeaderProps {
  readonly columns: readonly ProductColumn[];
  readonly sort: MatrixView['sort'];
  readonly onSort: (sort: MatrixView['sort']) => void;
}

const PROFIT_SORT = {
  client: { arrow: '', order: undefined },
  'most-profit': { arrow: '↓ ', order: 'descending' },
  'least-profit': { arrow: '↑ ', order: 'ascending' },
} as const;

export function MatrixHeader({ columns, sort, onSort }: MatrixHeaderProps) {
  return (
    <div role="row" aria-rowindex={1} className="header">
      <div
        role="columnheader"
        aria-colindex={1}
        className="frozen sortable"
        onClick={() => onSort('client')}
      >
        Client
      </div>
      <div
        role="columnheader"
        aria-colindex={2}
        className="frozen"
        title={GLOSSARY.contactLimit.meaning}
      >
        Offers <span className="note">of contact limit</span>
      </div>
      <div
        role="columnheader"
        aria-colindex={3}
        aria-sort={PROFIT_SORT[sort].order}
        className="frozen sortable"
        title="The margins of the client’s offers, before the products’ fixed costs. Click to sort."
        onClick={() => onSort(sort === 'most-profit' ? 'least-profit' : 'most-profit')}
      >
        {PROFIT_SORT[sort].arrow}Profit <span className="note">from offers</span>
      </div>
      {columns.map((column) => (
        <div
          key={column.product}
          role="columnheader"
          aria-colindex={FROZEN_COLUMNS + column.position + 1}
          title={describe(column)}
        >
          {column.name}{' '}
          <span className="note">{column.open ? countOf(column.offers, 'offer') : 'closed'}</span>
        </div>
      ))}
    </div>
  );
}

function describe({ name, offers, minOffers, spend, budget }: ProductColumn): string {
  return [
    name,
    `${countOf(offers, 'offer')}, minimum ${formatCount(minOffers)}`,
    `${formatMoney(spend)} spent, budget ${formatMoney(budget)}`,
  ].join('\n');
}
