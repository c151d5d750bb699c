import { Box, Stack, Tab, Tabs } from '@mui/material';
import type { PlanExplanation } from '../../solver-worker/analysis/explain-plan';
import { api } from '../api/client';
import { useApi } from '../api/queries';
import { instanceName } from '../instances/instance-name';
import { OfferMatrix } from '../matrix/offer-matrix';
import { RunDataAlert, RunWarnings } from '../runs/run-data-alert';
import { RunRecordPage } from '../runs/run-record-page';

import { formatCount } from '../shared/format';
import { PageHeader, SCROLLING_COLUMN } from '../shared/page';
import { Loaded } from '../shared/states';
import { useRemembered } from '../shared/store';
import { BreakdownTab } from './breakdown-tab';
import { ClosedProducts } from './closed-products';
import { GainTab } from './gain-tab';
import { ImpossibleResult } from './impossible-result';
import { OpenProducts } from './open-products';
import { ResultActions } from './result-actions';
import { ResultSummary } from './result-summary';
import { RulesTab } from './rules-tab';
import { RunSubtitle, WhatIfBanner } from './run-standing';
import { useRunRef, type FinishedRun } from './run-ref';

type TabName = 'summary' | 'rules' | 'breakdown' | 'gain' | 'open' | 'closed' | 'matrix';

/** A finished run. Without the data that it was solved on, only its record is shown. */
export function ResultPage({ run }: { run: FinishedRun }) {
  if (!run.viewable) return <RunRecordPage run={run} />;
  return (
    <>
      <PageHeader
        back
        title={instanceName(run.path)}
        subtitle={<RunSubtitle run={run} />}
        actions={<ResultActions run={run} />}
      />
      <RunDataAlert run={run} />
      <RunWarnings run={run} />
      <WhatIfBanner run={run} />
      {run.status === 'infeasible' ? <ImpossibleResult run={run} /> : <PlannedResult run={run} />}
    </>
  );
}

function PlannedResult({ run }: { run: FinishedRun }) {
  const explanation = useApi(api.results.explain, useRunRef(run));
  return (
    <Loaded query={explanation} label="Checking the plan…">
      {(plan) => <ResultTabs run={run} plan={plan} />}
    </Loaded>
  );
}

function ResultTabs({ run, plan }: { run: FinishedRun; plan: PlanExplanation }) {
  const [tab, setTab] = useRemembered<TabName>(`${run.id} tab`, 'summary');
  const closed = plan.closed.length;
  const labels: Record<TabName, string> = {
    summary: 'Summary',
    rules: `Rules (${formatCount(plan.standings.length)})`,
    breakdown: 'Breakdown',
    gain: 'Gain',
    open: `${closed > 0 ? 'Open products' : 'Products'} (${formatCount(plan.products.length - closed)})`,
    closed: `Closed products (${formatCount(closed)})`,
    matrix: 'Offer matrix',
  };
  return (
    <>
      <Box sx={{ mx: 3, borderBottom: 1, borderColor: 'divider' }}>
        <Tabs
          aria-label="Result"
          variant="scrollable"
          scrollButtons={false}
          value={tab}
          onChange={(_, name: TabName) => setTab(name)}
        >
          {Object.entries(labels)
            .filter(([name]) => name !== 'closed' || closed > 0)
            .map(([name, label]) => (
              <Tab key={name} value={name} label={label} />
            ))}
        </Tabs>
      </Box>
      <Stack
        key={tab}
        role="tabpanel"
        aria-label={labels[tab]}
        tabIndex={0}
        sx={{ ...SCROLLING_COLUMN, pb: 2, '& > :first-of-type': { mt: 1.5 } }}
      >
        {tab === 'summary' && <ResultSummary run={run} plan={plan} />}
        {tab === 'rules' && <RulesTab run={run} plan={plan} />}
        {tab === 'breakdown' && <BreakdownTab run={run} plan={plan} />}
        {tab === 'gain' && <GainTab run={run} plan={plan} />}
        {tab === 'open' && <OpenProducts plan={plan} />}
        {tab === 'closed' && <ClosedProducts run={run} plan={plan} />}
        {tab === 'matrix' && <OfferMatrix run={run} plan={plan} />}
      </Stack>
    </>
  );
}
