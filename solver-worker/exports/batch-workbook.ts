import type { ReferenceResult } from '../formats/reference-csv';
import { writeWorkbook, type Row, type Sheet } from '../formats/xlsx/write';
import { checkpoint, type Watch } from '../model/watch';
import { comparisonSheets } from './comparison';
import { OFFER_COLUMNS, offerRows } from './offers';
import { PRODUCT_FIELDS, productLines, type ProductLine } from './products';
import { RULE_FIELDS } from './rules';
import { headingOf, type RunHeading } from '../benchmark/run-record';
import { ruleLines, type BatchRun, type RuleLine } from './run';
import { HEADING_FIELDS, MEASURES, summarise, verdictOf, type RunSummary } from './summary';
import { rowOf, TABLE_VIEW, tableSheet, withoutEmptyFields, type Field } from './table';

export interface Batch {
  /** Each is taken only once the one before is written, so they need not all fit in memory. */
  readonly runs: Iterable<BatchRun> | AsyncIterable<BatchRun>;
  /** How many runs will come, for the progress of `runs` that are not an array. */
  readonly expectedRuns?: number;
  readonly reference?: readonly ReferenceResult[];
  /** False promises that no run has a scenario, so the offers need no column for it. */
  readonly scenarios?: boolean;
}

/**
 * Writes the Summary, Comparison, Families and Notes sheets, and the Products, Rules and Offers of
 * the runs that come with their instance. Of a method's runs on one instance, the last is compared.
 */
export async function exportBatchWorkbook(
  path: string,
  batch: Batch,
  watch?: Watch,
): Promise<void> {
  const { runs, reference = [], scenarios = true } = batch;
  const { expectedRuns = Array.isArray(runs) ? runs.length : Infinity } = batch;
  const heading = HEADING_FIELDS.filter(({ header }) => scenarios || header !== 'Scenario');
  const summaries: RunSummary[] = [];
  const products: (RunHeading & ProductLine)[] = [];
  const rules: (RunHeading & RuleLine)[] = [];

  async function* offersOfEachRun(): AsyncGenerator<Iterable<Row>> {
    for await (const run of runs) {
      checkpoint(watch, Math.min(summaries.length / expectedRuns, 1));
      const summary = summarise(run);
      summaries.push(summary);
      if (!('instance' in run)) continue;
      const { totals } = summary;
      const headed = <Line>(line: Line) => ({ ...headingOf(run), ...line });
      if (run.instance.rules.length > 0) rules.push(...ruleLines({ ...run, totals }).map(headed));
      if (!run.result.plan || !totals) continue;
      for (const line of productLines(run, totals)) products.push(headed(line));
      yield headedRows(rowOf(heading, run), offerRows(run.instance, run.result.plan));
    }
  }

  // The offers go first: writing them gathers all that the other sheets show.
  function* sheets(): Generator<Sheet> {
    const columns = [...heading, ...OFFER_COLUMNS];
    yield { name: 'Offers', columns, rows: offersOfEachRun(), lastTab: true, ...TABLE_VIEW };
    yield tableSheet('Summary', withoutEmptyFields(SUMMARY_FIELDS, summaries), summaries);
    yield* comparisonSheets(summaries, reference);
    yield* headedSheet('Products', PRODUCT_FIELDS, products);
    yield* headedSheet('Rules', RULE_FIELDS, rules);
    const notes = summaries.flatMap((run) =>
      [...(run.clash ?? []), ...(run.notes ?? [])].map((note) => ({ ...headingOf(run), note })),
    );
    yield* headedSheet('Notes', [{ header: 'Note', cell: ({ note }) => note }], notes);
  }

  await writeWorkbook(path, sheets(), { stopRequested: watch?.stopRequested, shortensTexts: true });
  watch?.onProgress?.(1);
}

const SUMMARY_FIELDS: Field<RunSummary>[] = [
  ...MEASURES,
  { header: 'In words', format: 'note', cell: verdictOf },
  { header: 'File', format: 'text', cell: (run) => run.instancePath },
];

/** No sheet without lines. */
function headedSheet<Line extends RunHeading>(
  name: string,
  fields: readonly Field<Line>[],
  lines: readonly Line[],
): Sheet[] {
  const filled = withoutEmptyFields<Line>([...HEADING_FIELDS, ...fields], lines);
  return lines.length > 0 ? [tableSheet(name, filled, lines)] : [];
}

function* headedRows(heading: Row, rows: Iterable<Row>): Generator<Row> {
  for (const row of rows) yield [...heading, ...row];
}
