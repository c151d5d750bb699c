import { writeAtomically } from '../files/atomic-write';
import type { Instance } from '../model/instance';
import type { Plan } from '../model/plan';
import { checkpoint, type Watch } from '../model/watch';
import { OFFER_COLUMNS, offerRows } from './offers';
import { verifiedTotals } from './run';

const BYTE_ORDER_MARK = '\ufeff';

const STYLES = {
  excel: { forExcel: true, separator: ',', decimalMark: '.' },
  /** For Excel in the countries that write 1,5 for one and a half. */
  'excel-semicolon': { forExcel: true, separator: ';', decimalMark: ',' },
  /** For mailing systems: every text exactly as it is. */
  plain: { forExcel: false, separator: ',', decimalMark: '.' },
};

export type MailingStyle = keyof typeof STYLES;
export const MAILING_STYLES = Object.keys(STYLES) as MailingStyle[];

const CHUNK_LENGTH = 1 << 18;

/** Writes a CSV row for each offer: client, product, cost, expected return and expected profit. */
export async function exportMailingList(
  path: string,
  { instance, plan }: { readonly instance: Instance; readonly plan: Plan },
  options: Watch & { readonly style?: MailingStyle } = {},
): Promise<void> {
  const { offers } = verifiedTotals(instance, plan);
  const { forExcel, separator, decimalMark } = STYLES[options.style ?? 'excel'];
  const field = (value: string | number) =>
    typeof value === 'number'
      ? String(value).replace('.', decimalMark)
      : quote(forExcel ? keepAsText(value) : value);
  const line = (row: readonly (string | number)[]) => `${row.map(field).join(separator)}\r\n`;

  await writeAtomically(path, (write) => {
    // Without the mark, Excel reads UTF-8 as the local code page and garbles accents.
    let chunk = (forExcel ? BYTE_ORDER_MARK : '') + line(OFFER_COLUMNS.map(({ header }) => header));
    let written = 0;
    for (const row of offerRows(instance, plan)) {
      chunk += line(row);
      written++;
      if (chunk.length < CHUNK_LENGTH) continue;
      checkpoint(options, written / offers);
      write(chunk);
      chunk = '';
    }
    checkpoint(options, 1);
    write(chunk);
  });
}

const inQuotes = (text: string) => `"${text.replaceAll('"', '""')}"`;
const quote = (text: string) => (/[",;\t\r\n]/.test(text) ? inQuotes(text) : text);

/** Excel shows a longer number as 1.23E+11, and drops its digits after the fifteenth. */
const SHORT_WHOLE_NUMBER = /^(0|[1-9]\d{0,10})$/;
const STARTS_WITH_LETTER = /^\p{L}/u;
const DATE_OR_TRUTH =
  /^(true$|false$|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[\s./-]*\d[\d\s,./-]*$)/i;
/** Excel's limit on a string in a formula is 255 UTF-16 units. */
const FORMULA_STRINGS = /.{1,120}/gsu;

/**
 * CSV has no types, and Excel ignores quotes when it guesses them. So a text that it would turn
 * into a number, a date or a formula is written as ="text", which can only give that text.
 */
function keepAsText(text: string): string {
  const isWords = STARTS_WITH_LETTER.test(text) && !DATE_OR_TRUTH.test(text);
  if (isWords || SHORT_WHOLE_NUMBER.test(text)) return text;
  return `=${(text.match(FORMULA_STRINGS) ?? ['']).map(inQuotes).join('&')}`;
}
