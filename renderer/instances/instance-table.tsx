import SearchOffRounded from '@mui/icons-material/SearchOffRounded';
import { Button, Stack, Typography } from '@mui/material';
import { useMemo } from 'react';
import type { InstanceRow } from '../../solver-worker/workspace/instances/instance-catalogue';
import { api } from '../api/client';
import { useApi } from '../api/queries';
import { navigate, useProject } from '../shared/navigation';
import { SolveButton } from '../runs/solve-button';
import { formatCount } from '../shared/format';
import { EmptyState } from '../shared/states';
import { useRemembered } from '../shared/store';
import { DataTable } from '../shared/table/data-table';
import { ChoiceFilter, matchesSearch, SearchField } from '../shared/table/filters';
import { INSTANCE_COLUMNS } from './instance-columns';
import { joinInstances, type ListedInstance } from './instance-rows';
import { withoutFolder } from './without-folder';

const NO_FILTER = { search: '', family: '', variant: '', status: '' };

function passes(row: ListedInstance, { search, family, variant, status }: typeof NO_FILTER) {
  return (
    (!family || row.family === family) &&
    (!variant || row.variant === variant) &&
    (!status || row.status.label === status) &&
    matchesSearch(`${row.name} ${row.path}`, search)
  );
}

export function InstanceTable({ instances }: { instances: InstanceRow[] }) {
  const { id: projectId, folder } = useProject();
  const { data: campaigns } = useApi(
    api.campaigns.list,
    { projectId },
    { refetchOnMount: 'always' },
  );
  const { data: queue } = useApi(api.queue.list, { projectId });
  const [filter, setFilter] = useRemembered(`${projectId} instance filter`, NO_FILTER);
  const [selection, setSelection] = useRemembered<ReadonlySet<string>>(
    `${projectId} instance selection`,
    new Set(),
  );
  const all = useMemo(
    () => joinInstances(instances, campaigns ?? [], queue ?? []),
    [instances, campaigns, queue],
  );
  const shown = useMemo(() => all.filter((row) => passes(row, filter)), [all, filter]);
  const columns = useMemo(
    () => INSTANCE_COLUMNS.filter(({ optional, value }) => !optional || all.some(value)),
    [all],
  );

  // An action never reaches a row that the filters hide.
  const selected = shown.filter(({ path }) => selection.has(path));
  const sent = new Set(campaigns?.flatMap((it) => (it.sent ? it.path : [])));
  const unsent = shown.filter(({ path, problem }) => !problem && !sent.has(path));
  const paths = (selected.length > 0 ? selected : unsent).map(({ path }) => path);
  const count = formatCount(paths.length);
  const label =
    selected.length > 0
      ? `Solve ${count} selected`
      : paths.length > 1
        ? `Solve ${sent.size > 0 ? `the ${count} unsent` : `all ${count}`}`
        : 'Solve';

  const bind = (name: keyof typeof NO_FILTER) => ({
    value: filter[name],
    onChange: (value: string) => setFilter({ ...filter, [name]: value }),
  });
  const clear = <Button onClick={() => setFilter(NO_FILTER)}>Clear the filters</Button>;
  return (
    <>
      <Stack direction="row" sx={{ alignItems: 'center', gap: 1 }}>
        <SearchField label="Search campaigns" {...bind('search')} />
        <ChoiceFilter label="Family" values={all.map((row) => row.family)} {...bind('family')} />
        <ChoiceFilter label="Variant" values={all.map((row) => row.variant)} {...bind('variant')} />
        <ChoiceFilter
          label="Status"
          values={all.map((row) => row.status.label)}
          {...bind('status')}
        />
        <Typography
          role="status"
          variant="body2"
          noWrap
          sx={{ flex: 1, px: 1, color: 'text.secondary' }}
        >
          {shown.length < all.length &&
            `${formatCount(shown.length)} of ${formatCount(all.length)}`}
        </Typography>
        <SolveButton paths={paths} label={label} quiet={sent.size > 0} />
      </Stack>
      <DataTable
        label="Campaigns"
        rows={shown}
        columns={columns}
        idOf={({ path }) => path}
        selection={selection}
        onSelect={setSelection}
        onOpen={({ path }) => navigate({ page: 'instance', path })}
        problemOf={({ problem }) => problem && withoutFolder(problem, folder)}
        empty={
          <EmptyState icon={<SearchOffRounded />} title="No campaign matches" actions={clear} />
        }
      />
    </>
  );
}
