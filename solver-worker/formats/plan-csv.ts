// A plan as CSV: the header `client,product`, then a row per offer, numbered from 1.
import { writeLines } from '../files/write-lines';
import { Violations } from '../model/check-report';
import { checkPlan, type CheckReport } from '../model/checker';
import { UserError } from '../model/errors';
import type { Instance } from '../model/instance';
import { clientMatcher, productMatcher, type ClientMatcher } from '../model/matching';
import { forEachOffer, hasAlternativeOffers } from '../model/offers';
import { emptyPlan, type Plan } from '../model/plan';
import { Alternatives, OfferFinder, textOfOffer } from './alternatives';
import { isBlank, textOf } from './input/cell';
import { textField } from './input/fields';
import { parseBare, spell } from './input/number-text';
import { countOf, mismatchAt, problemAt, quote } from './input/problems';
import type { ReadOptions } from './read-options';
import { openCsvTable } from './tables/csv-table';
import { forEachRow, type Row, type Table } from './tables/table';
import { keyOf } from './tables/words';

/** Where a client can get one product in several ways, further columns say which. */
export function writePlanCsv(path: string, instance: Instance, plan: Plan): Promise<void> {
  const ways = hasAlternativeOffers(instance) ? new Alternatives(instance) : null;
  const ranked = ways?.needsRanks(plan);
  return writeLines(path, (writeLine) => {
    writeLine(`client,product${ways ? ',channel,date' : ''}${ranked ? ',alternative' : ''}`);
    forEachOffer(instance, plan.offers, (offer, client, product) => {
      const pair = `${client + 1},${product + 1}`;
      if (!ways) return writeLine(pair);
      const channel = textField(textOfOffer(ways.channel, offer, client, product));
      const date = textField(textOfOffer(ways.date, offer, client, product));
      const rank = ranked ? `,${ways.rankOf(offer, client, product)}` : '';
      writeLine(`${pair},${channel},${date}${rank}`);
    });
  });
}

export interface ListedPlan {
  readonly plan: Plan;
  /** The listed offers that the campaign does not have, and so no plan can hold. */
  readonly impossible: Pick<Violations, 'listed' | 'count'>;
}

/** Reads plans and mailing lists, by number or by ID and name. Several files make one plan. */
export async function readListedPlan(
  paths: readonly string[],
  instance: Instance,
  options: ReadOptions = {},
): Promise<ListedPlan> {
  const clientIds = instance.clientIds && clientMatcher(instance);
  const named = productMatcher(instance);
  const productNames: Labels = {
    has: (name) => named.isExactName(name),
    find: (name) => named.byName(name),
  };
  const plan = emptyPlan(instance);
  const impossible = new Violations();

  for (const path of paths) {
    const table = await openCsvTable(path, options);
    const { headerLine, keys, ...at } = findColumns(table);
    const clients = new PlanColumn(table, at.client, 'client', instance.clients, clientIds);
    const products = new PlanColumn(table, at.product, 'product', instance.products, productNames);
    const finder = new OfferFinder(table, keys, instance, options);
    await forEachRow(table, headerLine, (row) => {
      clients.survey(row);
      products.survey(row);
      finder.survey(row);
    });
    await forEachRow(table, headerLine, (row) => {
      if (!row.cells.slice(keys.length).every(isBlank)) {
        const expected = countOf(keys.length, 'value');
        throw mismatchAt(table.place(row.line), expected, String(row.cells.length));
      }
      const [client, product] = [
        clients.indexIn(row, products.someOnlyLabel),
        products.indexIn(row),
      ];
      const offer = finder.find(row, client, product);
      if (offer === undefined) {
        return impossible.add('ineligible', 1, () => finder.describe(row, client, product));
      }
      if (plan.offers[offer]) throw problemAt(table.place(row.line), 'this offer is listed twice.');
      plan.offers[offer] = 1;
    });
  }
  return { plan, impossible: { listed: impossible.listed, count: impossible.count } };
}

/** Refuses a list with an offer that the campaign does not have. */
export async function readPlanCsv(
  path: string,
  instance: Instance,
  options: ReadOptions = {},
): Promise<Plan> {
  const { plan, impossible } = await readListedPlan([path], instance, options);
  if (impossible.count > 0) throw new UserError(impossible.listed[0].message);
  return plan;
}

/** The checker's report, in which each impossible offer is one more broken rule. */
export function checkListedPlan(instance: Instance, { plan, impossible }: ListedPlan): CheckReport {
  const report = checkPlan(instance, plan);
  return {
    ...report,
    feasible: report.feasible && impossible.count === 0,
    violations: [...impossible.listed, ...report.violations],
    violationCount: impossible.count + report.violationCount,
  };
}

type Labels = Pick<ClientMatcher, 'has' | 'find'>;

interface Heading {
  readonly position: number;
  /** "Client ID" and "Product name" promise labels; a bare "client" promises numbers. */
  readonly namesLabels: boolean;
}

function findColumns(table: Table) {
  for (const { line, cells } of table.head) {
    const keys = cells.map((cell) => keyOf(textOf(cell)));
    const isMailingList = keys.includes('expectedprofit');
    const [client, product] = ['(client|customer)', 'product'].map((noun): Heading => {
      // A mailing list may carry a client column such as "Products" before its own "Product".
      const bare = isMailingList ? keys.findIndex((key) => new RegExp(`^${noun}$`).test(key)) : -1;
      const pattern = new RegExp(`^${noun}s?(id|name|no|number)?$`);
      const position = bare >= 0 ? bare : keys.findIndex((key) => pattern.test(key));
      return { position, namesLabels: isMailingList || /(id|name)$/.test(keys[position] ?? '') };
    });
    if (client.position >= 0 && product.position >= 0) {
      return { headerLine: line, keys, client, product };
    }
  }
  const [first] = table.head;
  if (
    first?.cells.length >= 2 &&
    first.cells.slice(0, 2).every((cell) => wholeNumber(textOf(cell)))
  ) {
    const [client, product] = [0, 1].map((position) => ({ position, namesLabels: false }));
    return { headerLine: 0, keys: ['client', 'product'], client, product };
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
  private allLabels = true;

  constructor(
    private readonly table: Table,
    private readonly heading: Heading,
    private readonly noun: string,
    private readonly count: number,
    private readonly labels: Labels | null,
  ) {}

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
      ? `a ${this.noun} of the campaign`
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
