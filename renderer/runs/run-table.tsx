import SearchOffRounded from '@mui/icons-material/SearchOffRounded';
import { Box, Button, Stack } from '@mui/material';
import { useMemo, useState } from 'react';
import type { RunSummary } from '../../solver-worker/workspace/storage/run';
import { navigate, useProject } from '../shared/navigation';
import { instanceName } from '../instances/instance-name';
import { methodLabel } from '../shared/glossary';
import { EmptyState } from '../shared/states';
import { useRemembered } from '../shared/store';
import { DataTable } from '../shared/table/data-table';
import { ChoiceFilter, matchesSearch, SearchField } from '../shared/table/filters';
import { RunActions } from './run-actions';
import { RUN_COLUMNS, type RunRow } from './run-columns';
import { describeOrder, QUEUE_STATUS, standingOf, type QueuedRun } from './run-status';

const NO_FILTER = { search: '', method: '', status: '' };

function passes(row: RunRow, { search, method, status }: typeof NO_FILTER): boolean {
  return (
    (!method || methodLabel(row.method) === method) &&
    (!status || row.status.label === status) &&
    matchesSearch(
      `${row.path} ${instanceName(row.path)} ${describeOrder(row)} ${methodLabel(row.method)}`,
      search,
    )
  );
}

/** Failures first, since they need the user; then results, newest first; then what is to come. */
function toRows(runs: RunSummary[], queue: QueuedRun[]): RunRow[] {
  const finishedIds = new Set(runs.map(({ id }) => id));
  const queued = queue
    .filter(({ id }) => !finishedIds.has(id))
    .map((order) => ({ ...order, status: QUEUE_STATUS[order.state] }));
  return [
    ...queued.filter(({ problem }) => problem),
    ...runs.map((run) => ({ ...run, status: standingOf(run), finished: run })),
    ...queued.filter(({ problem }) => !problem),
  ];
}

interface RunTableProps {
  readonly runs: RunSummary[];
  readonly queue: QueuedRun[];
  readonly search?: string;
}

export function RunTable({ runs, queue, search = '' }: RunTableProps) {
  const [filter, setFilter] = useState({ ...NO_FILTER, search });
  const [selection, setSelection] = useRemembered<ReadonlySet<string>>(
    `${useProject().id} run selection`,
    new Set(),
  );
  const all = useMemo(() => toRows(runs, queue), [runs, queue]);
  const shown = useMemo(() => all.filter((row) => passes(row, filter)), [all, filter]);
  const bind = (name: keyof typeof NO_FILTER) => ({
    value: filter[name],
    onChange: (value: string) => setFilter({ ...filter, [name]: value }),
  });
  const clear = <Button onClick={() => setFilter(NO_FILTER)}>Clear the filters</Button>;
  return (
    <>
      <Stack direction="row" sx={{ alignItems: 'center', flexWrap: 'wrap', gap: 1 }}>
        <SearchField label="Search runs" {...bind('search')} />
        <ChoiceFilter
          label="Method"
          values={all.map((row) => methodLabel(row.method))}
          {...bind('method')}
        />
        <ChoiceFilter
          label="Status"
          values={all.map((row) => row.status.label)}
          {...bind('status')}
        />
        <Box sx={{ flex: 1 }} />
        <RunActions shown={shown} selected={shown.filter(({ id }) => selection.has(id))} />
      </Stack>
      <DataTable
        label="Runs"
        rows={shown}
        columns={RUN_COLUMNS}
        idOf={({ id }) => id}
        selection={selection}
        onSelect={setSelection}
        onOpen={({ id }) => navigate({ page: 'run', runId: id })}
        problemOf={(row) => (row.problem ? `${describeOrder(row)} failed: ${row.problem}` : null)}
        empty={<EmptyState icon={<SearchOffRounded />} title="No run matches" actions={clear} />}
      />
    </>
  );
}
