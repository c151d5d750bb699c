// Rules cannot tell most offers apart. Working by class, the cost of a rule follows the number of
// classes and not of offers.
import type { Attribute } from '../model/attribute';
import { categoriesOf } from '../model/categories';
import type { Instance } from '../model/instance';
import { forEachOffer } from '../model/offers';
import type { Selection, Test } from '../model/selection';
import { sharedInt32 } from '../model/shared-array';

/** Something that a rule sees in a table's rows. Rows of different codes go to different classes. */
export interface Distinction {
  readonly of: Attribute['of'];
  readonly size: number;
  /** From 0, and below `size`. */
  readonly codeOf: (row: number) => number;
}

/** The offers of a class are of one product, and alike in every distinction. */
export interface Classes {
  readonly count: number;
  /** An offer's class is its client's base plus its own kind. Null stands for 0. */
  readonly clientBase: Int32Array | null;
  /** Null stands for the product. */
  readonly offerKind: Int32Array | null;
  /** Per class: an eligible offer, its client and its product; or three times -1. */
  readonly examples: Int32Array;
}

const MOST_TABLE_CELLS = 4_000_000;

export function classOf(classes: Classes, offer: number, client: number, product: number): number {
  const { clientBase, offerKind } = classes;
  return (clientBase ? clientBase[client] : 0) + (offerKind ? offerKind[offer] : product);
}

export function forEachClass(
  { count, examples }: Classes,
  visit: (offerClass: number, offer: number, client: number, product: number) => void,
): void {
  for (let each = 0, at = 0; each < count; each++, at += 3) {
    if (examples[at] >= 0) visit(each, examples[at], examples[at + 1], examples[at + 2]);
  }
}

/** Finds the classes that a rule's filters keep. Hundreds of rules then need not each visit them all. */
export class ClassIndex {
  /** By a text column of the offers: the classes of each product and cell. */
  private readonly shelves = new Map<Attribute | undefined, number[][]>();

  constructor(
    private readonly classes: Classes,
    private readonly products: number,
  ) {}

  forEach(selection: Selection | null, visit: Parameters<typeof forEachClass>[1]): void {
    if (!selection?.tests.length) return forEachClass(this.classes, visit);
    const { examples } = this.classes;
    const test = selection.tests.find(
      ({ attribute }) => attribute.of === 'offer' && attribute.kind === 'text',
    );
    const mayPass = ([first]: number[]) =>
      selection.products[examples[3 * first + 2]] && (test?.passes(examples[3 * first]) ?? true);
    const shelves = this.shelvesBy(test?.attribute).filter(mayPass);
    const found = new Int32Array(shelves.reduce((count, { length }) => count + length, 0));
    shelves.reduce((at, shelf) => (found.set(shelf, at), at + shelf.length), 0);
    for (const each of shelves.length > 1 ? found.sort() : found) {
      const [offer, client, product] = [
        examples[3 * each],
        examples[3 * each + 1],
        examples[3 * each + 2],
      ];
      if (selection.has(offer, client, product)) visit(each, offer, client, product);
    }
  }

  private shelvesBy(attribute: Attribute | undefined): number[][] {
    if (!this.shelves.has(attribute)) {
      const shelves = new Map<number, number[]>();
      const codeOf = attribute ? byValue(attribute).codeOf : () => 0;
      forEachClass(this.classes, (each, offer, _, product) => {
        const key = codeOf(offer) * this.products + product;
        if (!shelves.get(key)?.push(each)) shelves.set(key, [each]);
      });
      this.shelves.set(attribute, [...shelves.values()]);
    }
    return this.shelves.get(attribute) as number[][];
  }
}

export function byValue(attribute: Attribute): Distinction {
  const { codes, starts } = categoriesOf(attribute);
  return { of: attribute.of, size: starts.length, codeOf: (row) => codes[row] + 1 };
}

const FEW_CELLS = 200;

/** All tests of a column with few distinct cells make one distinction, and so one pass. */
export function byTests(tests: readonly Test[]): Distinction[] {
  const isShort = ({ attribute }: Test) =>
    attribute.kind === 'text' && attribute.texts.starts.length < FEW_CELLS;
  const real = tests.filter(({ attribute }) => attribute.of !== 'product');
  return [
    ...[...new Set(real.filter(isShort).map(({ attribute }) => attribute))].map(byValue),
    ...real
      .filter((test) => !isShort(test))
      .map(({ attribute, passes }) => ({
        of: attribute.of,
        size: 2,
        codeOf: (row: number) => +passes(row),
      })),
  ];
}

/** Splits the kinds in place, and gives their new number. */
function refine(
  kinds: Int32Array,
  count: number,
  size: number,
  codeOf: Distinction['codeOf'],
): number {
  let next = 0;
  const table = count * size <= MOST_TABLE_CELLS ? new Int32Array(count * size).fill(-1) : null;
  const map = new Map<number, number>();
  for (let row = 0; row < kinds.length; row++) {
    const key = kinds[row] * size + codeOf(row);
    if (table) {
      if (table[key] < 0) table[key] = next++;
      kinds[row] = table[key];
    } else {
      if (!map.has(key)) map.set(key, next++);
      kinds[row] = map.get(key) as number;
    }
  }
  return next;
}

export function classify(instance: Instance, distinctions: readonly Distinction[]): Classes {
  const { clients, products, eligible } = instance;
  const splitBy = (of: Distinction['of'], kinds: Int32Array, count: number) =>
    distinctions.reduce(
      (n, each) => (each.of === of ? refine(kinds, n, each.size, each.codeOf) : n),
      count,
    );
  const has = (of: Distinction['of']) => distinctions.some((each) => each.of === of);
  const productKinds = () => {
    const kinds = sharedInt32(eligible.length);
    forEachOffer(instance, eligible, (offer, _, product) => (kinds[offer] = product));
    return kinds;
  };

  let clientBase = has('client') ? sharedInt32(clients) : null;
  const clientKinds = clientBase ? splitBy('client', clientBase, 1) : 1;
  let offerKind = has('offer') ? productKinds() : null;
  const offerKinds = offerKind ? splitBy('offer', offerKind, products) : products;
  let count = clientKinds * offerKinds;
  if (clientBase && count > MOST_TABLE_CELLS) {
    // Too many combinations to number them all, so each offer holds its whole class.
    const [ofClient, ofOffer] = [clientBase, new Int32Array(eligible.length)];
    forEachOffer(instance, eligible, (offer, client) => (ofOffer[offer] = ofClient[client]));
    offerKind ??= productKinds();
    count = refine(offerKind, offerKinds, clientKinds, (offer) => ofOffer[offer]);
    clientBase = null;
  }
  clientBase?.forEach((kind, client, bases) => (bases[client] = kind * offerKinds));

  const classes = { count, clientBase, offerKind, examples: sharedInt32(3 * count).fill(-1) };
  findExamples(instance, classes);
  return classes;
}

function findExamples(instance: Instance, classes: Classes): void {
  const { clients, products, index, eligible } = instance;
  const { examples } = classes;
  let missing = classes.count;
  for (let client = 0, offer = 0; client < clients && missing > 0; client++) {
    const first = offer;
    for (const end = index ? index.starts[client + 1] : first + products; offer < end; offer++) {
      if (eligible[offer] === 0) continue;
      const product = index ? index.product[offer] : offer - first;
      const at = 3 * classOf(classes, offer, client, product);
      if (examples[at] >= 0) continue;
      examples.set([offer, client, product], at);
      missing--;
    }
  }
}
