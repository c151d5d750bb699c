import type { ReferenceResult } from '../formats/reference-csv';
import { writeWorkbook, type Row, type Sheet } from '../formats/xlsx/write';
import { checkpoint, type Watch } from '../model/watch';
import { comparisonSheets } from './comparison';
import { OFFER_COLUMNS, offerRows } from './offers';
import { PRODUCT_FIELDS, productLines, type ProductLine } from './products';
import { headingOf, type BatchRun, type RunHeading } from './run';
import { HEADING_FIELDS, MEASURES, summarise, verdictOf, type RunSummary } from './summary';
import { TABLE_VIEW, tableSheet, withoutEmptyFields, type Field } from './table';

export interface Batch {
  /** Each is taken only once the one before is written, so they need not all fit in memory. */
  readonly runs: Iterable<BatchRun> | AsyncIterable<BatchRun>;
  /** How many runs will come, for the progress of `runs` that are not an array. */
  readonly expectedRuns?: number;
  readonly reference?: readonly ReferenceResult[];
}

type BatchProductLine = RunHeading & ProductLine;

/**
 * Writes the Summary, Comparison and Families sheets, and the Products and Offers of the runs
 * that come with their instance and plan. Of a method's runs on one instance, the last is compared.
 */
export async function exportBatchWorkbook(
  path: string,
  { runs, reference = [], expectedRuns = Array.isArray(runs) ? runs.length : Infinity }: Batch,
  watch?: Watch,
): Promise<void> {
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
      yield headedRows(run, offerRows(run.instance, run.result.plan));
    }
  }

  // The offers go first: writing them gathers all that the other sheets show.
  function* sheets(): Generator<Sheet> {
    const columns = [...HEADING_FIELDS, ...OFFER_COLUMNS];
    yield { name: 'Offers', columns, rows: offersOfEachRun(), lastTab: true, ...TABLE_VIEW };
    yield tableSheet('Summary', withoutEmptyFields(SUMMARY_FIELDS, summaries), summaries);
    yield* comparisonSheets(summaries, reference);
    const fields: Field<BatchProductLine>[] = [...HEADING_FIELDS, ...PRODUCT_FIELDS];
    yield tableSheet('Products', withoutEmptyFields(fields, products), products);
  }

  await writeWorkbook(path, sheets(), { stopRequested: watch?.stopRequested });
  watch?.onProgress?.(1);
}

const SUMMARY_FIELDS: Field<RunSummary>[] = [
  ...MEASURES,
  { header: 'In words', cell: verdictOf },
  { header: 'File', format: 'text', cell: (run) => run.instancePath },
];

function* headedRows(run: RunHeading, rows: Iterable<Row>): Generator<Row> {
  const heading = HEADING_FIELDS.map(({ cell }) => cell(run));
  for (const row of rows) yield [...heading, ...row];
}
