import { Box, Button, Typography } from '@mui/material';
import { api } from '../api/client';
import { useApi } from '../api/queries';
import { Difference } from '../shared/difference';
import { FigureTable, type FigureColumn } from '../shared/figure-table';
import { formatAmount, formatCount } from '../shared/format';
import { navigate, useProject } from '../shared/navigation';
import { Panel } from '../shared/page';

const LINES = [
  ['Profit', 'profit', formatAmount],
  ['Spend', 'spend', formatAmount],
  ['Offers', 'offers', formatCount],
  ['Clients', 'clients', formatCount],
] as const;

/** A plan beside the last one that was sent, and why they differ. Nothing in the first month. */
export function AgainstLastMonth({ runId }: { runId: string }) {
  const ref = { projectId: useProject().id, runId };
  const { data: comparison } = useApi(api.campaigns.compare, ref);
  const split = useApi(api.campaigns.explainChange, ref, { enabled: false });
  if (!comparison) return null;
  const { last, now, reasons } = comparison;
  const columns: FigureColumn<(typeof LINES)[number]>[] = [
    { heading: 'As planned', cell: ([label]) => label },
    ...[last, now].map((side) => ({
      heading: side.name,
      cell: ([, figure, format]: (typeof LINES)[number]) => format(side[figure]),
    })),
    {
      heading: 'Change',
      cell: ([, figure, format]) => (
        <Difference
          from={last[figure]}
          to={now[figure]}
          format={format}
          judged={figure === 'profit'}
        />
      ),
    },
  ];
  const steps: readonly { sentence: string; amount?: number }[] = split.data?.steps ?? reasons;
  const actions = (
    <>
      {!split.data && reasons.length > 1 && (
        <Button
          size="small"
          sx={{ my: -0.5 }}
          loading={split.isFetching}
          onClick={() => void split.refetch()}
        >
          How much does each explain?
        </Button>
      )}
      <Button
        size="small"
        sx={{ my: -0.5 }}
        onClick={() => navigate({ page: 'compare', runIds: [last.runId, runId] })}
      >
        Compare in detail
      </Button>
    </>
  );
  return (
    <Panel title="Against the last sent plan" actions={actions} sx={{ pb: 1 }}>
      <Box
        sx={{
          display: 'grid',
          gridTemplateColumns: '1fr 1fr',
          gap: 3,
          mt: -1,
          '&& :is(td, th)': { py: 0.5, position: 'static' },
        }}
      >
        <FigureTable label="Against the last sent plan" rows={LINES} columns={columns} />
        <div>
          <Typography
            variant="caption"
            component="h3"
            sx={{ py: 0.5, color: 'text.secondary', fontWeight: 500 }}
          >
            Why they differ
          </Typography>
          <Box
            component="ul"
            aria-label="Why they differ"
            sx={{ m: 0, pl: 2.5, typography: 'body2', li: { py: 0.25 } }}
          >
            {steps.map(({ sentence, amount }) => (
              <li key={sentence}>
                {sentence}{' '}
                <b>
                  <Difference from={0} to={amount} format={formatAmount} judged />
                </b>
              </li>
            ))}
            {steps.length === 0 && <li>The scores, rules, opt-outs and history are the same.</li>}
          </Box>
          {split.error && (
            <Typography variant="body2" color="error">
              {split.error.message}
            </Typography>
          )}
        </div>
      </Box>
    </Panel>
  );
}
