import RuleRounded from '@mui/icons-material/RuleRounded';
import { Box, Button, Stack } from '@mui/material';
import { useState } from 'react';
import type { PlanExplanation } from '../../solver-worker/analysis/explain-plan';
import type { RuleFigures } from '../../solver-worker/analysis/rule-figures';
import { hasLimit, withoutRule } from '../../solver-worker/model/scenario-edits';
import { navigate } from '../shared/navigation';
import { useScenarioRuns, type ScenarioRuns } from '../scenarios/use-scenario-runs';
import { Badge, type Tone } from '../shared/badge';
import { FigureTable, type FigureColumn } from '../shared/figure-table';
import { countOf, formatCount, formatMoney, NO_VALUE } from '../shared/format';
import { Panel } from '../shared/page';
import { EmptyState } from '../shared/states';
import { Term } from '../shared/term';
import { whyNoGains } from './binding-limits';
import { Captioned, Footnote } from './captioned';
import { Meter } from './meter';
import { RuleGroups } from './rule-groups';
import {
  againstLimit,
  asShown,
  countOfGroups,
  easedByStep,
  formatFigure,
  formatWorth,
  gainWords,
  groupName,
  nameOf,
  sentenceOf,
  stepWords,
} from './rule-words';
import type { FinishedRun } from './run-ref';
import { TrialButton } from './trial-button';

/** In the order shown. */
const STATES: Record<RuleFigures['state'], { label: string; tone: Tone }> = {
  missed: { label: 'Missed', tone: 'warning' },
  binding: { label: 'At its limit', tone: 'info' },
  slack: { label: 'Has room', tone: 'neutral' },
  kept: { label: 'Kept', tone: 'neutral' },
  reported: { label: 'Only reported', tone: 'neutral' },
};
const FIRST_SHOWN = 50;

const rank = ({ state }: RuleFigures) => Object.keys(STATES).indexOf(state);
const hasGroups = ({ rule }: RuleFigures) => rule.kind === 'limit' && Boolean(rule.per?.length);

/** A solve gives the exact figure for these. The products' own limits are eased one by one. */
const mayBeTried = ({ rule, state }: RuleFigures) =>
  state === 'binding' &&
  rule.kind === 'limit' &&
  rule.builtIn !== 'budget' &&
  rule.builtIn !== 'minimum';

export function RulesTab({ run, plan }: { run: FinishedRun; plan: PlanExplanation }) {
  const [showAll, setShowAll] = useState(false);
  const [opened, setOpened] = useState<RuleFigures | null>(null);
  const trials = useScenarioRuns(run.path, run);
  if (plan.standings.length === 0) {
    return (
      <EmptyState icon={<RuleRounded />} title="This campaign has no rules">
        Every offer that gains is made. Add a budget or a contact policy with “What if…”.
      </EmptyState>
    );
  }
  const sweep = ({ name }: RuleFigures) => navigate({ page: 'sweep', runId: run.id, rule: name });
  const action = (label: string, { rule }: RuleFigures, onClick: () => void) => (
    <Button
      size="small"
      aria-label={`${label}: ${nameOf(rule)}`}
      onClick={onClick}
      sx={{ minWidth: 0 }}
    >
      {label}
    </Button>
  );
  const columns: FigureColumn<RuleFigures>[] = [
    {
      heading: 'Rule',
      cell: ({ rule }) => <Captioned caption={sentenceOf(rule)}>{nameOf(rule)}</Captioned>,
    },
    {
      heading: 'Use against the limit',
      words: true,
      width: 230,
      cell: (standing) => <Use standing={asShown(standing.rule, standing, plan)} />,
    },
    {
      heading: 'State',
      words: true,
      width: 140,
      cell: (standing) => <State standing={standing} />,
    },
    {
      heading: <Term name="price" />,
      width: 250,
      cell: (standing) =>
        standing.state === 'kept' ? (
          <WorthOfLifting {...{ run, standing, trials, plan }} />
        ) : (
          <>
            {(standing.worth !== null || !mayBeTried(standing)) && (
              <Worth standing={standing} plan={plan} />
            )}
            {mayBeTried(standing) && <WorthByTrial {...{ run, standing, trials, plan }} />}
          </>
        ),
    },
    {
      heading: 'Look closer',
      width: 130,
      cell: (standing) => (
        <Stack direction="row" sx={{ justifyContent: 'end', mr: -0.5 }}>
          {hasGroups(standing) && action('Groups', standing, () => setOpened(standing))}
          {hasLimit(standing.rule) && action('Sweep', standing, () => sweep(standing))}
        </Stack>
      ),
    },
  ];
  const rows = [...plan.standings].sort((a, b) => rank(a) - rank(b));
  return (
    <Panel sx={{ py: 1 }}>
      <FigureTable
        label="Rules"
        rows={showAll ? rows : rows.slice(0, FIRST_SHOWN)}
        columns={columns}
      />
      {!showAll && rows.length > FIRST_SHOWN && (
        <Button onClick={() => setShowAll(true)}>Show all {countOf(rows.length, 'rule')}</Button>
      )}
      <Box sx={{ mx: 1.5, mb: 0.5 }}>
        <Footnote>
          {!run.sensitivities
            ? whyNoGains(run)
            : rows.some(mayBeTried) &&
              'The estimates hold for a small change, and may be too high for a larger one. “Work it out” solves again with the limit eased.'}
        </Footnote>
      </Box>
      {opened && (
        <RuleGroups
          run={run}
          standing={opened}
          position={plan.standings.indexOf(opened)}
          onClose={() => setOpened(null)}
        />
      )}
    </Panel>
  );
}

function Use({ standing }: { standing: RuleFigures }) {
  const { rule, state, use, limit, group } = standing;
  if (state === 'kept')
    return rule.kind === 'pair' ? `${formatCount(use)} of the two open` : 'For every client';
  const which = state === 'reported' ? 'Largest' : 'Tightest';
  return (
    <Captioned caption={group !== null && `${which}: ${groupName(rule, group)}`}>
      <b>{formatFigure(rule, use)}</b>
      {limit !== null && ` ${againstLimit(rule, standing)}`}
      {use !== null && limit !== null && limit > 0 && (
        <Box sx={{ my: 0.25 }}>
          <Meter share={use / limit} tone={state === 'missed' ? 'warning' : 'primary'} />
        </Box>
      )}
    </Captioned>
  );
}

function State({ standing }: { standing: RuleFigures }) {
  const { state, shortfall, penalty, groupsAtLimit, groupsMissed } = standing;
  const count = state === 'missed' ? groupsMissed : state === 'binding' ? groupsAtLimit : 0;
  const notes = [
    state === 'missed' && !hasGroups(standing) && `by ${formatMoney(shortfall)}`,
    hasGroups(standing) && count > 0 && `for ${countOfGroups(standing.rule, count)}`,
    penalty > 0 && `penalty ${formatMoney(penalty)}`,
  ];
  return (
    <Captioned caption={notes.filter(Boolean).join(', ')}>
      <Badge tone={STATES[state].tone}>{STATES[state].label}</Badge>
    </Captioned>
  );
}

interface WorthByTrialProps {
  readonly run: FinishedRun;
  readonly standing: RuleFigures;
  readonly trials: ScenarioRuns;
  readonly plan: PlanExplanation;
}

function WorthByTrial({ run, standing, trials, plan }: WorthByTrialProps) {
  const { subject, caption, scenario, isOneStep } = easedByStep(run.scenario, standing);
  return (
    <Captioned caption={!(isOneStep && standing.worth) && caption}>
      <TrialButton
        {...{ run, subject, trials, scenario }}
        describe={(gain) => trialWords(gain, plan)}
      />
    </Captioned>
  );
}

/** A conflict, an only-with or a pair has no limit to ease. */
function WorthOfLifting({ run, standing: { rule, name }, trials, plan }: WorthByTrialProps) {
  const subject = `${name} switched off`;
  const title = run.scenario ? `${run.scenario.name}, ${subject}` : subject;
  return (
    <Captioned caption="without this rule">
      <TrialButton
        {...{ run, subject, trials }}
        scenario={withoutRule(run.scenario, title, rule)}
        describe={(gain) => trialWords(gain, plan)}
      />
    </Captioned>
  );
}

const trialWords = (gain: number, plan: PlanExplanation) =>
  gain > 0 ? gainWords(formatMoney(gain), plan) : 'No gain found';

function Worth({ standing, plan }: { standing: RuleFigures; plan: PlanExplanation }) {
  const { worth } = standing;
  if (!worth) return worth === null ? NO_VALUE : 'Nothing';
  return (
    <Captioned caption={stepWords(standing)}>
      <b>{gainWords(formatWorth(worth), plan)}</b>
    </Captioned>
  );
}
