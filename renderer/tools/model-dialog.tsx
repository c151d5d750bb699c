import { Button } from '@mui/material';
import { useState } from 'react';
import type { ModelFormat } from '../../solver-worker/exports/model-file/export-model';
import { api } from '../api/client';
import { useApi } from '../api/queries';
import { instanceName } from '../instances/instance-name';
import { Choice } from '../shared/choice';
import { RadioField } from '../shared/fields';
import { useSettings } from '../shared/project-settings';
import { ToolDialog, type InstanceToolProps } from './tool-dialog';
import { saved, useWork } from './use-work';

const FORMATS: Record<ModelFormat, { label: string; hint: string }> = {
  lp: { label: 'LP', hint: 'Formulas that people can read too.' },
  mps: { label: 'MPS', hint: 'The older format, which nearly every solver opens.' },
};

export function ModelDialog({ instance, onClose }: InstanceToolProps) {
  const [format, setFormat] = useState<ModelFormat>('lp');
  const [scenarioName, setScenarioName] = useState('');
  const work = useWork(onClose);
  const choices = useApi(api.queue.choices, { projectId: instance.projectId }, { staleTime: 0 });
  const rules = useSettings().data?.rules;
  const scenarios = choices.data?.scenarios ?? [];
  const scenario = scenarios.find(({ name }) => name === scenarioName) ?? rules ?? undefined;
  const save = () => saved(api.modelFile.save({ ...instance, format, scenario }));
  return (
    <ToolDialog
      title={`Export the model of ${instanceName(instance.path)}`}
      intro="The campaign’s rules as mathematics, so that anyone can confirm the best possible profit in another solver, such as HiGHS, CPLEX or Gurobi."
      work={work}
      onClose={onClose}
      onSubmit={() => work.start(save)}
      actions={
        <Button type="submit" variant="contained" disabled={work.busy}>
          Export…
        </Button>
      }
    >
      <RadioField label="Format" options={FORMATS} value={format} onChange={setFormat} />
      {scenarios.length > 0 && (
        <Choice
          label="Rules"
          options={[
            ['', 'The project’s rules'],
            ...scenarios.map(({ name }) => [name, `What-if: ${name}`] as const),
          ]}
          value={scenarioName}
          onChange={setScenarioName}
        />
      )}
    </ToolDialog>
  );
}
