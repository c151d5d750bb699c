import { Box } from '@mui/material';
import { keepPreviousData } from '@tanstack/react-query';
import type { Breakdown } from '../../solver-worker/analysis/breakdown';
import type { PlanExplanation } from '../../solver-worker/analysis/explain-plan';
import { api } from '../api/client';
import { useApi } from '../api/queries';
import { Choice } from '../shared/choice';
import { FigureTable, type FigureColumn } from '../shared/figure-table';
import { countOf, formatCount, formatMoney, formatPercent } from '../shared/format';
import { Panel } from '../shared/page';
import { Loaded } from '../shared/states';
import { useRemembered } from '../shared/store';
import { PlanCalendar } from './calendar';
import { Footnote } from './captioned';
import { Meter } from './meter';
import { useRunRef } from './run-ref';

type Part = Breakdown['parts'][number];

/** Offers, spend and profit by any attribute, and then by day. */
export function BreakdownTab({ run, plan }: { run: { id: string }; plan: PlanExplanation }) {
  const [by, setBy] = useRemembered(`${run.id} breakdown`, plan.breakdowns[0]);
  const query = useApi(
    api.results.breakdown,
    { ...useRunRef(run), by },
    { placeholderData: keepPreviousData },
  );
  const choice = plan.breakdowns.length > 1 && (
    <Choice
      label="Break down by"
      value={by}
      options={plan.breakdowns.map((name) => [name, name] as const)}
      onChange={setBy}
      sx={{ width: 200 }}
    />
  );
  return (
    <>
      <Panel title={`Offers, spend and profit by ${by}`} actions={choice}>
        <Loaded query={query}>
          {(breakdown) => (
            <Box aria-busy={query.isPlaceholderData} sx={{ '&[aria-busy=true]': { opacity: 0.5 } }}>
              <Parts by={by} breakdown={breakdown} plan={plan} />
            </Box>
          )}
        </Loaded>
      </Panel>
      {plan.hasDates && <PlanCalendar run={run} />}
    </>
  );
}

function Parts({
  by,
  breakdown,
  plan,
}: {
  by: string;
  breakdown: Breakdown;
  plan: PlanExplanation;
}) {
  const { parts, unlisted, overlaps } = breakdown;
  const withBar = (
    heading: string,
    key: 'offers' | 'spend' | 'profit',
    total: number,
  ): FigureColumn<Part> => {
    const largest = Math.max(...parts.map((part) => Math.abs(part[key])));
    const cell = ({ [key]: value }: Part) => (
      <Box sx={{ pl: 3 }}>
        {formatMoney(value)}
        <Meter share={Math.abs(value) / (largest || 1)} tone={value < 0 ? 'error' : 'primary'} />
      </Box>
    );
    return { heading, width: 170, cell, total: formatMoney(total) };
  };
  const columns: FigureColumn<Part>[] = [
    { heading: by, cell: ({ label }) => label ?? '(blank)', total: 'Whole plan' },
    {
      heading: 'Clients',
      cell: ({ clients }) => formatCount(clients),
      total: formatCount(plan.clientsReached),
    },
    { heading: 'Share of offers', cell: ({ offers }) => formatPercent(offers / plan.offers) },
    withBar('Offers', 'offers', plan.offers),
    withBar('Spend', 'spend', plan.offerCost),
    withBar('Profit', 'profit', plan.revenue - plan.offerCost),
  ];
  return (
    <>
      <Box
        tabIndex={0}
        role="region"
        aria-label={`By ${by}`}
        sx={{ maxHeight: 420, overflow: 'auto', pt: 0.5, mt: -0.5 }}
      >
        <FigureTable label={`Breakdown by ${by}`} rows={parts} columns={columns} />
      </Box>
      <Footnote>
        {unlisted > 0 && `Not listed: ${countOf(unlisted, 'more value')}. `}
        {overlaps && 'An offer with several values counts under each. '}
        {plan.fixedCost > 0 &&
          `Spend and profit are before the fixed costs of ${formatMoney(plan.fixedCost)}.`}
      </Footnote>
    </>
  );
}
