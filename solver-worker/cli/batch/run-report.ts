// What `solve` and `bench` print about each run.
import { exactProfit, type RunHeading, type RunRecord } from '../../benchmark/run-record';
import { shortfall } from '../../benchmark/statistics';
import { gapInMoney, type FailedRun } from '../../exports/run';
import type { ReferenceResult } from '../../formats/reference-csv';
import { UserError } from '../../model/errors';
import { shownObjective } from '../../model/objective';
import { reportFailure } from '../failure';
import { showMoney, showPercent, showSeconds } from '../terminal/figures';
import { printLine } from '../terminal/output';
import { TextTable, type TextField } from '../terminal/text-table';
import type { Source } from './sources';

export interface ReportLayout<Run> {
  readonly json: boolean;
  readonly sources: readonly Source[];
  readonly methods: readonly string[];
  readonly reference: readonly ReferenceResult[];
  /** What a command shows beyond the usual, in the table and in JSON. */
  readonly extra?: { readonly fields: TextField<Run>[]; readonly json: (run: Run) => object };
}

const MONEY_WIDTH = '99,999,999.99'.length;
const STOP_NOTES = { 'time-limit': 'time limit', user: 'stopped' };

export class RunReport<Run extends RunRecord> {
  private table?: TextTable<Run>;
  private showsObjective = false;
  private readonly counts = new Map<string, number>();
  private lastError = '';

  constructor(private readonly layout: ReportLayout<Run>) {}

  /** `details` are further fields for its line of JSON. */
  add(run: Run, details?: object): void {
    const { status, profit, objective, bound, gap, seconds } = run.result;
    this.count(status);
    if (this.layout.json) {
      const { instancePath: instance, method, notes = [], rules = [] } = run;
      const line = { instance, method, status, profit, objective, bound, gap, seconds };
      const extra = this.layout.extra?.json(run);
      return printLine(JSON.stringify({ ...line, ...extra, notes, rules, ...details }));
    }
    // The first run with a goal of its own adds a column, which needs a new heading.
    if (!this.table || (run.goal && !this.showsObjective)) {
      if (this.table) printLine();
      this.showsObjective = run.goal !== undefined;
      this.table = new TextTable(fieldsOf(this.layout, this.showsObjective));
      printLine(this.table.heading());
    }
    printLine(this.table.row(run));
  }

  addFailure({ instancePath, method, error, place }: FailedRun): void {
    this.count('failed');
    // A file that cannot be read fails every method alike.
    const message = place?.startsWith(instancePath)
      ? error
      : `${instancePath} (${method}): ${error}`;
    if (message !== this.lastError) reportFailure(new UserError(message));
    this.lastError = message;
  }

  /** Closes the report. Under `--json` this goes to stderr, since stdout is for runs alone. */
  finish(notes: readonly string[]): void {
    const { sources, methods, json } = this.layout;
    const planned = sources.length * methods.length;
    const left = [...this.counts.values()].reduce((rest, count) => rest - count, planned);
    const parts = [...this.counts].map(([status, count]) => `${count} ${status}`);
    if (left > 0) parts.push(`${left} not run`);
    const lines = [...(planned > 1 ? [`${planned} runs: ${parts.join(', ')}.`] : []), ...notes];
    if (lines.length === 0) return;
    const text = lines.join('\n').trim();
    if (json) console.error(text);
    else printLine(`\n${text}`);
  }

  private count(status: string): void {
    this.counts.set(status, (this.counts.get(status) ?? 0) + 1);
  }
}

function fieldsOf<Run extends RunRecord>(
  layout: ReportLayout<Run>,
  showsObjective: boolean,
): TextField<Run>[] {
  const { sources, methods, reference, extra } = layout;
  const widest = (texts: readonly string[]) => Math.max(...texts.map(({ length }) => length));
  const nameWidth = widest(sources.map(({ instanceName }) => instanceName));
  const exact = (run: RunHeading) => exactProfit(reference, run);
  const referenceFields: TextField<Run>[] = [
    { header: 'Reference', width: MONEY_WIDTH, text: (run) => showMoney(exact(run)) },
    {
      header: 'Short by',
      width: '-10.0000%'.length,
      text: (run) => showPercent(shortfall(run.result.objective, exact(run))),
    },
  ];
  const objective: TextField<Run> = {
    header: 'Objective',
    width: MONEY_WIDTH,
    text: (run) => showMoney(shownObjective(run.goal, run.result.objective)),
  };
  return [
    { header: 'Instance', words: true, width: nameWidth, text: (run) => run.instanceName },
    { header: 'Method', words: true, width: widest(methods), text: (run) => run.method },
    { header: 'Status', words: true, width: 'infeasible'.length, text: (run) => run.result.status },
    { header: 'Profit', width: MONEY_WIDTH, text: (run) => showMoney(run.result.profit) },
    ...(showsObjective ? [objective] : []),
    {
      header: 'Best possible',
      width: MONEY_WIDTH,
      text: (run) => showMoney(shownObjective(run.goal, run.result.bound)),
    },
    { header: 'Gap', width: '100.0000%'.length, text: (run) => showPercent(run.result.gap) },
    ...(reference.length > 0 ? referenceFields : []),
    { header: 'Seconds', text: (run) => showSeconds(run.result.seconds) },
    ...(extra?.fields ?? []),
    {
      header: '',
      words: true,
      text: ({ result, goal }) =>
        [result.stoppedBy && `(${STOP_NOTES[result.stoppedBy]})`, gapInMoney(result, goal)]
          .filter(Boolean)
          .join(' '),
    },
  ];
}
