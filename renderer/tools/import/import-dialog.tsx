import { Alert, Box, Button, Stack, Tab, Tabs } from '@mui/material';
import { useState } from 'react';
import type { Preview } from '../../../solver-worker/formats/campaign/preview';
import type { Mapping } from '../../../solver-worker/formats/campaign/schema';
import { api } from '../../api/client';
import { useApi } from '../../api/queries';
import { announceSaved } from '../../exports/announce-saved';
import { instanceName } from '../../instances/instance-name';
import { WHO_MUST_NOT } from '../../opt-outs/opt-out-summary';
import { showRun } from '../../runs/use-solve';
import { countOf } from '../../shared/format';
import { notify } from '../../shared/notify';
import { useSettings } from '../../shared/project-settings';
import { Loaded } from '../../shared/states';
import { TaskList } from '../../shared/task-list';
import { offerUndo } from '../../shared/undo';
import { ToolDialog, type InstanceToolProps } from '../tool-dialog';
import { useWork } from '../use-work';
import { CarriedTables } from './carried-tables';
import { ChannelsTable } from './channels-table';
import { tableWith } from './corrections';
import { MonthFields } from './month-fields';
import { OptOutsStep } from './opt-outs-step';
import { HurdleField, ReadingFields } from './reading-fields';
import { CampaignLimits, ProjectLimits } from './set-up-limits';
import { TablesEditor, type ImportChoices } from './tables-editor';
import { TermsTable } from './terms-table';
import {
  cellOf,
  hasSettings,
  hasTerms,
  PRODUCT_TERMS,
  type ProductTerm,
  type Terms,
} from './typed-terms';
import { stopPreviews, useTrial } from './use-trial';
import { Notes, Verdict, type Spot } from './verdict';

const STEPS = { columns: 'Columns', terms: 'Costs, values and limits', 'opt-outs': WHO_MUST_NOT };

type Step = keyof typeof STEPS;

/** Sets up a campaign: how it is read, what its scores do not say, and who must not be contacted. */
export function ImportDialog(props: InstanceToolProps) {
  const { data: choices } = useApi(api.imports.choices, props.instance, { gcTime: 0 });
  return choices && <ImportForm {...props} choices={choices} />;
}

function focus(selector: string): void {
  requestAnimationFrame(() =>
    document.querySelector<HTMLElement>(`[role=dialog] ${selector}`)?.focus(),
  );
}

/** Those that the file does not give itself, and any that is filled in. */
function termsToAsk({ missing, tables, productNames }: Preview, terms: Terms): ProductTerm[] {
  const roles: string[] = tables.flatMap(({ role, columns }) =>
    role === 'clients' ? columns.map((it) => it.role) : [],
  );
  const isGiven = (term: ProductTerm) =>
    term === 'value' || term === 'cost' ? !missing.includes(term) : roles.includes(term);
  return (Object.keys(PRODUCT_TERMS) as ProductTerm[]).filter(
    (term) => !isGiven(term) || productNames.some((product) => cellOf(terms, product, term)),
  );
}

function ImportForm({
  instance,
  choices,
  onClose,
}: InstanceToolProps & { choices: ImportChoices }) {
  const { saved } = choices;
  const work = useWork(onClose);
  const {
    readOptions,
    isEdited,
    preview,
    isCurrent,
    lone,
    options,
    terms,
    channels,
    hurdle,
    clear,
  } = useTrial(instance, saved, work.busy);
  const settings = useSettings().data;
  const wasSetUp = hasTerms(saved.typed);
  const [chosenStep, setStep] = useState<Step>(wasSetUp ? 'terms' : 'columns');
  const [shownTable, setShownTable] = useState<string>();
  const [insists, setInsists] = useState(false);

  const trial = { ...instance, readOptions };
  const { data: tasks } = useApi(api.tasks.list, undefined);
  // Work only becomes a task once it has taken a moment.
  const isSlow = preview.isFetching && Boolean(tasks?.length) && !work.busy;
  const hasTables = preview.data?.tables.length !== 0;
  const channelNames = preview.data?.channels ?? [];
  const hasCosts = lone !== null || channelNames.length > 0 || saved.channels !== undefined;
  const steps = (Object.keys(STEPS) as Step[]).filter(
    (it) => it === 'columns' || (it === 'terms' ? hasCosts : hasTables),
  );
  const step = steps.includes(chosenStep) ? chosenStep : 'columns';
  // The first time, a file of scores is led through every step.
  const nextStep =
    lone && (!wasSetUp || step === 'columns') ? steps.at(steps.indexOf(step) + 1) : undefined;
  const lacksValues =
    lone !== null &&
    lone.missing.includes('value') &&
    lone.productNames.some((product) => !cellOf(terms.value, product, 'value'));
  const hasOwnLimits = hasSettings(saved.typed) || saved.hurdle !== undefined;

  const show = (spot: Spot) => {
    setStep(
      'field' in spot && spot.field === 'hurdle' && lone && hasOwnLimits ? 'terms' : 'columns',
    );
    if ('field' in spot) return focus(`[data-field=${spot.field}] :is([role=combobox], input)`);
    const table = tableWith(preview.data?.tables ?? [], spot.column);
    if (table) setShownTable(table.name);
    const isColumn = table?.columns.some(({ header }) => header === spot.column);
    focus(
      isColumn
        ? `[data-header="${CSS.escape(spot.column ?? '')}"] select`
        : '[data-field=table] [role=combobox]',
    );
  };
  const remember = () => api.instances.setReadOptions(trial).then(() => true);
  /** Closing keeps what was filled in, even if that is not yet enough to solve. */
  const close = () => {
    onClose();
    if (!isEdited || work.busy) return;
    const undo = () => api.instances.setReadOptions({ ...instance, readOptions: saved });
    remember().then(
      () => offerUndo(undo, 'Your answers are saved. The file is not changed.'),
      notify.failure,
    );
  };
  const solve = async () => {
    await stopPreviews();
    await remember();
    // Reading it first keeps a fault here, where it can be mended.
    await api.instances.describe(instance);
    await showRun(await api.campaigns.solve(instance));
    return true;
  };
  const submit = () => {
    if (step === 'columns' && nextStep) return setStep(nextStep);
    setInsists(true);
    const areTermsWrong = terms.invalid || channels.invalid || lacksValues;
    if (areTermsWrong) setStep('terms');
    if (
      areTermsWrong ||
      hurdle.invalid ||
      document.querySelector('[role=dialog] [aria-invalid=true]')
    ) {
      return focus('[aria-invalid=true]');
    }
    if (nextStep) return setStep(nextStep);
    if (lone && isCurrent && preview.data?.problem) return focus('[role=alert] button');
    work.start(lone ? solve : remember);
  };
  // These leave the dialog open.
  const save = (saving: () => Promise<string | null>) => () =>
    work.start(() =>
      saving()
        .then(announceSaved)
        .then(() => false),
    );
  const otherActions = (
    <Stack direction="row" sx={{ gap: 1, ml: -1 }}>
      {!lone && <Button onClick={save(() => api.imports.saveTemplate())}>Save a template…</Button>}
      <Button
        disabled={!isCurrent || !preview.data?.summary}
        onClick={save(() => api.imports.saveAsWorkbook(trial))}
      >
        Save this as a workbook…
      </Button>
      {step === 'columns' && <Button onClick={clear}>Undo all corrections</Button>}
    </Stack>
  );
  const mapping = {
    value: options.value.mapping ?? {},
    onChange: (next: Mapping) => options.onChange({ ...options.value, mapping: next }),
  };
  const verdict = (understood: Preview) => {
    // What has been typed since may well have mended it.
    const isOutdated = step !== 'columns' && !isCurrent && understood.problem !== null;
    if (isSlow) return <TaskList />;
    if (lacksValues && !understood.fault?.remedies.some(({ kind }) => kind !== 'mapping')) {
      return (
        <Alert severity="info">
          The file has the probabilities of {countOf(lone.productNames.length, 'product')}. All that
          is still needed is the value of a sale of each.
        </Alert>
      );
    }
    return !isOutdated && <Verdict preview={understood} options={options} onShow={show} />;
  };
  return (
    <ToolDialog
      title={`Set up ${instanceName(instance.path)}`}

      width="lg"
      fullHeight={hasTables}
      closeLabel="Close"
      work={work}
      onClose={close}
      onSubmit={submit}
      footer={otherActions}
      actions={
        <Button type="submit" variant="contained" disabled={work.busy || !preview.data}>
          {nextStep ? 'Next' : lone ? 'Solve' : 'Done'}
        </Button>
      }
    >
      <Loaded query={preview} label="Reading the file…">
        {(understood) => {
          const tables = understood.tables.filter(
            (it) => !lone || lone.tables.some((own) => own.name === it.name),
          );
          const findings = (
            <Stack sx={{ flexGrow: Number(step === 'terms'), minWidth: 0, gap: 2 }}>
              {verdict(understood)}
              <Notes
                notes={understood.notes}
                options={options}
                isFolded={lone !== null || step !== 'columns'}
              />
            </Stack>
          );
          return (
            <>
              {steps.length > 1 && (
                <Tabs
                  aria-label="Steps"
                  value={step}
                  onChange={(_, next) => setStep(next)}
                  sx={{ flexShrink: 0, borderBottom: 1, borderColor: 'divider' }}
                >
                  {steps.map((it, at) => (
                    <Tab key={it} value={it} label={`${at + 1}. ${STEPS[it]}`} />
                  ))}
                </Tabs>
              )}
              {step === 'terms' && (
                <Box sx={{ display: 'grid', gridTemplateColumns: 'minmax(0, 1fr)', gap: 1.5 }}>
                  {lone && hasOwnLimits && (
                    <CampaignLimits {...terms}>
                      <HurdleField {...hurdle} blank="None" />
                    </CampaignLimits>
                  )}
                  {lone && !hasOwnLimits && settings && <ProjectLimits rules={settings.rules} />}
                  {lone && (
                    <TermsTable
                      {...terms}
                      products={lone.productNames}
                      columns={termsToAsk(lone, terms.value)}
                      insists={insists && lacksValues}
                    />
                  )}
                  <Stack direction="row" sx={{ gap: 2, alignItems: 'start' }}>
                    <ChannelsTable {...channels} channels={channelNames} />
                    {findings}
                  </Stack>
                </Box>
              )}
              {step === 'opt-outs' && (
                <OptOutsStep
                  preview={understood}
                  isCounted={isCurrent && understood.problem === null}
                  {...mapping}
                />
              )}
              {step !== 'opt-outs' && <CarriedTables {...options} />}
              {step !== 'terms' && findings}
              {step === 'columns' && (
                <>
                  {lone && (
                    <MonthFields
                      instance={instance}
                      hasDates={tables.some(({ columns }) =>
                        columns.some(({ role }) => role === 'date'),
                      )}
                    />
                  )}
                  {tables.length > 0 && (
                    <TablesEditor
                      tables={tables}
                      productNames={lone?.productNames ?? understood.productNames}
                      namesProducts={lone !== null}
                      choices={choices}
                      shown={{ value: shownTable, onChange: setShownTable }}
                      {...mapping}
                    />
                  )}
                  <ReadingFields options={options}>
                    {!lone && <HurdleField {...hurdle} blank="As in the file" />}
                  </ReadingFields>
                </>
              )}
            </>
          );
        }}
      </Loaded>
    </ToolDialog>
  );
}
