import { describeCell, isBlank, textOf } from '../input/cell';
import { fromPercent } from '../input/hurdle';
import type { NumberKind, NumberReader, Origin } from '../input/number-reader';
import { mismatchAt, quote } from '../input/problems';
import type { Row } from '../tables/table';
import type { Catalogue } from './catalogue';
import type { ClientStore } from './client-store';
import { isInPercent, withRole, type MappedTable } from './mapped-table';
import { MEASURES, type Measure } from './mapping';
import type { ProductTerms } from './products';

/** What every table of clients is read against, and into. */
export interface Campaign {
  readonly catalogue: Catalogue;
  readonly terms: ProductTerms;
  readonly store: ClientStore;
}

/** Where a row has each measure of one product. */
type OfferColumns = Record<Measure, number> & { inPercent: boolean };

const ABSENT = -1;
const YES = /^(1|y|yes|true|x|ja|oui|si|wahr|vrai)$/i;
const NO = /^(|0|n|no|false|nein|non|falsch|faux)$/i;

/** Reads what a row says of one offer. It is also the origin of the number being read. */
export class OfferReader implements Origin {
  private readonly columns: OfferColumns[];
  private row: Row = { line: 0, cells: [] };
  private product = 0;
  private measure: Measure = 'cost';

  constructor(
    private readonly mapped: MappedTable,
    private readonly campaign: Campaign,
    private readonly numbers: NumberReader,
  ) {
    this.columns = columnsByProduct(mapped, campaign.catalogue);
  }

  place(): string {
    const column = this.columns[this.product][this.measure];
    return this.mapped.table.place(this.row.line, column === ABSENT ? undefined : column);
  }

  meaning(): string {
    return `the ${this.measure} of ${quote(this.campaign.catalogue.names[this.product])}`;
  }

  take(row: Row, client: number, product: number): void {
    const { store, terms } = this.campaign;
    const columns = this.columns[product];
    const cell = client * store.products + product;
    this.row = row;
    this.product = product;
    const cost = this.number('cost', columns.cost, 'amount');
    const value = this.number('value', columns.value, 'signed');
    if (!Number.isNaN(cost)) store.cost.set(cell, cost);
    if (columns.eligible !== ABSENT && !this.isYes(columns.eligible)) store.eligible.set(cell, 0);

    const hasReturn = columns.return !== ABSENT;
    if (!hasReturn && columns.probability === ABSENT) {
      // The table of returns is read last, and picks this up.
      if (!Number.isNaN(value)) store.value.set(cell, value);
      return;
    }
    let gain = hasReturn
      ? this.number('return', columns.return, 'signed')
      : this.probability(columns);
    if (Number.isNaN(gain) || store.eligible.get(cell) === 0) return;
    if (!hasReturn) {
      gain *= Number.isNaN(value)
        ? this.required('value', store.value.get(cell), terms.value)
        : value;
    }
    store.returns.set(cell, gain + 0);
    if (Number.isNaN(cost))
      store.cost.set(cell, this.required('cost', store.cost.get(cell), terms.cost));
  }

  /** NaN for a blank. */
  private number(measure: Measure, column: number, kind: NumberKind): number {
    if (column === ABSENT) return NaN;
    const cell = this.row.cells[column];
    this.measure = measure;
    return isBlank(cell) ? NaN : this.numbers.read(cell, kind, this);
  }

  private probability({ probability: column, inPercent }: OfferColumns): number {
    const isBarePercent = inPercent && !textOf(this.row.cells[column]).includes('%');
    if (!isBarePercent) return this.number('probability', column, 'probability');
    const percent = this.number('probability', column, 'percentage');
    return Number.isNaN(percent) ? NaN : fromPercent(percent);
  }

  private isYes(column: number): boolean {
    const cell = this.row.cells[column];
    if (YES.test(textOf(cell))) return true;
    if (NO.test(textOf(cell))) return false;
    throw mismatchAt(
      this.mapped.table.place(this.row.line, column),
      'yes or no',
      describeCell(cell),
    );
  }

  /** What this row leaves out must come from another table of clients, or from the product. */
  private required(measure: Measure, perOffer: number, perProduct: number[]): number {
    const found = Number.isNaN(perOffer) ? perProduct[this.product] : perOffer;
    if (!Number.isNaN(found)) return found;
    this.measure = measure;
    const advice = 'If the offer is not allowed, leave its return or probability blank too.';
    throw mismatchAt(this.place(), this.meaning(), 'nothing', advice);
  }
}

/** A column that names the product wins over one that holds for all products. */
function columnsByProduct(mapped: MappedTable, catalogue: Catalogue): OfferColumns[] {
  const byProduct = catalogue.names.map((): OfferColumns => ({
    cost: ABSENT,
    return: ABSENT,
    probability: ABSENT,
    value: ABSENT,
    eligible: ABSENT,
    inPercent: false,
  }));
  for (const measure of MEASURES) {
    const columns = withRole(mapped, measure);
    const own = columns.filter(({ product }) => product !== undefined);
    const shared = columns.filter(({ product }) => product === undefined);
    for (const column of [...shared, ...own]) {
      const product = column.product === undefined ? undefined : catalogue.find(column.product);
      for (const offer of product === undefined ? byProduct : [byProduct[product]]) {
        offer[measure] = column.position;
        if (measure === 'probability') offer.inPercent = isInPercent(column);
      }
    }
  }
  return byProduct;
}
