import { Alert, Button, Stack, Typography } from '@mui/material';
import { keepPreviousData } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import { api, type Answer } from '../api/client';
import { useAction, useApi } from '../api/queries';
import { navigate, useProject } from '../shared/navigation';
import { askToSolve } from '../runs/solve-dialog';
import { isDate, StartDateField } from '../runs/start-date-field';
import { CheckField } from '../shared/fields';
import { Loaded } from '../shared/states';
import { createStore } from '../shared/store';
import { TaskList } from '../shared/task-list';
import { ToolDialog } from '../tools/tool-dialog';
import { openTool } from '../tools/open-tool';
import { useWork } from '../tools/use-work';
import { DataChanges } from './data-changes';
import { instanceName } from './instance-name';
import { NewProductsForm, NewProductsNote, rowsOf, type NewTerms } from './new-products';
import { withoutFolder } from './without-folder';

interface RefreshRequest {
  readonly path: string;
  /** The run to compare with, if not the latest. */
  readonly since?: string;
  /** New scores that the user has already opened, and the way to plan them on their own. */
  readonly file?: string;
  readonly startAfresh?: () => void;
}

type Preview = Answer<typeof api.instances.previewRefresh>;

const request = createStore<RefreshRequest | null>(null);

/** Shows what new scores change in a campaign, and goes on to solve them under its rules. */
export const askToRefresh = (wanted: RefreshRequest) => request.set(wanted);

const close = () => request.set(null);

export function RefreshDialogHost() {
  const wanted = request.useValue();
  // The request must not follow the user into another project.
  useEffect(() => close, []);
  return wanted && <RefreshDialog {...wanted} />;
}

function RefreshDialog({ path, since, file: opened, startAfresh }: RefreshRequest) {
  const { id: projectId, folder } = useProject();
  const [file, setOnlyFile] = useState(opened ?? null);
  const [leaveOut, setLeaveOut] = useState<string[]>([]);
  const [typedDate, setTypedDate] = useState<string | null>(null);
  const [terms, setTerms] = useState<NewTerms>({});
  const [insists, setInsists] = useState(false);
  // Null until the user has answered for the new products. None passes them over.
  const [productRows, setProductRows] = useState<string[][] | null>(null);
  const asked = { projectId, path, since: since ?? null, file, leaveOut };
  const refresh = { ...asked, productRows: productRows ?? undefined };
  const preview = useApi(api.instances.previewRefresh, refresh, {
    gcTime: 0,
    placeholderData: keepPreviousData,
  });
  const setFile = (next: string | null) => {
    setOnlyFile(next);
    setProductRows(null);
  };
  const chooseFile = useAction(async () => setFile((await api.instances.chooseScores()) ?? file));
  const work = useWork(close);
  const startDate = typedDate ?? preview.data?.startDate ?? '';
  const ready =
    preview.isSuccess && !preview.isPlaceholderData && isDate(startDate) && preview.data;
  const misfits = preview.data?.found?.misfits.find(
    (it) => it.name === preview.data.scenario?.name,
  );

  const apply = async ({ problem, scenario }: Preview, editFirst = false) => {
    const refreshed = await api.instances.refresh({ ...refresh, startDate });
    navigate({ page: 'instance', path: refreshed });
    if (problem || editFirst) openTool({ tool: 'import', projectId, path: refreshed });
    else if (scenario && misfits) {
      navigate({ page: 'scenario', path: refreshed, start: scenario, replacing: scenario.name });
    } else askToSolve({ paths: [refreshed], scenario });
    return true;
  };
  const { newProducts, problem: isRefused } = preview.data ?? {};
  const isAnswered = productRows !== null && !preview.isPlaceholderData;
  const asking = newProducts?.form && !isAnswered ? newProducts : null;
  // A button that is disabled while the scores are read again would lose the focus.
  const canGoOn = preview.isSuccess && isDate(startDate);
  const submit = () => {
    if (!ready) return;
    if (!asking) return work.start(() => apply(ready));
    setInsists(true);
    setProductRows(rowsOf(asking, terms));
  };
  const next = isRefused ? 'fix how it is read' : misfits ? 'mend the rules' : 'solve';
  return (
    <ToolDialog
      title={`Refresh “${instanceName(path)}”`}
      intro="Your rules, costs, limits and column choices are kept, and so are the plans that you have made. No file is changed."
      width="md"
      fullHeight
      work={work}
      onClose={close}
      footer={
        preview.isFetching ? (
          <TaskList between={preview.data && 'Reading the scores'} />
        ) : (
          startAfresh && (
            <Button
              sx={{ alignSelf: 'start', ml: -1 }}
              onClick={() => {
                close();
                startAfresh();
              }}
            >
              Set it up as a separate campaign…
            </Button>
          )
        )
      }
      onSubmit={submit}
      actions={
        <>
          {asking && !isRefused && (
            <Button onClick={() => setProductRows([])}>Leave them out</Button>
          )}
          {preview.data?.hasTypedTables && !isRefused && !asking && (
            <Button
              variant="outlined"
              disabled={!ready || work.busy}
              onClick={() => ready && work.start(() => apply(ready, true))}
            >
              Change costs and limits first…
            </Button>
          )}
          <Button type="submit" variant="contained" disabled={!canGoOn || work.busy}>
            {asking ? 'Show what changed' : `Refresh and ${next}…`}
          </Button>
        </>
      }
    >
      <Stack direction="row" sx={{ alignItems: 'center', gap: 1 }}>
        <Typography sx={{ flex: 1, overflowWrap: 'anywhere' }}>
          New scores:{' '}
          <b>{file === null ? 'the same file, as it is now' : withoutFolder(file, folder)}</b>
        </Typography>
        {file !== null && <Button onClick={() => setFile(null)}>Use the same file</Button>}
        <Button autoFocus variant="outlined" onClick={() => chooseFile.run()}>
          Choose another file…
        </Button>
      </Stack>
      <Loaded query={preview} label="Reading the scores…">
        {({ tables, isWhole, problem, found }) => (
          <Stack sx={{ gap: 2, opacity: preview.isPlaceholderData ? 0.5 : 1 }}>
            {asking && (
              <NewProductsForm {...{ insists, found: asking }} value={terms} onChange={setTerms} />
            )}
            {newProducts && !asking && (
              <NewProductsNote
                found={newProducts}
                areAdded={Boolean(productRows?.length)}
                onChange={() => setProductRows(null)}
              />
            )}
            {problem && !asking && newProducts?.form !== null && (
              <Alert severity="error">{withoutFolder(problem, folder)}</Alert>
            )}
            {!isWhole && (
              <Alert severity="warning">
                The old file can no longer be opened as tables. If rules or a do-not-contact list
                stood beside it, put a copy beside the new file.
              </Alert>
            )}
            <CarriedTables tables={tables} leaveOut={leaveOut} onChange={setLeaveOut} />
            {found && !asking && (
              <DataChanges {...found}>
                <StartDateField dating={found.dating} value={startDate} onChange={setTypedDate} />
              </DataChanges>
            )}
          </Stack>
        )}
      </Loaded>
    </ToolDialog>
  );
}

interface CarriedTablesProps {
  readonly tables: Preview['tables'];
  readonly leaveOut: string[];
  readonly onChange: (leaveOut: string[]) => void;
}

function CarriedTables({ tables, leaveOut, onChange }: CarriedTablesProps) {
  if (tables.length === 0) return null;
  const toggle = (name: string, keep: boolean) =>
    onChange(keep ? leaveOut.filter((other) => other !== name) : [...leaveOut, name]);
  return (
    <Stack
      direction="row"
      role="group"
      aria-label="Tables taken along"
      sx={{ flexWrap: 'wrap', columnGap: 2 }}
    >
      <Typography sx={{ color: 'text.secondary' }}>Take along:</Typography>
      {tables.map(({ name }) => (
        <CheckField
          key={name}
          label={name}
          value={!leaveOut.includes(name)}
          onChange={(keep) => toggle(name, keep)}
        />
      ))}
    </Stack>
  );
}
