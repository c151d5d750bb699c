import CheckRounded from '@mui/icons-material/CheckRounded';
import { Alert, Button, CircularProgress, Stack } from '@mui/material';
import { useState } from 'react';
import type { RunRef } from '../../solver-worker/workspace/storage/project';
import { api, type Answer } from '../api/client';
import { useAction } from '../api/queries';
import { navigate, useProject } from '../shared/navigation';
import { CheckField, NumberField, parsePercent } from '../shared/fields';
import { countOf, formatForEditing, parseNumber } from '../shared/format';
import { notify } from '../shared/notify';
import { ToolDialog } from '../tools/tool-dialog';
import { useWork } from '../tools/use-work';
import { isDate, StartDateField } from './start-date-field';

type Proposal = Answer<typeof api.history.proposal>;

/** Adds a run's plan to the project's history. Once it is there, the button leads to it. */
export function MarkSentButton({ run }: { run: Answer<typeof api.runs.get> }) {
  const ref = { projectId: useProject().id, runId: run.id };
  const [proposal, setProposal] = useState<Proposal | null>(null);
  const ask = useAction(() => api.history.proposal(ref).then(setProposal));
  if (run.status === 'infeasible') return null;
  return (
    <>
      <Button
        variant="outlined"
        color={run.sent ? 'success' : 'primary'}
        startIcon={
          run.sent ? <CheckRounded /> : ask.busy && <CircularProgress size={12} aria-hidden />
        }
        onClick={() => (run.sent ? navigate({ page: 'history' }) : ask.busy || ask.run())}
      >
        {run.sent ? 'Sent' : 'Mark as sent…'}
      </Button>
      {proposal && (
        <MarkSentDialog run={ref} proposal={proposal} onClose={() => setProposal(null)} />
      )}
    </>
  );
}

function useControlGroup(exported: Proposal['controlGroup']) {
  const [held, setHeld] = useState(exported !== null);
  const [share, setShare] = useState(formatForEditing((exported?.share ?? 0.1) * 100));
  const [seed, setSeed] = useState(formatForEditing(exported?.seed ?? 1));
  const group = { share: parsePercent(share), seed: parseNumber(seed) ?? NaN };
  const badShare = !(group.share > 0 && group.share < 1);
  const badSeed = !Number.isSafeInteger(group.seed);
  return {
    held: { value: held, onChange: setHeld },
    share: { value: share, onChange: setShare, invalid: badShare },
    seed: { value: seed, onChange: setSeed, invalid: badSeed },
    group: held ? group : null,
    invalid: held && (badShare || badSeed),
  };
}

interface MarkSentDialogProps {
  readonly run: RunRef;
  readonly proposal: Proposal;
  readonly onClose: () => void;
}

function MarkSentDialog({ run, proposal, onClose }: MarkSentDialogProps) {
  const { dating, offers, clients, hasClientIds } = proposal;
  const [startDate, setStartDate] = useState(proposal.startDate);
  const control = useControlGroup(proposal.controlGroup);
  const work = useWork(onClose);
  const isComplete = isDate(startDate) && !control.invalid;
  const mark = async () => {
    const sent = await api.history.markSent({ ...run, startDate, controlGroup: control.group });
    const what = `${countOf(sent.offers, 'offer')} to ${countOf(sent.clients, 'client')}`;
    notify.success(`Added ${what} to the history.`, {
      label: 'Undo',
      run: () =>
        void api.history
          .unmark(run)
          .then(() => notify.success('Took the plan out of the history.'), notify.failure),
    });
    return true;
  };
  return (
    <ToolDialog
      title="Mark this plan as sent"
      intro={`Its ${countOf(offers, 'offer')} to ${countOf(clients, 'client')}${control.group ? ', less the control group,' : ''} join this project’s history. From now on, every solve counts them in rules such as “at most 2 offers within 30 days”.`}
      work={work}
      onClose={onClose}
      onSubmit={() => isComplete && work.start(mark)}
      actions={
        <Button autoFocus type="submit" variant="contained" disabled={!isComplete || work.busy}>
          Mark as sent
        </Button>
      }
    >
      {proposal.sameDataWasSent && (
        <Alert severity="warning">
          Another plan on the same scores is already marked as sent. If this one replaces it, take
          that one out under History.
        </Alert>
      )}
      {!hasClientIds && (
        <Alert severity="info">
          These clients are numbered from 1. Later campaigns must give them the same numbers.
        </Alert>
      )}
      <StartDateField dating={dating} sent value={startDate} onChange={setStartDate} />
      <CheckField
        label="A control group was held out"
        hint={
          proposal.controlGroup
            ? 'As in the lists that you exported. Its clients got nothing, and stay out of the history.'
            : 'None of the lists that you exported from this plan has one.'
        }
        {...control.held}
      />
      {control.group && (
        <Stack direction="row" sx={{ gap: 2, ml: 4 }}>
          <NumberField label="Share of clients" unit="%" {...control.share} />
          <NumberField label="Seed" {...control.seed} />
        </Stack>
      )}
    </ToolDialog>
  );
}
