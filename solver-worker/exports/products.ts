import type { CheckReport, ProductTotals } from '../model/checker';
import { productLabel } from '../model/instance';
import { tidy } from './offers';
import type { SolvedRun } from './run';
import type { Field } from './table';

/** One product in one run. It keeps nothing of the instance alive. */
export interface ProductLine extends ProductTotals {
  readonly label: string;
  readonly minOffers: number;
  readonly budget: number;
  readonly fixedCostPaid: number;
  readonly budgetValue: number | null;
  readonly minimumValue: number | null;
}

export function productLines({ instance, result }: SolvedRun, report: CheckReport): ProductLine[] {
  return report.products.map((totals, product) => {
    const prices = totals.open ? result.sensitivities : null;
    return {
      ...totals,
      label: productLabel(instance, product),
      minOffers: instance.minOffers[product],
      budget: instance.budget[product],
      fixedCostPaid: totals.open ? instance.fixedCost[product] : 0,
      budgetValue: prices?.budget[product] ?? null,
      minimumValue: prices?.minimum[product] ?? null,
    };
  });
}

const FIELDS: Field<ProductLine>[] = [
  { header: 'Product', format: 'text', cell: (line) => line.label },
  { header: 'Status', cell: (line) => (line.open ? 'Open' : 'Closed') },
  { header: 'Offers', format: 'count', cell: (line) => line.offers },
  { header: 'Minimum offers', format: 'count', cell: (line) => line.minOffers },
  { header: 'Spend', format: 'money', cell: (line) => tidy(line.spend) },
  { header: 'Budget', format: 'money', cell: (line) => line.budget },
  { header: 'Budget used', format: 'percent', cell: (line) => line.spend / line.budget },
  { header: 'Fixed cost paid', format: 'money', cell: (line) => line.fixedCostPaid },
  { header: 'Revenue', format: 'money', cell: (line) => tidy(line.revenue) },
  { header: 'Contribution', format: 'money', cell: (line) => tidy(line.contribution) },
];

const PRICE_FIELDS: Field<ProductLine>[] = [
  { header: 'Worth of 1 more in budget', format: 'money', cell: (line) => line.budgetValue },
  {
    header: 'Worth of 1 fewer required offer',
    format: 'money',
    cell: (line) => line.minimumValue,
  },
];

/** Only some methods price the limits. */
export function productFields(lines: readonly ProductLine[]): Field<ProductLine>[] {
  return lines.some((line) => line.budgetValue !== null) ? [...FIELDS, ...PRICE_FIELDS] : FIELDS;
}
