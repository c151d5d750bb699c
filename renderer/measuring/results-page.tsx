import FileDownloadOutlined from '@mui/icons-material/FileDownloadOutlined';
import InsightsOutlined from '@mui/icons-material/InsightsOutlined';
import { Alert, Box, Button, Typography } from '@mui/material';
import type {
  Interval,
  Measurement,
  ResultBreakdown,
} from '../../solver-worker/measuring/measurement';
import type { StoredResults } from '../../solver-worker/workspace/storage/project';
import { api } from '../api/client';
import { useAction, useApi } from '../api/queries';
import { announceSaved } from '../exports/announce-saved';
import { instanceName } from '../instances/instance-name';
import { FigureTable, type FigureColumn } from '../shared/figure-table';
import {
  countOf,
  formatAmount,
  formatCount,
  formatDate,
  formatList,
  formatMoney,
  formatPercent,
  NO_VALUE,
} from '../shared/format';
import { MenuButton } from '../shared/menu-button';
import { useProject } from '../shared/navigation';
import { Figure, Figures, Page, Panel } from '../shared/page';
import { EmptyState, Loaded } from '../shared/states';
import { Explained } from '../shared/term';
import { offerUndo } from '../shared/undo';
import { formatEstimate, formatRange, formatRough, formatRoughAmount, VERDICTS } from './figures';
import { LoadResultsButton } from './load-results';
import { PromiseChart } from './promise-chart';

/** What a sent plan really earned. It needs no run, so it outlasts the run's deletion. */
export function ResultsPage({ runId }: { runId: string }) {
  const projectId = useProject().id;
  const history = useApi(api.history.list, { projectId });
  const hasRun = useApi(api.runs.list, { projectId }).data?.some(({ id }) => id === runId);
  const sent = history.data?.find((plan) => plan.runId === runId);
  const results = sent?.results;
  const saveBrief = useAction(async () =>
    announceSaved(await api.measuring.saveBrief({ projectId, runId })),
  );
  const remove = useAction(async () =>
    offerUndo(await api.measuring.remove({ projectId, runId }), 'Removed the results.'),
  );
  const actions = results && (
    <>
      <MenuButton
        label="More actions"
        actions={[{ label: 'Remove the results', run: () => remove.run() }]}
      />
      <LoadResultsButton runId={runId} variant="outlined" />
      {hasRun && (
        <Button
          variant="contained"
          startIcon={<FileDownloadOutlined />}
          loading={saveBrief.busy}
          onClick={() => saveBrief.run()}
        >
          Brief as PDF…
        </Button>
      )}
    </>
  );
  return (
    <Page
      back
      title={sent ? `Results of ${sent.campaignName ?? instanceName(sent.path)}` : 'Results'}
      subtitle={
        sent &&
        [`Sent on ${formatDate(sent.firstDate)}`, ...(results ? sourceOf(results) : [])].join(' · ')
      }
      actions={actions}
    >
      <Loaded query={history}>
        {() =>
          results ? (
            <Measured results={results.measurement} />
          ) : (
            <EmptyState
              icon={<InsightsOutlined />}
              title={sent ? 'No results yet' : 'This plan is not marked as sent'}
              actions={sent && <LoadResultsButton runId={runId} variant="contained" />}
            >
              {sent &&
                'Load a file of all sales since the mailing, with the client and the amount of each.'}
            </EmptyState>
          )
        }
      </Loaded>
    </Page>
  );
}

function sourceOf({ source, measurement: { window, margin } }: StoredResults): string[] {
  const days = [
    window?.from && `from ${formatDate(window.from)}`,
    window?.to && `to ${formatDate(window.to)}`,
  ];
  return [
    ['Sales', ...days.filter(Boolean), `in ${source}`].join(' '),
    ...(margin < 1 ? [`${formatPercent(margin)} margin`] : []),
  ];
}

function Measured({ results }: { results: Measurement }) {
  const { verdict, conclusion, warnings, byPromise, breakdowns } = results;
  const points = byPromise.map((band, index) => ({
    ...band,
    label: index === 0 ? 'Lowest scores' : index === byPromise.length - 1 ? 'Highest scores' : '',
  }));
  return (
    <>
      <Alert severity={VERDICTS[verdict].tone} role="status">
        {conclusion}
      </Alert>
      {warnings.map((warning) => (
        <Alert key={warning} severity="warning">
          {warning}
        </Alert>
      ))}
      <Headline results={results} />
      <Box
        sx={{ display: 'grid', gridTemplateColumns: points.length > 0 ? '1fr 1fr' : '1fr', gap: 2 }}
      >
        {points.length > 0 && (
          <Panel title="Lift by the size of the promise">
            <PromiseChart
              label="The return on each client, as promised and as realised, from the lowest scores to the highest"
              points={points}
              caption="The return on each client. With good scores, both bars rise together."
            />
          </Panel>
        )}
        <Method results={results} />
      </Box>
      {breakdowns.map((breakdown) => (
        <Breakdown key={breakdown.by} {...breakdown} isDoubtful={verdict === 'doubtful'} />
      ))}
    </>
  );
}

function Headline({ results }: { results: Measurement }) {
  const { sent, heldOut, promised, spend, lift, realised, sales } = results;
  const buying = (buyers: number, clients: number) =>
    `${formatPercent(buyers / clients)} of them bought`;
  return (
    <Figures>
      <Figure
        label="Promised profit"
        value={formatRoughAmount(promised)}
        note={`for a spend of ${formatRoughAmount(spend)}`}
      />
      {realised && (
        <Figure
          label={
            <Explained meaning="What the added sales earned, less the spend.">
              Realised profit
            </Explained>
          }
          value={formatEstimate(realised, formatAmount)}
          note={`95% interval: ${formatRange(realised)}`}
        />
      )}
      {lift ? (
        <Figure
          label={
            <Explained meaning="How much more a client who was sent to bought than one who was held out.">
              Lift per client
            </Explained>
          }
          value={formatAmount(lift.value)}
          note={formatRange(lift)}
        />
      ) : (
        <Figure
          label="Their sales"
          value={formatRoughAmount(sales.sent.amount)}
          note="not the campaign’s effect"
        />
      )}
      <Figure
        label="Clients sent to"
        value={formatCount(sent)}
        note={buying(sales.sent.buyers, sent)}
      />
      {heldOut > 0 && (
        <Figure
          label="Held out"
          value={formatCount(heldOut)}
          note={buying(sales.heldOut.buyers, heldOut)}
        />
      )}
    </Figures>
  );
}

function Method({ results: { balance, byHousehold, heldOut, notes } }: { results: Measurement }) {
  const alike = balance.checked.filter((name) => !balance.unlike.includes(name));
  const lines = [
    balance.unlike.length > 0 &&
      `Before the mailing, the groups differed in: ${formatList(balance.unlike)}.`,
    alike.length > 0 && `Before the mailing, the groups were alike in: ${formatList(alike)}.`,
    heldOut > 0 &&
      balance.checked.length === 0 &&
      `With ${countOf(heldOut, 'client')} held out, it could not be checked that the groups were alike before.`,
    byHousehold && 'Whole households were held out, and the intervals allow for that.',
    ...notes,
  ].filter(Boolean);
  if (lines.length === 0) return null;
  return (
    <Panel title="How this was measured">
      <Box
        component="ul"
        sx={{
          m: 0,
          pl: 2.5,
          typography: 'body2',
          display: 'grid',
          gap: 1,
          overflowWrap: 'anywhere',
        }}
      >
        {lines.map((line, index) => (
          <li key={index}>{line}</li>
        ))}
      </Box>
    </Panel>
  );
}

function paidOff(realised: Interval | null): string {
  if (realised && realised.low > 0) return 'Yes';
  return realised && realised.high < 0 ? 'No' : 'Too few to tell';
}

function Breakdown({ by, note, parts, isDoubtful }: ResultBreakdown & { isDoubtful: boolean }) {
  const columns: FigureColumn<ResultBreakdown['parts'][number]>[] = [
    { heading: by, width: '22%', cell: ({ name }) => name },
    { heading: 'Sent to', cell: ({ sent }) => formatCount(sent) },
    { heading: 'Held out', cell: ({ heldOut }) => formatCount(heldOut) },
    { heading: 'Lift per client', cell: ({ lift }) => formatMoney(lift?.value) },
    { heading: 'Promised', cell: ({ promised }) => formatRough(promised) },
    {
      heading: 'Realised',
      cell: ({ realised }) => (realised ? formatEstimate(realised) : NO_VALUE),
    },
    {
      heading: '95% interval',
      width: '20%',
      cell: ({ realised }) => (realised ? formatRange(realised) : NO_VALUE),
    },
    {
      heading: 'Paid off?',
      words: true,
      width: 130,
      cell: ({ realised }) => (isDoubtful ? 'In doubt' : paidOff(realised)),
    },
  ];
  return (
    <Panel title={`By ${by.toLowerCase()}`}>
      <FigureTable label={`Results by ${by.toLowerCase()}`} rows={parts} columns={columns} />
      {note && (
        <Typography variant="body2" sx={{ color: 'text.secondary', mt: 1 }}>
          {note}
        </Typography>
      )}
    </Panel>
  );
}
