import { Button, Stack } from '@mui/material';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { ReadOptions } from '../../../solver-worker/formats/read-options';
import { api } from '../../api/client';
import { useApi } from '../../api/queries';
import { announceSaved } from '../../exports/announce-saved';
import { useProject } from '../../frame/navigation';
import { instanceName } from '../../instances/instance-name';
import { parsePercent } from '../../shared/fields';
import { formatForEditing } from '../../shared/format';
import { Loaded } from '../../shared/states';
import { TaskList } from '../../shared/task-list';
import { ToolDialog, type InstanceToolProps } from '../tool-dialog';
import { useWork } from '../use-work';
import { ReadingFields } from './reading-fields';
import { TablesEditor, type ImportChoices } from './tables-editor';
import { Verdict } from './verdict';

export function ImportDialog(props: InstanceToolProps) {
  const { data: choices } = useApi(api.imports.choices, props.instance, { gcTime: 0 });
  return choices && <ImportForm {...props} choices={choices} />;
}

/** The answers so far. `readOptions` has no undefined keys, so it equals its stored form. */
function useAnswers(saved: ReadOptions) {
  const [options, setOptions] = useState(saved);
  const [typed, setTyped] = useState(
    saved.hurdle === undefined ? '' : formatForEditing(saved.hurdle * 100),
  );
  const rate = parsePercent(typed);
  const hurdle = rate >= 0 ? rate : undefined;
  return {
    readOptions: JSON.parse(JSON.stringify({ ...options, hurdle })) as ReadOptions,
    options: { value: options, onChange: setOptions },
    hurdle: {
      value: typed,
      onChange: setTyped,
      invalid: hurdle === undefined && typed.trim() !== '',
    },
    clear() {
      setOptions({});
      setTyped('');
    },
  };
}

/** Filed under `instances`, so that it is made again when the user is back from editing the file. */
function usePreview(trial: Parameters<typeof api.imports.preview>[0]) {
  return useQuery({
    queryKey: ['instances', 'preview', trial],
    queryFn({ signal }) {
      signal.addEventListener('abort', () => void api.imports.stopPreview());
      return api.imports.preview(trial);
    },
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
}

function ImportForm({
  instance,
  choices,
  onClose,
}: InstanceToolProps & { choices: ImportChoices }) {
  const { folder } = useProject();
  const { readOptions, options, hurdle, clear } = useAnswers(choices.saved);
  const work = useWork(onClose);
  const trial = { ...instance, readOptions };
  const preview = usePreview(trial);
  const { data: tasks } = useApi(api.tasks.list, undefined);
  // Work only becomes a task once it has taken a moment.
  const isSlow = preview.isFetching && Boolean(tasks?.length);
  const readable = !preview.isPlaceholderData && Boolean(preview.data?.summary);

  const remember = () => api.instances.setReadOptions(trial).then(() => true);
  // These leave the dialog open, since its answers are not applied yet.
  const save = (saving: () => Promise<string | null>) => () =>
    work.start(() =>
      saving()
        .then(announceSaved)
        .then(() => false),
    );
  const otherActions = (
    <Stack direction="row" sx={{ gap: 1, ml: -1 }}>
      <Button onClick={save(() => api.imports.saveTemplate())}>Save a template…</Button>
      <Button disabled={!readable} onClick={save(() => api.imports.saveAsWorkbook(trial))}>
        Save this as a workbook…
      </Button>
      <Button disabled={Object.keys(readOptions).length === 0} onClick={clear}>
        Undo all corrections
      </Button>
    </Stack>
  );
  return (
    <ToolDialog
      title={`How ${instanceName(instance.path)} is read`}
      intro="Correct anything that Offerplan has misunderstood. Your answers are remembered for this instance, and the file is not changed."
      width="lg"
      fullHeight={preview.data?.tables.length !== 0}
      work={work}
      onClose={onClose}
      onSubmit={() => work.start(remember)}
      footer={otherActions}
      actions={
        <Button type="submit" variant="contained" disabled={hurdle.invalid || work.busy}>
          Apply
        </Button>
      }
    >
      <ReadingFields options={options} hurdle={hurdle} />
      {isSlow && <TaskList />}
      <Loaded query={preview} label="Reading the instance…">
        {(understood) => (
          <>
            {!isSlow && <Verdict preview={understood} folder={folder} />}
            {understood.tables.length > 0 && (
              <TablesEditor
                preview={understood}
                choices={choices}
                value={options.value.mapping ?? {}}
                onChange={(mapping) => options.onChange({ ...options.value, mapping })}
              />
            )}
          </>
        )}
      </Loaded>
    </ToolDialog>
  );
}
