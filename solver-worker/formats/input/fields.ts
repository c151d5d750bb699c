/** Excel's `="00700"`, which keeps an ID's zeros, counts as a quoted field. */
const OPENING_QUOTE = / *=?"/y;
/** The same, inside quotes of its own. */
const TEXT_FORMULA = /^="((?:[^"]|"")*)"$/;

/** Splits one record of delimited text. Null means that a quoted field goes on in the next line. */
export function splitFields(record: string, delimiter: string): string[] | null {
  if (!record.includes('"')) return record.split(delimiter);
  const fields: string[] = [];
  for (let at = 0; at <= record.length;) {
    let quoted = '';
    OPENING_QUOTE.lastIndex = at;
    const isQuoted = OPENING_QUOTE.test(record);
    if (isQuoted) {
      const close = closingQuote(record, OPENING_QUOTE.lastIndex);
      if (close < 0) return null;
      quoted = record.slice(OPENING_QUOTE.lastIndex, close);
      if (quoted.includes('"'))
        quoted = undouble(quoted).replace(TEXT_FORMULA, (_, text) => undouble(text));
      at = close + 1;
    }
    const next = record.indexOf(delimiter, at);
    const end = next < 0 ? record.length : next;
    const rest = isQuoted ? record.slice(at, end).trimEnd() : record.slice(at, end);
    // That quote opens a later row's field. Closing this one with it would swallow the rows between.
    if (rest !== '' && quoted.includes('\n')) return null;
    fields.push(quoted + rest);
    at = end + 1;
  }
  return fields;
}

const undouble = (text: string) => text.replaceAll('""', '"');
const inQuotes = (text: string) => `"${text.replaceAll('"', '""')}"`;

function closingQuote(record: string, from: number): number {
  let at = record.indexOf('"', from);
  while (at >= 0 && record[at + 1] === '"') at = record.indexOf('"', at + 2);
  return at;
}

/** A text as a field that `splitFields` reads back, and that no spreadsheet runs as a formula. */
export function textField(text: string): string {
  const inert = /^[=+@-]/.test(text) ? `=${inQuotes(text)}` : text;
  return /[",;|\t\r\n]/.test(inert) ? inQuotes(inert) : inert;
}
