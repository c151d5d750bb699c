import { Tooltip } from '@mui/material';
import { GLOSSARY } from '../glossary';
import { EXPLAINED } from '../term';
import type { Column, Sort } from './column';
import { CHECKBOX_WIDTH } from './styles';

interface TableHeadProps<Row> {
  readonly columns: Column<Row>[];
  readonly sort: Sort | null;
  readonly onSort: (sort: Sort) => void;
  readonly selected: 'none' | 'some' | 'all';
  readonly onSelectAll: () => void;
}

export function TableHead<Row>({
  columns,
  sort,
  onSort,
  selected,
  onSelectAll,
}: TableHeadProps<Row>) {
  const markPartial = (input: HTMLInputElement | null) => {
    if (input) input.indeterminate = selected === 'some';
  };
  return (
    <thead>
      <tr aria-rowindex={1}>
        <th className="check" style={{ width: CHECKBOX_WIDTH }}>
          <input
            type="checkbox"
            aria-label="Select all"
            ref={markPartial}
            checked={selected === 'all'}
            onChange={onSelectAll}
          />
        </th>
        {columns.map(({ label, term, width, numeric }) => {
          const order = sort?.descending ? 'descending' : 'ascending';
          const sorted = sort?.label === label ? order : undefined;
          return (
            <th
              key={label}
              className={numeric ? 'numeric' : undefined}
              style={{ width }}
              aria-sort={sorted}
            >
              <Tooltip title={term && GLOSSARY[term].meaning} describeChild>
                <button
                  type="button"
                  onClick={() => onSort({ label, descending: sorted === 'ascending' })}
                >
                  <span style={term && EXPLAINED}>{label}</span>
                  {sorted && <span aria-hidden>{sorted === 'ascending' ? ' ↑' : ' ↓'}</span>}
                </button>
              </Tooltip>
            </th>
          );
        })}
      </tr>
    </thead>
  );
}
