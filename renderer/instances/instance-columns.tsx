import { StatusBadge } from '../runs/run-status';
import { formatAmount, formatCount, formatDate, formatPercent } from '../shared/format';
import type { Column } from '../shared/table/column';
import { NameCell } from '../shared/table/name-cell';
import { Fixable } from '../tools/tool-buttons';
import { instanceFolder } from './instance-name';
import type { ListedInstance } from './instance-rows';

/** An `optional` one is left out where no instance has a value for it. */
type InstanceColumn = Column<ListedInstance> & { readonly optional?: boolean };

function factColumn(
  fact: keyof NonNullable<ListedInstance['facts']>,
  heading: Pick<InstanceColumn, 'label' | 'term' | 'width'>,
  format = formatCount,
): InstanceColumn {
  const value = ({ facts }: ListedInstance) => facts?.[fact];
  return {
    ...heading,
    optional: fact !== 'clients' && fact !== 'products',
    numeric: true,
    value,
    cell: (row) => format(value(row)),
  };
}

export const INSTANCE_COLUMNS: InstanceColumn[] = [
  {
    label: 'Campaign',
    term: 'instance',
    value: ({ name }) => name,
    cell: (row) => (
      <Fixable row={row}>
        <NameCell name={row.name} note={instanceFolder(row.path)} />
      </Fixable>
    ),
  },
  {
    label: 'Date',
    width: 110,
    optional: true,
    value: ({ date }) => date,
    cell: ({ date }) => date && formatDate(date),
  },
  { label: 'Family', term: 'family', width: 70, optional: true, value: ({ family }) => family },
  { label: 'Variant', term: 'variant', width: 96, optional: true, value: ({ variant }) => variant },
  factColumn('clients', { label: 'Clients', width: 86 }),
  factColumn('products', { label: 'Products', width: 84 }),

  factColumn('hurdle', { label: 'Hurdle', term: 'hurdle', width: 72 }, (rate) =>
    formatPercent(rate, 2),
  ),
  factColumn('pairs', { label: 'Pairs', term: 'pairs', width: 62 }),
  {
    label: 'Profit',
    term: 'profit',
    width: 124,
    numeric: true,
    value: ({ profit }) => profit,
    cell: ({ profit }) => formatAmount(profit),
  },
  {
    label: 'Status',
    width: 126,
    value: ({ status }) => status.label,
    cell: ({ status }) => <StatusBadge status={status} />,
  },
];
