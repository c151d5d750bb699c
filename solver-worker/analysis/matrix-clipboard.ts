import Papa from 'papaparse';
import { productLabel, type Instance } from '../model/instance';
import type { Plan } from '../model/plan';
import { matrixRow } from './matrix-rows';
import { waysOf } from './offer-way';

/** The same table twice: spreadsheets paste the HTML, and editors the text. */
export interface ClipboardTable {
  readonly html: string;
  readonly text: string;
}

export interface CopiedRows {
  readonly clients: Int32Array;
  /** Without any, one column lists each client's offers. */
  readonly products: readonly number[];
  /** A spreadsheet reads pasted numbers with the decimal mark of the user's locale. */
  readonly decimalMark: '.' | ',';
}

type Value = string | number | null;

/** Excel reads the first mark as the Text format, and LibreOffice the second. */
const AS_TEXT = `style="mso-number-format:'\\@'" sdnum="1033;0;@"`;

const NUMBERS = new Intl.NumberFormat('en', { useGrouping: false, maximumSignificantDigits: 12 });

const escapeHtml = (text: string) => text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** Matrix rows under their header, with the margin of each offer made. */
export function clipboardTable(
  instance: Instance,
  plan: Plan,
  { clients, products, decimalMark }: CopiedRows,
): ClipboardTable {
  const names = products.map((product) => productLabel(instance, product));
  const wayOf = waysOf(instance);
  const rows = Array.from(clients, (client) => matrixRow(instance, plan, client, wayOf));
  const hasList =
    products.length === 0 || rows.some(({ cells }) => cells.some((cell) => cell?.way));
  const list = (value: Value) => (hasList ? [value] : []);
  const table: Value[][] = [
    ['Client', 'Offers', 'Contact limit', 'Profit', ...list('Gets'), ...names],
  ];
  for (const { client, label, offers, contactLimit, profit, cells } of rows) {
    const gets = cells.flatMap((cell, product) =>
      cell?.offered ? productLabel(instance, product) + (cell.way ? ` (${cell.way})` : '') : [],
    );
    const margins = products
      .map((product) => cells[product])
      .map((cell) => (cell?.offered ? cell.expectedReturn - cell.cost : null));
    const id = instance.clientIds ? label : client + 1;
    table.push([id, offers, contactLimit, profit, ...list(gets.join('; ')), ...margins]);
  }

  const plain = (value: Value) =>
    typeof value === 'number' ? NUMBERS.format(value).replace('.', decimalMark) : (value ?? '');
  const htmlCell = (value: Value) =>
    typeof value === 'string'
      ? `<td ${AS_TEXT}>${escapeHtml(value)}</td>`
      : `<td>${plain(value)}</td>`;
  // Plain text has no formats, so only an apostrophe keeps an ID from running as a formula.
  const textCell = (value: Value) =>
    typeof value === 'string' && /^[=+\-@]/.test(value) ? `'${value}` : plain(value);

  const htmlRows = table.map((row) => `<tr>${row.map(htmlCell).join('')}</tr>`);
  const textRows = table.map((row) => row.map(textCell));
  return {
    html: `<meta charset="utf-8"><table>${htmlRows.join('')}</table>`,
    text: Papa.unparse(textRows, { delimiter: '\t' }),
  };
}
