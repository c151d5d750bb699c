import { Alert, Button, Stack, TextField } from '@mui/material';
import { useState } from 'react';
import type { Scenario } from '../../solver-worker/model/scenario';
import { api } from '../api/client';
import { useAction, useApi, useCommand } from '../api/queries';
import { goBack, useProject } from '../shared/navigation';
import { useCampaign, type Campaign } from '../rules/campaign-queries';
import { RuleTransfer } from '../rules/rule-transfer';
import { RulesPanel } from '../rules/rules-panel';
import { askToSolve } from '../runs/solve-dialog';
import { notify } from '../shared/notify';
import { Page } from '../shared/page';
import { LoadingState } from '../shared/states';
import { useRemembered } from '../shared/store';
import { CampaignFields } from './campaign-fields';
import { alignProducts, draftOf, productRefs, readField, scenarioOf, type Draft } from './draft';
import { InstanceChoice, useChosenInstance } from './instance-choice';
import { PairFields } from './pair-fields';
import { ProductFields } from './product-fields';

export interface ScenarioPageProps {
  /** The instance whose values show behind the blank fields. */
  readonly path?: string;
  readonly start?: Scenario;
  /** The name of the saved scenario that this is an edit of. */
  readonly replacing?: string;
}

export function ScenarioPage({ path: cameFrom, start, replacing }: ScenarioPageProps) {
  const projectId = useProject().id;
  const { path, ...choice } = useChosenInstance(cameFrom);
  const description = useApi(
    api.instances.describe,
    { projectId, path: path ?? '' },
    { enabled: path !== undefined },
  );
  const instance = description.data;
  const { data: campaign, error, isLoading } = useCampaign(path);
  const refs = campaign ? productRefs(campaign) : [];
  // What was typed survives a look at another page.
  const [typed, setDraft] = useRemembered<Draft | null>(
    JSON.stringify([projectId, 'draft', start, replacing]),
    null,
  );
  const written = typed ?? draftOf(start);
  const draft = campaign ? alignProducts(written, campaign) : written;
  const change = (part: Partial<Draft>) => setDraft({ ...draft, ...part });
  const [triedToSave, setTriedToSave] = useState(false);
  const nameMissing = triedToSave && draft.name.trim() === '';

  const leave = () => {
    setDraft(null);
    goBack();
  };
  const save = useAction(async (solveOn: string | undefined) => {
    setTriedToSave(true);
    const scenario = scenarioOf(draft);
    if (!scenario) return focusFirstFault();
    await api.scenarios.save({ projectId, scenario, replacing });
    leave();
    if (solveOn === undefined) notify.success(`Saved the scenario “${scenario.name}”.`);
    else askToSolve({ paths: [solveOn], scenario });
  });
  useCommand('solve', () => save.run(path));

  const actions = (
    <>
      <Button onClick={leave}>Cancel</Button>
      <Button variant="outlined" onClick={() => save.run(undefined)}>
        Save
      </Button>
      <Button variant="contained" disabled={path === undefined} onClick={() => save.run(path)}>
        Save and solve…
      </Button>
    </>
  );
  return (
    <Page
      back
      title={replacing === undefined ? 'New scenario' : 'Edit scenario'}
      subtitle="Add rules, and fill in only what should change. Your file stays as it is."
      actions={actions}
    >
      <Stack direction="row" sx={{ gap: 2, mt: 0.5, alignItems: 'start' }}>
        <TextField
          autoFocus
          label="Scenario name"
          value={draft.name}
          onChange={(event) => change({ name: event.target.value })}
          error={nameMissing}
          helperText={nameMissing && 'Give the scenario a name.'}
          sx={{ flex: 1 }}
        />
        {path !== undefined && (
          <InstanceChoice label="Show the values of" path={path} {...choice} />
        )}
      </Stack>
      {error && <Alert severity="error">{error.message}</Alert>}
      {isLoading && <LoadingState label="Reading the campaign…" />}
      {campaign && (
        <RulesPanel
          campaign={withHurdle(campaign, draft)}
          value={draft}
          onChange={change}
          menu={
            <RuleTransfer
              campaign={withHurdle(campaign, draft)}
              value={draft}
              onChange={setDraft}
            />
          }
        />
      )}
      <CampaignFields draft={draft} instance={instance} onChange={change} />
      {instance && campaign && (
        <PairFields
          pairs={draft.pairs}
          instance={instance}
          refs={refs}
          onChange={(pairs) => change({ pairs })}
        />
      )}
      <ProductFields
        drafts={draft.products}
        products={instance?.products}
        refs={refs}
        onChange={(products) => change({ products })}
      />
    </Page>
  );
}

/** The hurdle's sentence follows its field. */
function withHurdle(campaign: Campaign, draft: Draft): Campaign {
  const rate = readField('hurdle', draft.hurdle);
  if (rate === undefined || Number.isNaN(rate)) return campaign;
  const builtIn = campaign.builtIn.flatMap((rule): Campaign['builtIn'] =>
    rule.kind !== 'hurdle' ? [rule] : rate === 'none' ? [] : [{ ...rule, rate }],
  );
  return { ...campaign, builtIn };
}

function focusFirstFault(): void {
  requestAnimationFrame(() => document.querySelector<HTMLElement>('[aria-invalid=true]')?.focus());
}
