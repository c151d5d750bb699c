// Which offers and past contacts a rule's filters keep.
import { DATE, isBlank, rowOf, type Attribute } from './attribute';
import { compileCriterion, matchesEverything, type RowTest } from './criterion';
import type { Instance } from './instance';
import { attributeNamed, findAmong, requireAttribute } from './lookup';
import type { Filter } from './rule';

export interface Test {
  readonly attribute: Attribute;
  readonly passes: RowTest;
  /** Of a past contact. */
  readonly passesPast: (contact: number) => boolean;
}

/** Where a past contact's value of an attribute stands. */
export interface PastCells {
  /** The history's own column, which wins where it is not blank. */
  readonly own: Attribute | undefined;
  readonly hasOwn: (contact: number) => boolean;
  /** The contact's row of the campaign's attribute, or -1. */
  readonly rowOf: (contact: number) => number;
}

export function pastCells({ history }: Instance, attribute: Attribute): PastCells {
  if (!history) return { own: undefined, hasOwn: () => false, rowOf: () => -1 };
  const own: Attribute | undefined =
    attribute.name === DATE && attribute.kind !== 'text'
      ? { ...attribute, numbers: history.day }
      : findAmong(history.attributes, attribute.name);
  return {
    own,
    hasOwn: (contact) => own !== undefined && !isBlank(own, contact),
    rowOf: (contact) => rowOf(attribute, -1, history.client[contact], history.product[contact]),
  };
}

function compileFilter(instance: Instance, filter: Filter): Test {
  const ofPastAlone = findAmong(instance.history?.attributes ?? [], filter.attribute);
  if (ofPastAlone && !attributeNamed(instance, filter.attribute)) {
    const [passesPast] = compileCriterion(filter, [ofPastAlone]);
    const attribute = requireAttribute(instance, 'Product', filter);
    return { attribute, passes: () => passesPast(-1), passesPast };
  }
  const attribute = requireAttribute(instance, filter.attribute, filter);
  const past = pastCells(instance, attribute);
  const [passes, passesOwn] = compileCriterion(
    filter,
    past.own ? [attribute, past.own] : [attribute],
  );
  return {
    attribute,
    passes,
    passesPast: (contact) =>
      past.hasOwn(contact) ? passesOwn(contact) : passes(past.rowOf(contact)),
  };
}

/** Filters combined with "and". It knows nothing of eligibility. */
export class Selection {
  /** Per product: whether it passes the tests of products. */
  readonly products: Uint8Array;
  private readonly others: readonly Test[];

  constructor(
    instance: Instance,
    readonly tests: readonly Test[],
  ) {
    const ofProducts = tests.filter(({ attribute }) => attribute.of === 'product');
    this.others = tests.filter(({ attribute }) => attribute.of !== 'product');
    this.products = Uint8Array.from(
      instance.forced,
      (_, product) => +ofProducts.every(({ passes }) => passes(product)),
    );
  }

  has(offer: number, client: number, product: number): boolean {
    if (this.products[product] === 0) return false;
    for (let at = 0; at < this.others.length; at++) {
      const { attribute, passes } = this.others[at];
      if (!passes(attribute.of === 'client' ? client : offer)) return false;
    }
    return true;
  }

  hasPast(contact: number): boolean {
    return this.tests.every(({ passesPast }) => passesPast(contact));
  }
}

export function select(
  instance: Instance,
  filters: readonly Filter[] = [],
  further: readonly Test[] = [],
): Selection {
  const real = filters.filter(({ criterion }) => !matchesEverything(criterion));
  return new Selection(instance, [
    ...real.map((each) => compileFilter(instance, each)),
    ...further,
  ]);
}
