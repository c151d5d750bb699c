import { exactProfit } from '../benchmark/run-record';
import type { ReferenceResult } from '../formats/reference-csv';
import { writeWorkbook, type Column, type Row, type Sheet } from '../formats/xlsx/write';
import type { Watch } from '../model/watch';
import { hasMatrix, matrixColumns, matrixLegend, matrixRows } from './matrix';
import { offerFields, offerRows } from './offers';
import { PRODUCT_FIELDS, productLines } from './products';
import { rulesSheets } from './rules';
import type { SolvedRun } from './run';
import { MEASURES, summarise, verdictOf, type Measure, type RunSummary } from './summary';
import { fitColumns, longSheet, tableSheet, withoutEmptyFields } from './table';

/** Writes the Summary, Products, rule, Matrix and Offers sheets. The last two need a plan for rows. */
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
  const offerColumns = offerFields(instance, plan);
  const matrix = () => (plan ? matrixRows(instance, plan) : []);
  const sheets = [
    summarySheet(summary, reference, matrixLegend(instance)),
    tableSheet('Products', withoutEmptyFields(PRODUCT_FIELDS, lines), lines),
    ...rulesSheets({ ...run, totals }),
    ...(hasMatrix(instance) ? [longSheet('Matrix', matrixColumns(instance), matrix)] : []),
    longSheet('Offers', offerColumns, () => (plan ? offerRows(instance, plan, offerColumns) : [])),
  ];
  const expectedRows = (hasMatrix(instance) ? instance.clients : 0) + (totals?.offers ?? 0);
  await writeWorkbook(path, sheets, { ...watch, expectedRows });
}

function summarySheet(
  summary: RunSummary,
  reference: readonly ReferenceResult[],
  legend: string,
): Sheet {
  const notes: Record<string, string | undefined> = {
    Instance: summary.instancePath,
    Status: verdictOf(summary),
    Offers: legend,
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
  const sentences = (header: string, texts: readonly string[] = []) =>
    texts.map((text): Row => [header, null, text]);
  rows.push(
    ...sentences('Why there is no plan', summary.clash),
    ...sentences('Note', summary.notes),
  );
  const columns: Column[] = [
    { header: 'Figure', format: 'bold' },
    { header: 'Value', format: 'word' },
    { header: 'What it means', format: 'note' },
  ];
  return { name: 'Summary', columns: fitColumns(columns, rows), rows };
}
