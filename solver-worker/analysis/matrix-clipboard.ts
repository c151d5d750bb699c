import Papa from 'papaparse';
import { productLabel, type Instance } from '../model/instance';
import type { Plan } from '../model/plan';
import { matrixRow } from './matrix-rows';

/** The same table twice: spreadsheets paste the HTML, and editors the text. */
export interface ClipboardTable {
  readonly html: string;
  readonly text: string;
}

export interface CopiedRows {
  readonly clients: Int32Array;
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
  const table: Value[][] = [['Client', 'Offers', 'Contact limit', 'Profit', ...names]];
  for (const client of clients) {
    const { label, offers, contactLimit, profit, cells } = matrixRow(instance, plan, client);
    const margins = products
      .map((product) => cells[product])
      .map((cell) => (cell?.offered ? cell.expectedReturn - cell.cost : null));
    table.push([instance.clientIds ? label : client + 1, offers, contactLimit, profit, ...margins]);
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
