import { Alert, Box, Button, Stack, TextField, Typography, type ButtonProps } from '@mui/material';
import { keepPreviousData } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import { api, type Answer } from '../api/client';
import { refresh, useAction, useApi } from '../api/queries';
import { withoutFolder } from '../instances/without-folder';
import { AddListButton } from '../opt-outs/add-list-button';
import { AnswerButton } from '../opt-outs/questions';
import { isDate, StartDateField } from '../runs/start-date-field';
import { showRun } from '../runs/use-solve';
import { CheckField } from '../shared/fields';
import { countOf, formatDate } from '../shared/format';
import { navigate, useProject } from '../shared/navigation';
import { Loaded } from '../shared/states';
import { createStore, useKeptDraft } from '../shared/store';
import { TaskList } from '../shared/task-list';
import { openTool } from '../tools/open-tool';
import { ToolDialog } from '../tools/tool-dialog';
import { useWork } from '../tools/use-work';
import { DataChanges } from './data-changes';
import { NewProductsForm, NewProductsNote, rowsOf, type NewTerms } from './new-products';

interface Request {
  readonly file: string;
  /** For scores that were opened by themselves: the way to plan them on their own. */
  readonly startAfresh?: () => void;
}

type Preview = Answer<typeof api.campaigns.previewNext>;

interface Answers {
  readonly name?: string;
  readonly date?: string;
  readonly terms?: NewTerms;
}

const request = createStore<Request | null>(null);

/** Shows what new scores change since the last plan, and solves them under the project's rules. */
export const askForNextMonth = (wanted: Request) => request.set(wanted);

const close = () => request.set(null);

async function chooseScores(): Promise<void> {
  const file = await api.campaigns.chooseScores();
  if (file !== null) askForNextMonth({ file });
}

export function NextMonthButton({ variant }: Pick<ButtonProps, 'variant'>) {
  const choose = useAction(chooseScores);
  return (
    <Button variant={variant} onClick={() => choose.busy || choose.run()}>
      Plan next month…
    </Button>
  );
}

export function NextMonthDialogHost() {
  const wanted = request.useValue();
  // The request must not follow the user into another project.
  useEffect(() => close, []);
  return wanted && <NextMonthDialog key={wanted.file} {...wanted} />;
}

function NextMonthDialog({ file, startAfresh }: Request) {
  const { id: projectId, folder } = useProject();
  const [kept, keep] = useKeptDraft<Answers>(`next month ${projectId} ${file}`);
  const answers = kept ?? {};
  const { terms = {} } = answers;
  const [leaveOut, setLeaveOut] = useState<string[]>([]);
  const [insists, setInsists] = useState(false);
  // Null until the user has answered for the new products. None passes them over.
  const [productRows, setProductRows] = useState<string[][] | null>(null);
  const asked = { projectId, file, leaveOut, productRows: productRows ?? undefined };
  const preview = useApi(
    api.campaigns.previewNext,
    { ...asked, date: answers.date && isDate(answers.date) ? answers.date : undefined },
    { gcTime: 0, placeholderData: keepPreviousData },
  );
  const chooseFile = useAction(chooseScores);
  const work = useWork(close);
  const { newProducts, problem: isRefused, found, scenario, from } = preview.data ?? {};
  const date = answers.date ?? preview.data?.date ?? '';
  const name = answers.name ?? preview.data?.name ?? '';
  const hasMisfits = found?.misfits.some((it) => it.name === scenario?.name);
  const isAnswered = productRows !== null && !preview.isPlaceholderData;
  const asking = newProducts?.form && !isAnswered ? newProducts : null;
  const isComplete = preview.isSuccess && isDate(date) && name.trim() !== '';

  const plan = async (setsUpFirst: boolean) => {
    const solve = !setsUpFirst && !hasMisfits;
    const { path, runId } = await api.campaigns.planNext({ ...asked, date, name, solve });
    keep(null);
    await refresh('campaigns.list');
    navigate({ page: 'instance', path });
    if (runId !== null) await showRun(runId);
    else if (setsUpFirst) openTool({ tool: 'import', projectId, path });
    else navigate({ page: 'rules', path });
    return true;
  };
  const submit = () => {
    if (!isComplete) return;
    if (!asking) return work.start(() => plan(Boolean(isRefused)));
    setInsists(true);
    setProductRows(rowsOf(asking, terms));
  };
  const next = isRefused ? 'Finish setting up…' : hasMisfits ? 'Mend the rules…' : 'Solve';
  const separately = startAfresh && (
    <Button
      sx={{ alignSelf: 'start', ml: -1 }}
      onClick={() => {
        close();
        startAfresh();
      }}
    >
      Set it up as a separate campaign…
    </Button>
  );
  return (
    <ToolDialog
      title="Plan next month"
      intro={`It starts from ${from ? `“${from.name}”` : 'the last plan'}: its columns, costs, rules and list settings. All opt-outs and the history count.`}
      width="md"
      fullHeight
      closeLabel="Close"
      work={work}
      onClose={close}
      footer={
        preview.isFetching ? (
          <TaskList between={preview.data && 'Reading the scores'} />
        ) : (
          separately
        )
      }
      onSubmit={submit}
      actions={
        <>
          {asking && !isRefused && (
            <Button onClick={() => setProductRows([])}>Leave them out</Button>
          )}
          {!isRefused && !asking && (
            <Button
              variant="outlined"
              disabled={!isComplete || work.busy}
              onClick={() => work.start(() => plan(true))}
            >
              Change costs first…
            </Button>
          )}
          <Button type="submit" variant="contained" disabled={!isComplete || work.busy}>
            {asking ? 'Show what changed' : next}
          </Button>
        </>
      }
    >
      <Stack direction="row" sx={{ alignItems: 'center', gap: 1, mt: -1 }}>
        <Typography sx={{ flex: 1, overflowWrap: 'anywhere' }}>
          New scores: <b>{withoutFolder(file, folder)}</b>
        </Typography>
        <Button onClick={() => chooseFile.run()}>Choose another file…</Button>
      </Stack>
      <Loaded
        query={preview}
        label="Reading the scores…"
        errorActions={<AnswerButton error={preview.error} />}
      >
        {({ tables, isWhole, problem, dateWarning, lastMailing, keptOut, unsent }) => (
          <Stack sx={{ gap: 2 }}>
            <Box
              sx={{ display: 'grid', gridTemplateColumns: '1fr 1fr', gap: 2, alignItems: 'start' }}
            >
              <TextField
                label="Name"
                value={name}
                error={name.trim() === ''}
                onChange={({ target }) => keep({ ...answers, name: target.value })}
              />
              <StartDateField
                dating={found?.dating ?? { kind: 'none' }}
                hint={
                  lastMailing ? `The last mailing was on ${formatDate(lastMailing)}.` : undefined
                }
                value={date}
                onChange={(typed) => keep({ ...answers, date: typed })}
              />
            </Box>
            {dateWarning && <Alert severity="warning">{dateWarning}</Alert>}
            {unsent && (
              <Alert severity="warning">
                “{unsent}” was never marked as sent, so its contacts do not count. If its lists went
                out, close this and choose “Check and send…” on its plan first.
              </Alert>
            )}
            {asking && (
              <NewProductsForm
                {...{ insists, found: asking }}
                value={terms}
                onChange={(typed) => keep({ ...answers, terms: typed })}
              />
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
                The old file can no longer be opened as tables. If tables of rules or costs stood
                beside it, put a copy beside the new file.
              </Alert>
            )}
            <Alert role="note" severity="info" action={<AddListButton size="small" />}>
              {keptOut > 0
                ? `${countOf(keptOut, 'client')} opted out earlier, though the new files do not say so. They stay out.`
                : 'Everyone who opted out earlier stays out. Have more opted out since?'}
            </Alert>
            {found && !asking && <DataChanges {...found} />}
            <CarriedTables tables={tables} leaveOut={leaveOut} onChange={setLeaveOut} />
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
