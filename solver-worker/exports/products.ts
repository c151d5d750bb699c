import { whyClosed, type ClosedReason } from '../analysis/closed-products';
import type { Sheet } from '../formats/xlsx/write';
import type { CheckReport, ProductTotals } from '../model/checker';
import { counted } from '../model/counted';
import { productLabel, type Instance } from '../model/instance';
import { Money } from './money';
import { tidy } from './offers';
import type { SolvedRun } from './run';
import { EMPTY_CELL, tableSheet, withoutEmptyFields, type Field } from './table';

/** One product in one run. It keeps nothing of the instance alive. */
export interface ProductLine extends ProductTotals {
  readonly label: string;
  readonly minOffers: number;
  readonly budget: number | null;
  readonly fixedCostPaid: number;
  readonly budgetValue: number | null;
  readonly minimumValue: number | null;
  readonly whyClosed: string | null;
}

export function productLines({ instance, result }: SolvedRun, report: CheckReport): ProductLine[] {
  return report.products.map((totals, product) => {
    const prices = totals.open ? result.sensitivities : null;
    const budget = Number.isFinite(instance.budget[product]) ? instance.budget[product] : null;
    return {
      ...totals,
      label: productLabel(instance, product),
      minOffers: instance.minOffers[product],
      budget,
      fixedCostPaid: totals.open ? instance.fixedCost[product] : 0,
      budgetValue: budget === null ? null : (prices?.budget[product] ?? null),
      minimumValue: prices?.minimum[product] ?? null,
      whyClosed: totals.open
        ? null
        : inWords(whyClosed(instance, report.products, product), instance, product),
    };
  });
}

/** Its total is a caption, since programs take every row of this sheet for a product. */
export function productsSheet(run: SolvedRun): Sheet {
  const { totals } = run;
  const lines = totals ? productLines(run, totals) : [];
  const sheet = tableSheet('Products', withoutEmptyFields(PRODUCT_FIELDS, lines), lines);
  if (!totals) return sheet;
  const money = new Money(run.currency, 0);
  const caption =
    `Total: ${counted(totals.offers, 'offer')}, spend ${money.text(totals.offerCost)}, ` +
    `fixed costs ${money.text(totals.fixedCost)}, revenue ${money.text(totals.revenue)}, ` +
    `contribution ${money.text(totals.profit)}`;
  return { ...sheet, caption };
}

function inWords(reason: ClosedReason, instance: Instance, product: number): string {
  switch (reason.kind) {
    case 'forced-out':
      return 'The scenario forces it out.';
    case 'too-few-clients':
      return instance.minOffers[product] > 1
        ? 'Too few clients may get it to reach its minimum.'
        : 'No client may get it.';
    case 'unaffordable':
      return 'Its budget cannot pay for its minimum of offers.';
    case 'cannibal':
      return `It cannot run beside ${reason.rivals.map((j) => productLabel(instance, j)).join(' or ')}.`;
    case 'loses-money':
      return 'It loses money even with its best clients.';
    case 'below-hurdle':
      return 'On its own it cannot reach the hurdle rate.';
    case 'less-profitable':
      return 'The best plan found does without it.';
  }
}

/** Only some methods price the limits, so the columns of worth may be empty. */
export const PRODUCT_FIELDS: readonly Field<ProductLine>[] = [
  { header: 'Product', format: 'text', cell: (line) => line.label },
  { header: 'Status', cell: (line) => (line.open ? 'Open' : 'Closed') },
  { header: 'Offers', format: 'count', cell: (line) => line.offers },
  { header: 'Minimum offers', format: 'count', cell: (line) => line.minOffers },
  { header: 'Spend', format: 'money', cell: (line) => tidy(line.spend) },
  { header: 'Budget', format: 'money', cell: (line) => line.budget ?? EMPTY_CELL },
  {
    header: 'Budget used',
    format: 'percent',
    cell: ({ spend, budget }) => (budget ? spend / budget : EMPTY_CELL),
  },
  { header: 'Fixed cost paid', format: 'money', cell: (line) => line.fixedCostPaid },
  { header: 'Revenue', format: 'money', cell: (line) => tidy(line.revenue) },
  { header: 'Contribution', format: 'money', cell: (line) => tidy(line.contribution) },
  { header: 'Worth of 1 more in budget', format: 'money', cell: (line) => line.budgetValue },
  {
    header: 'Worth of 1 fewer required offer',
    format: 'money',
    cell: (line) => line.minimumValue,
  },
  { header: 'Why it is closed', format: 'note', cell: (line) => line.whyClosed },
];
