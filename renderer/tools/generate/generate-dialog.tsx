import FolderOutlined from '@mui/icons-material/FolderOutlined';
import { Button, Divider, Stack, Tab, Tabs, Typography } from '@mui/material';
import { keepPreviousData } from '@tanstack/react-query';
import { useState } from 'react';
import type { GenerateOrder } from '../../../electron/api/sections/generator';
import type { Project } from '../../../solver-worker/workspace/storage/project';
import { api, type Answer } from '../../api/client';
import { useAction, useApi } from '../../api/queries';
import { openDropped } from '../../projects/project-actions';
import { confirm } from '../../shared/confirm';
import { countOf } from '../../shared/format';
import { notify } from '../../shared/notify';
import { useRemembered } from '../../shared/store';
import { ToolDialog } from '../tool-dialog';
import { useWork } from '../use-work';
import { FIRST_FORM, whatToGenerate, type Bind } from './form';
import { KINDS } from './kind-fields';

type Plan = Answer<typeof api.generator.plan>;

interface GenerateDialogProps {
  /** The open project, if any. */
  readonly project?: Project;
  readonly onClose: () => void;
}

export function GenerateDialog({ project, onClose }: GenerateDialogProps) {
  const [form, setForm] = useRemembered('generate form', FIRST_FORM);
  const [chosenFolder, setChosenFolder] = useState<string | null>(null);
  const work = useWork(onClose);
  const bind: Bind = (name) => ({
    value: form[name],
    onChange: (value) => setForm({ ...form, [name]: value }),
  });
  const inProject = project ? { projectId: project.id } : null;
  const order: GenerateOrder = {
    what: whatToGenerate(form),
    variants: form.variants && form.kind !== 'campaign',
    destination: chosenFolder === null ? inProject : { chosenFolder },
  };
  const plan = useApi(api.generator.plan, order, { placeholderData: keepPreviousData, gcTime: 0 });
  const { hint, Fields } = KINDS[form.kind];

  return (
    <ToolDialog
      title="Generate campaigns"
      intro="Made-up campaigns for tests and comparisons. They are new draws, not the benchmark’s published files, so its published results do not apply to them."
      width="md"
      work={work}
      onClose={onClose}
      onSubmit={() => work.start(() => generate(order, project))}
      footer={<Outcome plan={plan.data} problem={plan.error?.message} />}
      actions={
        <Button type="submit" variant="contained" disabled={plan.isError || work.busy}>
          Generate
        </Button>
      }
    >
      <Tabs
        aria-label="What to generate"
        value={form.kind}
        onChange={(_, kind) => bind('kind').onChange(kind)}
        sx={{ mt: -1, flexShrink: 0, borderBottom: 1, borderColor: 'divider' }}
      >
        {Object.entries(KINDS).map(([kind, { label }]) => (
          <Tab key={kind} value={kind} label={label} />
        ))}
      </Tabs>
      <Stack
        role="tabpanel"
        aria-label={KINDS[form.kind].label}
        sx={{ gap: 2, minHeight: 228, flexShrink: 0 }}
      >
        <Typography variant="body2" sx={{ mb: 0.5 }}>
          {hint}
        </Typography>
        <Fields bind={bind} />
      </Stack>
      <Divider />
      <Destination
        folder={chosenFolder ?? (project && `The subfolder “Generated” of ${project.name}`)}
        onChoose={setChosenFolder}
      />
    </ToolDialog>
  );
}

function Destination({
  folder,
  onChoose,
}: {
  folder?: string;
  onChoose: (folder: string) => void;
}) {
  const choose = useAction(async () => {
    const chosen = await api.generator.chooseFolder();
    if (chosen !== null) onChoose(chosen);
  });
  return (
    <Stack direction="row" sx={{ alignItems: 'center', gap: 1 }}>
      <FolderOutlined fontSize="small" sx={{ color: 'text.secondary' }} />
      <Typography noWrap title={folder} sx={{ flex: 1 }}>
        {folder ?? 'No folder yet'}
      </Typography>
      <Button variant="outlined" onClick={() => choose.run()}>
        Choose a folder…
      </Button>
    </Stack>
  );
}

function Outcome({ plan, problem }: { plan?: Plan; problem?: string }) {
  const files =
    plan &&
    (plan.count > 1
      ? `${countOf(plan.count, 'campaign')}, such as ${plan.firstName}`
      : plan.firstName);
  return (
    <Typography
      role="status"
      variant="body2"
      sx={{ color: problem ? 'error.main' : 'text.secondary' }}
    >
      {problem ?? (files && `Writes ${files}`)}
    </Typography>
  );
}

async function generate(order: GenerateOrder, project?: Project): Promise<boolean> {
  const plan = await api.generator.plan(order);
  const overwrite = plan.existing > 0;
  if (overwrite && !(await confirmReplacing(plan))) return false;
  const { written, unproven, folder } = await api.generator.run({ ...order, overwrite });
  const caveat = `The pairs of ${countOf(unproven.length, 'campaign')} come from a plan that is not proven best.`;
  const message = `Generated ${countOf(written.length, 'campaign')}. ${unproven.length > 0 ? caveat : ''}`;
  const open = () => openDropped(folder).catch(notify.failure);
  const isListed = project && isWithin(folder, project.folder);
  notify.success(
    message,
    ...(project && !isListed ? [{ label: 'Open as a project', run: open }] : []),
  );
  if (!project) await open();
  return true;
}

function isWithin(path: string, folder: string): boolean {
  return path.startsWith(folder) && /^([\\/]|$)/.test(path.slice(folder.length));
}

function confirmReplacing({ count, existing, firstName }: Plan): Promise<boolean> {
  return confirm({
    title: `Replace ${count === 1 ? firstName : countOf(existing, 'campaign')}?`,
    message: 'The folder already uses these names. To keep what is there, choose another folder.',
    confirmLabel: 'Replace',
  });
}
