import type { ReferenceResult } from '../formats/reference-csv';
import { writeWorkbook, type Row, type Sheet } from '../formats/xlsx/write';
import { checkpoint, type Watch } from '../model/watch';
import { comparisonSheets } from './comparison';
import { OFFER_COLUMNS, offerRows } from './offers';
import { PRODUCT_FIELDS, productLines, type ProductLine } from './products';
import { headingOf, type BatchRun, type RunHeading } from './run';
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

type BatchProductLine = RunHeading & ProductLine;

/**
 * Writes the Summary, Comparison and Families sheets, and the Products and Offers of the runs
 * that come with their instance and plan. Of a method's runs on one instance, the last is compared.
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
  const products: BatchProductLine[] = [];

  async function* offersOfEachRun(): AsyncGenerator<Iterable<Row>> {
    for await (const run of runs) {
      checkpoint(watch, Math.min(summaries.length / expectedRuns, 1));
      const summary = summarise(run);
      summaries.push(summary);
      if (!('instance' in run) || !run.result.plan || !summary.totals) continue;
      products.push(
        ...productLines(run, summary.totals).map((line) => ({ ...headingOf(run), ...line })),
      );
      yield headedRows(rowOf(heading, run), offerRows(run.instance, run.result.plan));
    }
  }

  // The offers go first: writing them gathers all that the other sheets show.
  function* sheets(): Generator<Sheet> {
    const columns = [...heading, ...OFFER_COLUMNS];
    yield { name: 'Offers', columns, rows: offersOfEachRun(), lastTab: true, ...TABLE_VIEW };
    yield tableSheet('Summary', withoutEmptyFields(SUMMARY_FIELDS, summaries), summaries);
    yield* comparisonSheets(summaries, reference);
    const fields: Field<BatchProductLine>[] = [...HEADING_FIELDS, ...PRODUCT_FIELDS];
    if (products.length === 0) return;
    yield tableSheet('Products', withoutEmptyFields(fields, products), products);
  }

  await writeWorkbook(path, sheets(), { stopRequested: watch?.stopRequested });
  watch?.onProgress?.(1);
}

const SUMMARY_FIELDS: Field<RunSummary>[] = [
  ...MEASURES,
  { header: 'In words', format: 'note', cell: verdictOf },
  { header: 'File', format: 'text', cell: (run) => run.instancePath },
];

function* headedRows(heading: Row, rows: Iterable<Row>): Generator<Row> {
  for (const row of rows) yield [...heading, ...row];
}
