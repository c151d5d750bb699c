import { exactProfit } from '../benchmark/reference';
import type { ReferenceResult } from '../formats/reference-csv';
import { writeWorkbook, type Column, type Row, type Sheet } from '../formats/xlsx/write';
import type { Watch } from '../model/watch';
import { MATRIX_LEGEND, matrixColumns, matrixRows } from './matrix';
import { OFFER_COLUMNS, offerRows } from './offers';
import { PRODUCT_FIELDS, productLines } from './products';
import type { SolvedRun } from './run';
import { MEASURES, summarise, verdictOf, type Measure, type RunSummary } from './summary';
import { fitColumns, longSheet, tableSheet, withoutEmptyFields } from './table';

/** Writes the Summary, Products, Matrix and Offers sheets. Without a plan, only the first has rows. */
export async function exportRunWorkbook(
  path: string,
  run: SolvedRun,
  { reference = [], ...watch }: Watch & { readonly reference?: readonly ReferenceResult[] } = {},
): Promise<void> {
  const { instance } = run;
  const { plan } = run.result;
  const summary = summarise(run);
  const { totals } = summary;
  const lines = totals ? productLines(run, totals) : [];
  const sheets = [
    summarySheet(summary, reference),
    tableSheet('Products', withoutEmptyFields(PRODUCT_FIELDS, lines), lines),
    longSheet('Matrix', matrixColumns(instance), () => (plan ? matrixRows(instance, plan) : [])),
    longSheet('Offers', OFFER_COLUMNS, () => (plan ? offerRows(instance, plan) : [])),
  ];
  const expectedRows = instance.clients + (totals?.offers ?? 0);
  await writeWorkbook(path, sheets, { ...watch, expectedRows });
}

function summarySheet(summary: RunSummary, reference: readonly ReferenceResult[]): Sheet {
  const notes: Record<string, string | undefined> = {
    Instance: summary.instancePath,
    Status: verdictOf(summary),
    Offers: MATRIX_LEGEND,
  };
  const published: Measure = {
    header: 'Reference profit',
    format: 'money',
    meaning: 'The exact result in the reference file.',
    cell: (run) => exactProfit(reference, run),
  };
  const rows = [...MEASURES, published].flatMap(({ header, format, meaning, cell }): Row[] => {
    const value = cell(summary);
    const note = notes[header] ?? meaning ?? null;
    if (typeof value === 'number' && format) return [[header, { value, format }, note]];
    return value === null ? [] : [[header, value, note]];
  });
  const columns: Column[] = [
    { header: 'Figure', format: 'bold' },
    { header: 'Value', format: 'word' },
    { header: 'What it means', format: 'note' },
  ];
  return { name: 'Summary', columns: fitColumns(columns, rows), rows };
}
