import { allocateInstance, type CannibalPair, type Instance } from '../../model/instance';
import type { NumberKind, NumberReader } from '../input/number-reader';
import { countOf, mismatchAt } from '../input/problems';
import type { Header } from './header';
import { clientLineWidth, valuesOf } from './lines';
import { parsePairs } from './pairs';
import { NOT_PLAIN, readPlainLine } from './plain-line';

/** The lines after the clients, in order, each with a value per product. */
export const PRODUCT_LINES = [
  { field: 'minOffers', kind: 'count', name: 'minimum quantity' },
  { field: 'budget', kind: 'amount', name: 'budget' },
  { field: 'fixedCost', kind: 'amount', name: 'fixed cost' },
] as const;

/** Fills an instance from the lines after the header, taking them in order. */
export class Body {
  private readonly instance: Instance;
  private readonly pairs: CannibalPair[] = [];
  private clientsRead = 0;
  private productLinesRead = 0;

  constructor(
    readonly header: Header,
    private readonly numbers: NumberReader,
  ) {
    this.instance = allocateInstance(header.clients, header.products, header.hurdle);
  }

  /** Takes a plain client line and returns where it ends, or leaves it and returns NOT_PLAIN. */
  takePlainLine(bytes: Buffer, start: number): number {
    const { instance, clientsRead, numbers, header } = this;
    if (clientsRead === instance.clients) return NOT_PLAIN;
    const separator = header.separator.charCodeAt(0);
    const end = readPlainLine(bytes, start, separator, numbers.markCode, instance, clientsRead);
    if (end !== NOT_PLAIN) this.clientsRead++;
    return end;
  }

  takeLine(line: string, place: string): void {
    const values = valuesOf(line, this.header.separator);
    const { clients, products } = this.instance;
    if (this.clientsRead < clients) this.takeClient(values, place);
    else if (this.productLinesRead < PRODUCT_LINES.length) this.takeProductLine(values, place);
    else this.pairs.push(...parsePairs(values, place, products, this.numbers));
  }

  finish(place: string): Instance {
    if (this.productLinesRead === PRODUCT_LINES.length) {
      return { ...this.instance, pairs: this.pairs };
    }
    throw mismatchAt(place, this.expectedLine(), 'the end of the file', 'It may be cut off.');
  }

  private takeClient(values: string[], place: string): void {
    const { products, cost, returns, contactLimit } = this.instance;
    this.requireWidth(values, clientLineWidth(products), place);
    const client = this.clientsRead++;
    let [column, name] = [0, ''];
    const origin = {
      place: () => `${place}, value ${column + 1}`,
      meaning: () =>
        `client ${client + 1}'s ${name}` +
        (column < 2 * products ? ` of product ${(column % products) + 1}` : ''),
    };
    const read = (at: number, kind: NumberKind, meaning: string) => {
      [column, name] = [at, meaning];
      return this.numbers.read(values[at], kind, origin);
    };
    for (let product = 0, cell = client * products; product < products; product++, cell++) {
      cost[cell] = read(product, 'amount', 'cost');
      returns[cell] = read(products + product, 'signed', 'return');
    }
    contactLimit[client] = read(2 * products, 'count', 'contact limit');
  }

  private takeProductLine(values: string[], place: string): void {
    this.requireWidth(values, this.instance.products, place);
    const { field, kind, name } = PRODUCT_LINES[this.productLinesRead++];
    values.forEach((value, product) => {
      this.instance[field][product] = this.numbers.read(value, kind, {
        place: () => `${place}, value ${product + 1}`,
        meaning: () => `the ${name} of product ${product + 1}`,
      });
    });
  }

  private requireWidth(values: string[], width: number, place: string): void {
    if (values.length === width) return;
    const { clients, products } = this.instance;
    const miscounted = values.length === products || values.length === clientLineWidth(products);
    const advice = miscounted ? `Does the file hold the ${clients} clients that it announces?` : '';
    throw mismatchAt(place, this.expectedLine(), countOf(values.length, 'value'), advice);
  }

  private expectedLine(): string {
    const { clients, products } = this.instance;
    if (this.clientsRead === clients) {
      const { name } = PRODUCT_LINES[this.productLinesRead];
      return `${countOf(products, 'value')} (the ${name} of each product)`;
    }
    const parts = `${countOf(products, 'cost')}, ${countOf(products, 'return')} and a contact limit`;
    return `${clientLineWidth(products)} values for client ${this.clientsRead + 1} of ${clients} (${parts})`;
  }
}
