import { suggestion } from '../../model/lookup';
import { ProductMatcher } from '../../model/matching';
import { describeCell, isBlank, isFormulaError, textOf, type Cell } from '../input/cell';
import { mismatchAt, quote } from '../input/problems';
import { requireAtMost } from '../limits';
import { keyOf } from '../tables/words';

/** The campaign's products, and the ways in which other tables may refer to them. */
export class Catalogue extends ProductMatcher {
  private readonly namedByNumbers: boolean;

  /** `aliases` are further columns that name the products, such as their codes. */
  constructor(names: readonly string[], aliases: readonly string[][] = []) {
    super(names, aliases);
    this.namedByNumbers = [names, ...aliases].flat().some((label) => /^\d+$/.test(label));
  }

  /** Also by number from 1, as in "2", "P2" or "Product 2", unless numbers are names here. */
  override find(cell: Cell | undefined): number | undefined {
    const text = textOf(cell);
    const named = this.byName(text);
    if (named !== undefined) return named;
    const digits = /^(?:(?:product|prod|p)[ _#-]*)?(\d+)(?:[.,]0)?$/i.exec(text)?.[1];
    if (digits === undefined) return undefined;
    if (this.namedByNumbers) return this.byName(digits);
    return Number(digits) >= 1 && Number(digits) <= this.names.length
      ? Number(digits) - 1
      : undefined;
  }

  require(cell: Cell | undefined, place: () => string): number {
    const product = this.find(cell);
    if (product !== undefined) return product;
    const numbers = this.namedByNumbers ? '' : ` or its number from 1 to ${this.names.length}`;
    const expected = `the name of a product in the Products table${numbers}`;
    const advice = isBlank(cell) ? '' : suggestion(textOf(cell), this.names).trim();
    throw mismatchAt(place(), expected, describeCell(cell), advice);
  }
}

/** Where no table lists the products: they are numbered as they first occur among the offers. */
export class OpenCatalogue {
  readonly names: string[] = [];
  private readonly byLowerCase = new Map<string, number>();

  require(cell: Cell | undefined, place: () => string): number {
    if (isBlank(cell) || isFormulaError(cell)) {
      throw mismatchAt(place(), "a product's name", describeCell(cell));
    }
    const name = textOf(cell).replace(/^(\d+)\.0$/, '$1');
    const key = name.normalize('NFKC').toLowerCase().replace(/\s+/g, ' ');
    const known = this.byLowerCase.get(key);
    if (known !== undefined) return known;
    requireAtMost(place, this.names.length + 1, 'products');
    this.byLowerCase.set(key, this.names.length);
    return this.names.push(name) - 1;
  }

  /** Names that differ only in punctuation may be a slip, which no list is there to show. */
  get notes(): string[] {
    const keys = this.names.map(keyOf);
    return this.names.flatMap((name, at) => {
      const twin = this.names[keys.indexOf(keys[at])];
      return twin === name ? [] : `${quote(twin)} and ${quote(name)} were read as two products.`;
    });
  }
}
