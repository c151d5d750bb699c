import { Alert } from '@mui/material';
import { api } from '../api/client';
import { useApi } from '../api/queries';
import { useCampaign, type Campaign } from '../rules/campaign-queries';
import { RuleTransfer } from '../rules/rule-transfer';
import { RulesPanel } from '../rules/rules-panel';
import type { Bound } from '../shared/fields';
import { Folded } from '../shared/folded';
import { useProject } from '../shared/navigation';
import { Panel } from '../shared/page';
import { LoadingState } from '../shared/states';
import { ChannelFields } from './channel-fields';
import { alignProducts, productRefs, readField, type Draft } from './draft';
import { LimitFields } from './limit-fields';
import { PairFields } from './pair-fields';
import { ProductFields } from './product-fields';

interface ScenarioEditorProps extends Bound<Draft> {
  /** The campaign whose values show behind the blank fields. */
  readonly path: string;
  /** Values and costs belong to the set-up, but a what-if may try others. */
  readonly triesCosts?: boolean;
}

/** All that the project's rules or a what-if can say. */
export function ScenarioEditor({ path, triesCosts, value, onChange }: ScenarioEditorProps) {
  const { data: instance } = useApi(api.instances.describe, { projectId: useProject().id, path });
  const { data: campaign, error } = useCampaign(path);
  if (error) return <Alert severity="error">{error.message}</Alert>;
  if (!campaign) return <LoadingState label="Reading the campaign…" />;
  const refs = productRefs(campaign);
  const draft = alignProducts(value, campaign);
  const change = (part: Partial<Draft>) => onChange({ ...draft, ...part });
  const hasProbabilities = campaign.goals.includes('responses');
  const shown = withHurdle(campaign, draft);
  return (
    <>
      <Panel sx={{ pt: 2.5 }}>
        <LimitFields own={campaign} hurdle={instance?.hurdle} value={draft} onChange={onChange} />
      </Panel>
      <RulesPanel
        campaign={shown}
        value={draft}
        onChange={change}
        menu={<RuleTransfer campaign={shown} value={draft} onChange={onChange} />}
      />
      <ProductFields
        draft={draft}
        products={instance?.products}
        refs={refs}
        asks={triesCosts ? [hasProbabilities ? 'valuePerSale' : 'valueScale'] : []}
        onChange={change}
      />
      {(triesCosts || Object.keys(draft.channels ?? {}).length > 0) && (
        <ChannelFields
          campaign={campaign}
          value={draft.channels}
          onChange={(channels) => change({ channels })}
        />
      )}
      {instance && (
        <Folded
          title="Products that exclude each other"
          startsOpen={(draft.pairs ?? instance.pairs).length > 0}
        >
          <PairFields
            pairs={draft.pairs}
            instance={instance}
            refs={refs}
            onChange={(pairs) => change({ pairs })}
          />
        </Folded>
      )}
    </>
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

export function focusFirstFault(): void {
  requestAnimationFrame(() => document.querySelector<HTMLElement>('[aria-invalid=true]')?.focus());
}
