// A plan as CSV: the header `client,product`, then a row per offer, numbered from 1.
import { writeLines } from '../files/write-lines';
import { clientLabel, productLabel, type Instance } from '../model/instance';
import { emptyPlan, type Plan } from '../model/plan';
import { isBlank, textOf } from './input/cell';
import { parseBare, spell } from './input/number-text';
import { countOf, mismatchAt, problemAt, quote } from './input/problems';
import type { ReadOptions } from './read-options';
import { openCsvTable } from './tables/csv-table';
import { LabelIndex } from './tables/label-index';
import { forEachRow, type Row, type Table } from './tables/table';
import { keyOf } from './tables/words';

export function writePlanCsv(
  path: string,
  { products }: Instance,
  { offers }: Plan,
): Promise<void> {
  return writeLines(path, (writeLine) => {
    writeLine('client,product');
    for (let cell = 0; cell < offers.length; cell++) {
      if (offers[cell]) writeLine(`${Math.floor(cell / products) + 1},${(cell % products) + 1}`);
    }
  });
}

/** Also reads a list that gives the instance's own client IDs or product names. */
export async function readPlanCsv(
  path: string,
  instance: Instance,
  options: ReadOptions = {},
): Promise<Plan> {
  const table = await openCsvTable(path, options);
  const { headerLine, width, ...columns } = findColumns(table);
  const labels = (count: number, labelOf: typeof clientLabel) =>
    Array.from({ length: count }, (_, index) => labelOf(instance, index));
  const clientIds = instance.clientIds && labels(instance.clients, clientLabel);
  const productNames = labels(instance.products, productLabel);
  const clients = new PlanColumn(table, columns.client, 'client', instance.clients, clientIds);
  const products = new PlanColumn(
    table,
    columns.product,
    'product',
    instance.products,
    productNames,
  );
  await forEachRow(table, headerLine, (row) => [clients, products].forEach((it) => it.survey(row)));

  const plan = emptyPlan(instance);
  await forEachRow(table, headerLine, (row) => {
    if (!row.cells.slice(width).every(isBlank)) {
      throw mismatchAt(table.place(row.line), countOf(width, 'value'), String(row.cells.length));
    }
    const cell =
      clients.indexIn(row, products.someOnlyLabel) * instance.products + products.indexIn(row);
    if (plan.offers[cell]) throw problemAt(table.place(row.line), 'this offer is listed twice.');
    plan.offers[cell] = 1;
  });
  return plan;
}

interface Heading {
  readonly position: number;
  /** "Client ID" and "Product name" promise labels; a bare "client" promises numbers. */
  readonly namesLabels: boolean;
}

function findColumns(table: Table) {
  for (const { line, cells } of table.head) {
    const keys = cells.map((cell) => keyOf(textOf(cell)));
    const [client, product] = [/^(client|customer)s?/, /^products?/].map((noun): Heading => {
      const pattern = new RegExp(`${noun.source}(id|name|no|number)?$`);
      const position = keys.findIndex((key) => pattern.test(key));
      return { position, namesLabels: /(id|name)$/.test(keys[position] ?? '') };
    });
    if (client.position >= 0 && product.position >= 0) {
      return { headerLine: line, width: cells.length, client, product };
    }
  }
  const [first] = table.head;
  if (
    first?.cells.length >= 2 &&
    first.cells.slice(0, 2).every((cell) => wholeNumber(textOf(cell)))
  ) {
    const [client, product] = [0, 1].map((position) => ({ position, namesLabels: false }));
    return { headerLine: 0, width: 2, client, product };
  }
  const found = first ? quote(first.cells.join(table.delimiter ?? '')) : 'an empty file';
  throw mismatchAt(table.place(first?.line ?? 1), 'the header "client,product"', found);
}

/** Only a whole number can be meant, so 1.000 and 1,000 are a thousand, and 1.0 is one. */
function wholeNumber(text: string): number {
  const bare = parseBare(text, -1);
  if (!Number.isNaN(bare)) return bare;
  const spelling = spell(text);
  const readings = spelling ? [spelling.point, spelling.comma].filter(Number.isInteger) : [];
  return readings.length > 0 ? Math.max(...readings) : NaN;
}

/** A column holds either numbers from 1 or labels throughout, so an ID of 2 is never client 2. */
class PlanColumn {
  someOnlyLabel = false;
  private readonly labels: LabelIndex | null;
  private allLabels = true;

  constructor(
    private readonly table: Table,
    private readonly heading: Heading,
    private readonly noun: string,
    private readonly count: number,
    labels: string[] | null,
  ) {
    this.labels = labels && new LabelIndex(labels);
  }

  survey(row: Row): void {
    const text = this.textIn(row);
    const isNumber = this.byNumber(text) !== undefined && !text.startsWith('0');
    const isLabel = isNumber ? !!this.labels?.has(text) : this.labels?.find(text) !== undefined;
    this.allLabels &&= isLabel;
    this.someOnlyLabel ||= isLabel && !isNumber;
  }

  /** `besideLabels` says that the other column gives labels, as a mailing list does. */
  indexIn(row: Row, besideLabels = false): number {
    const text = this.textIn(row);
    const expectsLabels = this.heading.namesLabels || besideLabels;
    const byLabel = this.someOnlyLabel || (expectsLabels && this.allLabels);
    const index = byLabel ? this.labels?.find(text) : this.byNumber(text);
    if (index !== undefined) return index;
    const expected = byLabel
      ? `a ${this.noun} of the instance`
      : `a ${this.noun} number from 1 to ${this.count}`;
    const place = this.table.place(row.line, this.heading.position);
    throw mismatchAt(place, expected, text === '' ? 'nothing' : quote(text));
  }

  private textIn(row: Row): string {
    return textOf(row.cells[this.heading.position]);
  }

  private byNumber(text: string): number | undefined {
    const number = wholeNumber(text);
    return number >= 1 && number <= this.count ? number - 1 : undefined;
  }
}
