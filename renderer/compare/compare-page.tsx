import CompareArrowsRounded from '@mui/icons-material/CompareArrowsRounded';
import {
  Autocomplete,
  Button,
  createFilterOptions,
  Stack,
  TextField,
  ListItemText,
} from '@mui/material';
import { useState } from 'react';
import type { RunSummary } from '../../solver-worker/workspace/storage/run';
import { api } from '../api/client';
import { useApi } from '../api/queries';
import { BatchExportButton } from '../exports/batch-export-button';
import { navigate, useProject } from '../shared/navigation';
import { instanceName } from '../instances/instance-name';

import { formatDateTime, formatMoney } from '../shared/format';
import { methodLabel } from '../shared/glossary';
import { Page } from '../shared/page';
import { EmptyState, Loaded } from '../shared/states';
import { useRemembered } from '../shared/store';
import { Comparison } from './comparison';
import { MOST_COMPARED, scenarioLabel } from './contender';

const HEADING = {
  title: 'Compare',
  subtitle: 'Plans side by side, across what-ifs, methods or months',
};

/** A benchmark has thousands of runs. Typing finds the rest. */
const firstMatches = createFilterOptions<RunSummary>({ limit: 100 });

export function ComparePage({ runIds }: { runIds: string[] }) {
  const runs = useApi(api.runs.list, { projectId: useProject().id }, { refetchOnMount: 'always' });
  return (
    <Loaded query={runs}>
      {(all) => <RunComparison runs={all.filter(({ viewable }) => viewable)} runIds={runIds} />}
    </Loaded>
  );
}

/** `runs` are those whose data is at hand, the newest first. */
function RunComparison({ runs, runIds }: { runs: RunSummary[]; runIds: string[] }) {
  const [picked, setPicked] = useRemembered<string[] | null>(`compare ${runIds.join()}`, null);
  const withIds = (ids: string[]) => ids.flatMap((id) => runs.find((run) => run.id === id) ?? []);
  const [kept, wanted] = [withIds(picked ?? []), withIds(runIds)];
  const chosen =
    kept.length > 0 ? kept : wanted.length > 1 ? wanted : pairFor(wanted.at(0) ?? runs.at(0), runs);
  const choose = (next: RunSummary[]) => setPicked(next.map(({ id }) => id));
  if (chosen.length === 0) {
    return (
      <Page {...HEADING}>
        <EmptyState icon={<CompareArrowsRounded />} title="Nothing to compare yet">
          A run whose data is no longer kept cannot be compared.
        </EmptyState>
      </Page>
    );
  }
  const { path } = chosen[0];
  const others = runs
    .filter((run) => !chosen.includes(run))
    .sort((a, b) => Number(b.path === path) - Number(a.path === path));
  const whatIf = (
    <Button variant="contained" onClick={() => navigate({ page: 'what-if', runId: chosen[0].id })}>
      What if…
    </Button>
  );
  return (
    <Page {...HEADING} back actions={<BatchExportButton runs={chosen} />}>
      <Stack direction="row" sx={{ gap: 1, mt: 0.5 }}>
        <AddRun
          runs={others}
          path={path}
          full={chosen.length >= MOST_COMPARED}
          // A plan that was sent earlier is what the others are measured from.
          onAdd={(run) =>
            choose(
              run.sent && run.finishedAt < chosen[0].finishedAt
                ? [run, ...chosen]
                : [...chosen, run],
            )
          }
        />
      </Stack>
      {chosen.length > 1 ? (
        <Comparison runs={chosen} onChange={choose} />
      ) : (
        <EmptyState
          icon={<CompareArrowsRounded />}
          title="A comparison needs a second run"
          actions={whatIf}
        >
          Try a what-if, or add a run of another month.
        </EmptyState>
      )}
    </Page>
  );
}

/** The run and the one it is most likely to be measured against, the baseline first. */
function pairFor(run: RunSummary | undefined, runs: RunSummary[]): RunSummary[] {
  if (!run) return [];
  const fitness = ({ status, snapshot }: RunSummary) =>
    2 * Number(status !== 'infeasible') + Number(snapshot === run.snapshot);
  const ranked = runs
    .filter((other) => other.path === run.path && other !== run)
    .sort((a, b) => fitness(b) - fitness(a));
  const others = ranked.filter((other) => fitness(other) === fitness(ranked[0]));
  const isWhatIf = run.role === 'what-if';
  const plans = others.filter(({ role }) => role === 'plan');
  const baseline =
    (isWhatIf ? (plans.find(({ sent }) => sent) ?? plans.at(0)) : undefined) ??
    others.find(
      (other) => other.finishedAt < run.finishedAt && (isWhatIf || other.snapshot !== run.snapshot),
    );
  return baseline ? [baseline, run] : [run, ...others.slice(0, 1)];
}

function AddRun({
  runs,
  path,
  full,
  onAdd,
}: {
  runs: RunSummary[];
  path: string;
  full: boolean;
  onAdd: (run: RunSummary) => void;
}) {
  const [typed, setTyped] = useState('');
  const labelOf = (run: RunSummary) =>
    `${run.path === path ? '' : `${instanceName(run.path)} · `}${scenarioLabel(run)} · ${methodLabel(run.method)}`;
  const noteOn = ({ profit, finishedAt, sent }: RunSummary) =>
    `${sent ? 'Sent · ' : ''}${profit === null ? 'Impossible' : `Profit ${formatMoney(profit)}`} · ${formatDateTime(finishedAt)}`;
  return (
    <Autocomplete
      value={null}
      inputValue={typed}
      onInputChange={(_, text, reason) => setTyped(reason === 'input' ? text : '')}
      autoHighlight
      options={runs}
      filterOptions={firstMatches}
      disabled={full}
      getOptionLabel={labelOf}
      noOptionsText="No other run"
      onChange={(_, run) => run && onAdd(run)}
      renderOption={(props, run) => (
        <li {...props} key={run.id}>
          <ListItemText primary={labelOf(run)} secondary={noteOn(run)} />
        </li>
      )}
      renderInput={(params) => (
        <TextField {...params} label={full ? `At most ${MOST_COMPARED} runs` : 'Add a run'} />
      )}
      sx={{ width: 340 }}
    />
  );
}
