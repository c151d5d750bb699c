// A campaign's one current plan, with its what-ifs and earlier plans folded under it.
import { Box, Button, List, ListItem, ListItemButton, Stack, Typography } from '@mui/material';
import { useState } from 'react';
import type { RunSummary } from '../../solver-worker/workspace/storage/run';
import { describeOrder, standingOf, StatusBadge } from '../runs/run-status';
import { stalenessWords } from '../runs/staleness';
import { SendDialog } from '../sending/send-dialog';
import { Difference } from '../shared/difference';
import { Folded } from '../shared/folded';
import { countOf, formatAmount, formatDate, formatDateTime } from '../shared/format';
import { navigate } from '../shared/navigation';
import { Panel } from '../shared/page';
import type { ListedCampaign } from './instance-name';

const MOST_LISTED = 50;

const show = (runId: string) => navigate({ page: 'run', runId });

export function CampaignPlan({ campaign }: { campaign: ListedCampaign }) {
  const { plan, whatIfs, earlierPlans, solving } = campaign;
  const progress = solving !== null && (
    <Button size="small" sx={{ my: -0.5 }} onClick={() => show(solving)}>
      Solving: see how far it is
    </Button>
  );
  return (
    <>
      <Panel title={plan?.sent ? 'Sent plan' : 'Current plan'} actions={progress}>
        {plan ? (
          <CurrentPlan plan={plan} sent={campaign.sent} />
        ) : (
          <Typography sx={{ color: 'text.secondary' }}>
            There is none yet. Solve finds the best plan under the rules and opt-outs below.
          </Typography>
        )}
      </Panel>
      <FoldedRuns noun="what-if" runs={whatIfs} plan={plan} />
      <FoldedRuns noun="earlier plan" runs={earlierPlans} plan={plan} />
    </>
  );
}

function CurrentPlan({ plan, sent }: { plan: RunSummary; sent: ListedCampaign['sent'] }) {
  const [isSending, setSending] = useState(false);
  const canSend = !plan.sent && plan.viewable && plan.profit !== null;
  const note = sent
    ? `${countOf(sent.offers, 'offer')} went to ${countOf(sent.clients, 'client')} on ${formatDate(sent.firstDate)}.`
    : (stalenessWords(plan.changedSince) ?? `Solved ${formatDateTime(plan.finishedAt)}.`);
  return (
    <Stack direction="row" sx={{ alignItems: 'center', gap: 1, mt: -1 }}>
      <Box sx={{ flex: 1, minWidth: 0 }}>
        <Stack direction="row" sx={{ alignItems: 'center', gap: 1.5 }}>
          <Typography sx={{ fontSize: 22, fontWeight: 600, letterSpacing: '-0.02em' }}>
            {plan.profit === null
              ? 'No plan keeps every rule'
              : `${formatAmount(plan.profit)} profit`}
          </Typography>
          <StatusBadge status={standingOf(plan)} />
        </Stack>
        <Typography variant="body2" sx={{ color: 'text.secondary' }}>
          {note}
        </Typography>
      </Box>
      <Button variant="outlined" onClick={() => show(plan.id)}>
        {plan.profit === null ? 'See why' : 'Open the plan'}
      </Button>
      {canSend && (
        <Button
          variant={plan.outOfDate ? 'outlined' : 'contained'}
          onClick={() => setSending(true)}
        >
          Check and send…
        </Button>
      )}
      {isSending && <SendDialog run={plan} onClose={() => setSending(false)} />}
    </Stack>
  );
}

interface FoldedRunsProps {
  readonly noun: string;
  readonly runs: readonly RunSummary[];
  readonly plan: RunSummary | null;
}

function FoldedRuns({ noun, runs, plan }: FoldedRunsProps) {
  if (runs.length === 0) return null;
  return (
    <Folded title={countOf(runs.length, noun)}>
      <List disablePadding sx={{ mx: -1, mb: -1 }}>
        {runs.slice(0, MOST_LISTED).map((run) => (
          <ListItem key={run.id} disablePadding>
            <ListItemButton
              onClick={() => show(run.id)}
              sx={{
                display: 'grid',
                gridTemplateColumns: 'minmax(0, 1fr) 120px 110px 100px 160px',
                gap: 2,
                px: 1,
                py: 0.75,
                borderRadius: 1,
                typography: 'body2',
              }}
            >
              <span>{describeOrder(run)}</span>
              <Box sx={{ textAlign: 'right', fontWeight: 600 }}>{formatAmount(run.profit)}</Box>
              <Box sx={{ textAlign: 'right' }}>
                <Difference from={plan?.profit} to={run.profit} format={formatAmount} judged />
              </Box>
              <div>
                <StatusBadge status={standingOf(run)} />
              </div>
              <Box sx={{ textAlign: 'right', color: 'text.secondary' }}>
                {formatDateTime(run.finishedAt)}
              </Box>
            </ListItemButton>
          </ListItem>
        ))}
      </List>
      {runs.length > MOST_LISTED && (
        <Button sx={{ mt: 1 }} onClick={() => navigate({ page: 'runs', search: runs[0].path })}>
          Show all under Runs
        </Button>
      )}
    </Folded>
  );
}
