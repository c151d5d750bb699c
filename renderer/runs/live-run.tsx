import { Stack, Typography } from '@mui/material';
import { shownObjective } from '../../solver-worker/model/objective';
import { formatAmount, formatDuration, formatGap, formatMoney } from '../shared/format';
import { canProve, methodLabel } from '../shared/glossary';
import { Figure, Figures, Panel } from '../shared/page';
import { ProgressBar } from '../shared/task-list';
import { Term } from '../shared/term';
import type { Run } from '../../solver-worker/workspace/storage/run';
import { objectiveLabels, ProgressChart } from './progress-chart';
import type { RunningRun } from './use-progress';

/** The history, carried on to this moment. */
export function historyUntilNow({ history, seconds }: RunningRun): Run['history'] {
  const last = history.at(-1);
  return last && seconds !== null ? [...history, { ...last, seconds }] : [];
}

/** What the run is doing, for how long, and how long it may still take. */
export function RunActivity({ run }: { run: RunningRun }) {
  const {
    seconds,
    readFraction,
    stopping,
    options: { timeLimit },
  } = run;
  let text = 'Reading the file…';
  let fraction = readFraction || null;
  if (seconds !== null) {
    const left =
      timeLimit && `, at most ${formatDuration(Math.ceil(Math.max(0, timeLimit - seconds)))} left`;
    text = `Solving for ${formatDuration(Math.floor(seconds))}${left ?? ''}`;
    fraction = timeLimit && seconds / timeLimit;
  }
  return (
    <Stack sx={{ gap: 0.5 }}>
      <Typography variant="body2" noWrap sx={{ color: 'text.secondary' }}>
        {stopping ? 'Stopping…' : text}
      </Typography>
      <ProgressBar key={seconds === null ? 'reading' : 'solving'} label="Run" fraction={fraction} />
    </Stack>
  );
}

export function RunFigures(
  run: Pick<Run, 'method' | 'profit' | 'objective' | 'bound' | 'gap' | 'goal'>,
) {
  const { method, profit, objective, bound, gap, goal } = run;
  const note = !canProve(method) && `${methodLabel(method)} gives no proof`;
  const labels = objectiveLabels([run], goal);
  const format = labels.isProfit ? formatAmount : formatMoney;
  const room = bound === null || objective === null ? null : Math.max(0, bound - objective);
  return (
    <Figures>
      <Figure label={<Term name="profit" />} value={formatAmount(profit)} />
      {!labels.isProfit && (
        <Figure
          label={<Term name="goal">{labels.objective}</Term>}
          value={format(shownObjective(goal, objective))}
        />
      )}
      <Figure
        label={labels.isProfit ? <Term name="bound" /> : labels.bound}
        value={format(shownObjective(goal, bound))}
        note={note}
      />
      <Figure
        label={<Term name="gap" />}
        value={format(room)}
        note={room !== null && `${formatGap(gap)}: the most that a better plan could gain`}
      />
    </Figures>
  );
}

export function LiveRun({ run }: { run: RunningRun }) {
  return (
    <>
      <RunFigures method={run.method} {...run.best} />
      {Boolean(run.best.profit) && (
        <Typography sx={{ color: 'text.secondary' }}>
          This plan already keeps every rule. Take it now, or wait while Offerplan looks for a
          better one.
        </Typography>
      )}
      <Panel title="Progress">
        <Stack sx={{ gap: 2 }}>
          <RunActivity run={run} />
          <ProgressChart history={historyUntilNow(run)} goal={run.best.goal} height={300} />
        </Stack>
      </Panel>
    </>
  );
}
