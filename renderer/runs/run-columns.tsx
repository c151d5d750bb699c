import type { RunSummary } from '../../solver-worker/workspace/storage/run';
import { instanceFolder, instanceName } from '../instances/instance-name';
import { formatDateTime, formatDuration, formatGap, formatMoney } from '../shared/format';
import { methodLabel } from '../shared/glossary';
import type { Column } from '../shared/table/column';
import { NameCell } from '../shared/table/name-cell';
import { describeOrder, StatusBadge, whatIfName, type Status } from './run-status';

/** A finished run, or one that is still in the queue. */
export interface RunRow extends Pick<RunSummary, 'id' | 'path' | 'method' | 'scenario'> {
  readonly status: Status;
  readonly finished?: RunSummary;
  readonly problem?: string | null;
}

function figureColumn(
  figure: 'profit' | 'gap' | 'seconds',
  heading: Pick<Column<RunRow>, 'label' | 'term' | 'width'>,
  format: (value: number | null) => string,
): Column<RunRow> {
  const value = ({ finished }: RunRow) => finished?.[figure] ?? null;
  return { ...heading, numeric: true, value, cell: (row) => format(value(row)) };
}

export const RUN_COLUMNS: Column<RunRow>[] = [
  {
    label: 'Campaign',
    width: 200,
    value: ({ path }) => instanceName(path),
    cell: ({ path }) => <NameCell name={instanceName(path)} note={instanceFolder(path)} />,
  },
  {
    label: 'Plan or what-if',
    value: describeOrder,
    cell: (row) => <NameCell name={whatIfName(row) ?? 'Plan'} note={methodLabel(row.method)} />,
  },
  figureColumn('profit', { label: 'Profit', term: 'profit', width: 112 }, formatMoney),
  figureColumn('gap', { label: 'Gap', term: 'gap', width: 84 }, formatGap),
  figureColumn('seconds', { label: 'Time', width: 84 }, formatDuration),
  {
    label: 'Status',
    width: 126,
    value: ({ status }) => status.label,
    cell: ({ status }) => <StatusBadge status={status} />,
  },
  {
    label: 'Finished',
    width: 156,
    value: ({ finished }) => finished?.finishedAt,
    cell: ({ finished }) =>
      finished && <div className="note">{formatDateTime(finished.finishedAt)}</div>,
  },
];
