// The first sheet of one run's workbook: a row for each figure, with what it means.
import { exactProfit } from '../benchmark/run-record';
import type { ReferenceResult } from '../formats/reference-csv';
import {
  MOST_CHARACTERS,
  type CellFormat,
  type Column,
  type Row,
  type Sheet,
} from '../formats/xlsx/write';
import { suppressedBySource } from '../model/suppression';
import { matrixLegend } from './matrix';
import type { SolvedRun } from './run';
import { reviewSending } from './sending';
import { MEASURES, summarise, verdictOf, type Measure } from './summary';
import { fitColumns } from './table';

const figure = (
  name: string,
  value: number,
  format: CellFormat,
  meaning: string | null = null,
): Row => [name, { value, format }, meaning];
const sentences = (header: string, texts: readonly string[] = []) =>
  texts.map((text): Row => [header, null, text]);

export function summarySheet(
  run: SolvedRun,
  reference: readonly ReferenceResult[],
  rulesSheets: readonly Sheet[],
): Sheet {
  const summary = summarise(run);
  const notes: Record<string, string | undefined> = {
    Instance: summary.instancePath,
    Status: verdictOf(summary),
    Offers: matrixLegend(run.instance, run.sending !== undefined),
  };
  const published: Measure = {
    header: 'Reference profit',
    format: 'money',
    meaning: 'The exact result in the reference file.',
    cell: (own) => exactProfit(reference, own),
  };
  const rows = [...MEASURES, published].flatMap(({ header, format, meaning, cell }): Row[] => {
    const value = cell(summary);
    const note = notes[header] ?? meaning ?? null;
    if (typeof value === 'number' && format) return [figure(header, value, format, note)];
    return value === null ? [] : [[header, value, note]];
  });
  rows.push(
    ...sendingRows(run),
    ...suppressedBySource(run.instance).map(({ source, clients }) =>
      figure('Suppressed', clients, 'count', `Clients who lost offers to ${source}.`),
    ),
    ...sentences('Why there is no plan', summary.clash),
    ...sentences('Note', summary.notes),
    ...sentences('Note', rulesSheets.filter(hasOverlongCell).map(shortenedNote)),
  );
  const columns: Column[] = [
    { header: 'Figure', format: 'bold' },
    { header: 'Value', format: 'word' },
    { header: 'What it means', format: 'note' },
  ];
  return { name: 'Summary', columns: fitColumns(columns, rows), rows };
}

/** The figures above them are those of the whole plan. */
function sendingRows({ instance, result: { plan }, totals, sending }: SolvedRun): Row[] {
  if (!plan || !sending) return [];
  const { leftOut, heldOut, sent, brokenRules } = reviewSending(
    { instance, plan, totals },
    sending,
  );
  const lateOptOuts = figure(
    'Opted out since',
    leftOut.clients,
    'count',
    'Clients whose offers were left out after solving.',
  );
  return [
    ...(leftOut.clients > 0 ? [lateOptOuts] : []),
    figure('Clients held out', heldOut.clients, 'count', 'The control group, which gets nothing.'),
    figure('Offers held out', heldOut.offers, 'count', 'The Offers sheet marks them.'),
    figure('Profit held out', heldOut.profit, 'money'),
    figure('Clients sent to', sent.clients, 'count'),
    figure('Offers sent', sent.offers, 'count'),
    figure('Spend on what is sent', sent.spend, 'money', 'Offer costs and fixed costs.'),
    figure(
      'Profit of what is sent',
      sent.profit,
      'money',
      'The profit above is that of the whole plan.',
    ),
    ...sentences(
      'Missed by the lists',
      brokenRules.map(({ message }) => message),
    ),
  ];
}

const hasOverlongCell = ({ rows }: Sheet) =>
  Array.isArray(rows) &&
  rows.flat().some((cell) => typeof cell === 'string' && cell.length > MOST_CHARACTERS);

const shortenedNote = ({ name }: Sheet) =>
  `A text on the ${name} sheet was too long for an Excel cell, and is shortened. The plan keeps the whole rule.`;
