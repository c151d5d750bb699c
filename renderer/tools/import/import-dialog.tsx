import { Alert, Button, Stack, Tab, Tabs } from '@mui/material';
import { useState } from 'react';
import type { Preview } from '../../../solver-worker/formats/campaign';
import { api } from '../../api/client';
import { useApi } from '../../api/queries';
import { announceSaved } from '../../exports/announce-saved';
import { navigate } from '../../shared/navigation';
import { instanceName } from '../../instances/instance-name';
import { countOf } from '../../shared/format';
import { Loaded } from '../../shared/states';
import { TaskList } from '../../shared/task-list';
import { ToolDialog, type InstanceToolProps } from '../tool-dialog';
import { useWork } from '../use-work';
import { CarriedTables } from './carried-tables';
import { tableWith } from './corrections';
import { HurdleField, ReadingFields } from './reading-fields';
import { TablesEditor, type ImportChoices } from './tables-editor';
import { TermsTable } from './terms-table';
import { cellOf, hasTerms, PRODUCT_TERMS, type ProductTerm, type Terms } from './typed-terms';
import { stopPreviews, useTrial } from './use-trial';
import { Notes, Verdict, type Spot } from './verdict';

/** Corrects how a campaign is read. For a lone file of scores, it also asks for all the rest. */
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
  const work = useWork(onClose);
  const { readOptions, preview, isCurrent, lone, options, terms, hurdle, clear } = useTrial(
    instance,
    choices.saved,
    work.busy,
  );
  const [step, setStep] = useState<'columns' | 'terms'>(
    hasTerms(choices.saved.typed) ? 'terms' : 'columns',
  );
  const [shownTable, setShownTable] = useState<string>();
  const [insists, setInsists] = useState(false);

  const trial = { ...instance, readOptions };
  const { data: tasks } = useApi(api.tasks.list, undefined);
  // Work only becomes a task once it has taken a moment.
  const isSlow = preview.isFetching && Boolean(tasks?.length) && !work.busy;
  const asksTerms = lone !== null && step === 'terms';
  const lacksValues =
    lone !== null &&
    lone.missing.includes('value') &&
    lone.productNames.some((product) => !cellOf(terms.value, product, 'value'));
  const isWrong = hurdle.invalid || terms.invalid;

  const show = (spot: Spot) => {
    setStep('field' in spot && spot.field === 'hurdle' ? 'terms' : 'columns');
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
  const solve = async () => {
    const { projectId, path } = instance;
    await stopPreviews();
    await remember();
    // Reading it first keeps a fault here, where it can be mended.
    await api.instances.describe(instance);
    const { usualScenario: scenario } = await api.queue.choices(instance);
    const [runId] = await api.queue.add({ projectId, paths: [path], scenario });
    navigate({ page: 'run', runId });
    return true;
  };
  const submit = () => {
    if (lone && !asksTerms) return setStep('terms');
    setInsists(true);
    if (isWrong || lacksValues) return focus('[aria-invalid=true]');
    if (lone && isCurrent && preview.data?.problem) return focus('[role=alert] button');
    work.start(lone ? solve : remember);
  };
  // These leave the dialog open, since its answers are not applied yet.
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
      {!asksTerms && (
        <Button
          disabled={Object.keys(readOptions).every((key) => key === 'typed' || key === 'kept')}
          onClick={clear}
        >
          Undo all corrections
        </Button>
      )}
    </Stack>
  );
  const actions = (
    <>
      {asksTerms && (
        <Button
          variant="outlined"
          disabled={isWrong || work.busy}
          onClick={() => work.start(remember)}
        >
          Save without solving
        </Button>
      )}
      <Button type="submit" variant="contained" disabled={work.busy}>
        {asksTerms ? 'Solve' : lone ? 'Next' : 'Apply'}
      </Button>
    </>
  );
  const name = instanceName(instance.path);
  return (
    <ToolDialog
      title={lone ? `Plan a campaign from ${name}` : `How ${name} is read`}
      intro={
        lone
          ? 'Check the columns, then fill in what the scores do not say. Your answers are remembered, and the file is not changed.'
          : 'Correct anything that Offerplan has misunderstood. Your answers are remembered for this campaign, and the file is not changed.'
      }
      width="lg"
      fullHeight={preview.data?.tables.length !== 0}
      work={work}
      onClose={onClose}
      onSubmit={submit}
      footer={otherActions}
      actions={actions}
    >
      {lone && (
        <Tabs
          aria-label="Steps"
          value={step}
          onChange={(_, next) => setStep(next)}
          sx={{ flexShrink: 0, mt: -1.5, borderBottom: 1, borderColor: 'divider' }}
        >
          <Tab value="columns" label="1. Columns" />
          <Tab value="terms" label="2. Costs, values and limits" />
        </Tabs>
      )}
      {asksTerms ? (
        <TermsTable
          {...terms}
          products={lone.productNames}
          columns={termsToAsk(lone, terms.value)}
          insists={insists && lacksValues}
          hurdleField={<HurdleField {...hurdle} blank="None" />}
        />
      ) : (
        <ReadingFields options={options}>
          {!lone && <HurdleField {...hurdle} blank="As in the file" />}
        </ReadingFields>
      )}
      <CarriedTables {...options} />
      <Loaded query={preview} label="Reading the file…">
        {(understood) => {
          const tables = understood.tables.filter(
            (it) => !lone || lone.tables.some((own) => own.name === it.name),
          );
          // What has been typed since may well have mended it.
          const isOutdated = asksTerms && !isCurrent && understood.problem !== null;
          return (
            <>
              {isSlow ? null : lacksValues &&
                !understood.fault?.remedies.some(({ kind }) => kind !== 'mapping') ? (
                <Alert severity="info">
                  The file has the probabilities of {countOf(lone.productNames.length, 'product')}.
                  All that is still needed is the value of a sale of each.
                </Alert>
              ) : (
                !isOutdated && <Verdict preview={understood} options={options} onShow={show} />
              )}
              <Notes
                notes={understood.notes}
                options={options}
                isFolded={asksTerms || lacksValues}
              />
              {!asksTerms && tables.length > 0 && (
                <TablesEditor
                  tables={tables}
                  productNames={lone?.productNames ?? understood.productNames}
                  namesProducts={lone !== null}
                  choices={choices}
                  shown={{ value: shownTable, onChange: setShownTable }}
                  value={options.value.mapping ?? {}}
                  onChange={(mapping) => options.onChange({ ...options.value, mapping })}
                />
              )}
            </>
          );
        }}
      </Loaded>
      {isSlow && <TaskList />}
    </ToolDialog>
  );
}
