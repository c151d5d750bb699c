// A run's headline figures: rows in the workbook of one run, and columns in that of a batch.
import { clashLines } from '../analysis/clash/clash';
import type { CheckReport } from '../model/checker';
import type { Instance } from '../model/instance';
import { shownObjective } from '../model/objective';
import { tidy } from './offers';
import { figuresOf, headingOf, type RunFigures, type RunHeading } from '../benchmark/run-record';
import { gapInMoney, goalOf, totalsOf, type BatchRun } from './run';
import { EMPTY_CELL, type Field } from './table';

/** It keeps neither the instance nor the plan alive. What a run lacks is absent. */
export interface RunSummary extends RunHeading {
  readonly figures?: RunFigures;
  /** Absent where the objective is plain profit. */
  readonly goal?: string;
  readonly campaign?: Pick<Instance, 'clients' | 'products' | 'hurdle'>;
  readonly totals?: CheckReport;
  readonly notes?: readonly string[];
  /** Why it has no plan. */
  readonly clash?: readonly string[];
  readonly error?: string;
}

export function summarise(run: BatchRun): RunSummary {
  const heading = headingOf(run);
  if ('error' in run) return { ...heading, error: run.error };
  const figures = figuresOf(run.result);
  if (!('instance' in run)) {
    const unnamed = figures.objective === figures.profit ? undefined : 'the goal less penalties';
    return { ...heading, figures, goal: run.goal ?? unnamed, notes: run.notes };
  }
  const { clients, products, hurdle, notes } = run.instance;
  return {
    ...heading,
    figures,
    goal: goalOf(run.instance),
    campaign: { clients, products, hurdle },
    totals: totalsOf(run),
    notes,
    clash: run.clash && clashLines(run.clash),
  };
}

const STOP_NOTES = { 'time-limit': ' The time limit ended the run.', user: ' It was stopped.' };
const PERCENT = new Intl.NumberFormat('en', { style: 'percent', maximumSignificantDigits: 2 });

/** How good the result is, in plain words. */
export function verdictOf({ figures, goal, totals, error }: RunSummary): string {
  if (!figures) return error ?? '';
  const { status, gap, stoppedBy } = figures;
  if (status === 'infeasible') return 'No plan can keep all the rules.';
  const stopNote = stoppedBy ? STOP_NOTES[stoppedBy] : '';
  if (gap === null) return `The plan keeps every rule, but a better one may exist.${stopNote}`;
  const room = gapInMoney(figures, goal);
  if (room) return `Proven within ${PERCENT.format(gap)} of the best possible: ${room}.${stopNote}`;
  const proof = `Proven: no plan ${goal ? 'does better' : 'earns more'}`;
  return totals?.offers === 0 ? `${proof} than making no offers.` : `${proof}.`;
}

export interface Measure extends Field<RunSummary> {
  readonly meaning?: string;
}

function total(read: (totals: CheckReport) => number) {
  return ({ totals }: RunSummary) => (totals ? tidy(read(totals)) : null);
}

export const HEADING_FIELDS: readonly Field<RunHeading>[] = [
  { header: 'Instance', format: 'text', width: 30, cell: (run) => run.instanceName },
  { header: 'Scenario', format: 'text', cell: (run) => run.scenarioName },
  { header: 'Method', width: 16, cell: (run) => run.method },
];

export const MEASURES: readonly Measure[] = [
  ...HEADING_FIELDS,
  { header: 'Status', cell: (run) => run.figures?.status ?? 'failed' },
  {
    header: 'Profit',
    format: 'money',
    meaning: 'Revenue less offer costs and fixed costs.',
    cell: (run) => run.figures?.profit ?? null,
  },
  {
    header: 'Best possible profit',
    format: 'money',
    meaning: 'No plan can earn more than this.',
    cell: (run) => (run.goal ? null : (run.figures?.bound ?? null)),
  },
  {
    header: 'Goal',
    meaning: 'What the plan makes the most, or the least, of.',
    cell: (run) => run.goal ?? null,
  },
  {
    header: 'Penalties',
    format: 'money',
    meaning: 'What missing soft rules takes from the goal.',
    cell: ({ totals }) => tidy(totals?.rules.reduce((sum, it) => sum + it.penalty, 0) ?? 0) || null,
  },
  {
    header: 'Objective',
    format: 'money',
    meaning: 'What the plan achieves of the goal. The gap refers to this.',
    cell: (run) => (run.goal ? shownObjective(run.goal, run.figures?.objective ?? null) : null),
  },
  {
    header: 'Best possible objective',
    format: 'money',
    meaning: 'No plan can do better than this.',
    cell: (run) => (run.goal ? shownObjective(run.goal, run.figures?.bound ?? null) : null),
  },
  {
    header: 'Gap',
    format: 'finePercent',
    meaning: 'The most by which this plan can fall short of the best one.',
    cell: (run) => run.figures?.gap ?? null,
  },
  {
    header: 'Revenue',
    format: 'money',
    meaning: 'The expected returns of all offers.',
    cell: total((totals) => totals.revenue),
  },
  {
    header: 'Offer costs',
    format: 'money',
    meaning: 'What making the offers costs. Budgets limit these.',
    cell: total((totals) => totals.offerCost),
  },
  {
    header: 'Fixed costs',
    format: 'money',
    meaning: 'Paid once for each open product.',
    cell: total((totals) => totals.fixedCost),
  },
  {
    header: 'Return on cost',
    format: 'percent',
    meaning: 'Profit as a share of all costs.',
    cell: total(({ profit, offerCost, fixedCost }) => profit / (offerCost + fixedCost)),
  },
  {
    header: 'Hurdle rate',
    format: 'percent',
    meaning: 'The least return on cost that a plan must make.',
    cell: ({ campaign }) => (campaign ? (campaign.hurdle ?? EMPTY_CELL) : null),
  },
  { header: 'Offers', format: 'count', cell: total((totals) => totals.offers) },
  {
    header: 'Clients reached',
    format: 'count',
    meaning: 'Those who get at least one offer.',
    cell: total((totals) => totals.clientsReached),
  },
  { header: 'Clients', format: 'count', cell: (run) => run.campaign?.clients ?? null },
  {
    header: 'Products open',
    format: 'count',
    meaning: 'Those that the plan offers, and pays the fixed cost of.',
    cell: total((totals) => totals.products.filter(({ open }) => open).length),
  },
  { header: 'Products', format: 'count', cell: (run) => run.campaign?.products ?? null },
  {
    header: 'Seconds',
    format: 'seconds',
    meaning: 'The time spent solving.',
    cell: (run) => run.figures?.seconds ?? null,
  },
];
