import type { MatrixView } from '../../solver-worker/analysis/matrix-order';
import { GLOSSARY } from '../shared/glossary';
import type { MatrixColumn } from './columns';
import { FROZEN_COLUMNS } from './geometry';

interface MatrixHeaderProps {
  readonly columns: readonly MatrixColumn[];
  readonly hasContactLimits: boolean;
  readonly sort: MatrixView['sort'];
  readonly onSort: (sort: MatrixView['sort']) => void;
}

const PROFIT_SORT = {
  client: { arrow: '', order: undefined },
  'most-profit': { arrow: '↓ ', order: 'descending' },
  'least-profit': { arrow: '↑ ', order: 'ascending' },
} as const;

export function MatrixHeader({ columns, hasContactLimits, sort, onSort }: MatrixHeaderProps) {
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
        title={hasContactLimits ? GLOSSARY.contactLimit.meaning : undefined}
      >
        Offers <span className="note">{hasContactLimits ? 'of contact limit' : 'made'}</span>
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
          key={column.position}
          role="columnheader"
          aria-colindex={FROZEN_COLUMNS + column.position + 1}
          title={column.description}
        >
          {column.name} <span className="note">{column.note}</span>
        </div>
      ))}
    </div>
  );
}
