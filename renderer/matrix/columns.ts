// The matrix's columns beside the frozen ones: one for each product, or for each of a client's offers.
import type { PlanExplanation } from '../../solver-worker/analysis/explain-plan';
import type { MatrixRow } from '../../solver-worker/analysis/matrix-rows';
import type { ProductFigures } from '../../solver-worker/analysis/plan-summary';
import { countOf, formatCount, formatMoney } from '../shared/format';

export interface MatrixColumn {
  readonly position: number;
  /** Null in a list, where each row has its own product in this place. */
  readonly product: number | null;
  readonly name: string;
  readonly note: string;
  readonly description?: string;
  /** What its cells need, in pixels. */
  readonly leastWidth: number;
}

const WIDTHS = { margin: 88, name: 104, channel: 36, date: 68 };

const wayWidth = ({ hasChannels, hasDates }: PlanExplanation) =>
  (hasChannels ? WIDTHS.channel : 0) + (hasDates ? WIDTHS.date : 0);

export function productColumns(plan: PlanExplanation, withClosed: boolean): MatrixColumn[] {
  const shown = [...plan.products.entries()].filter(([, { open }]) => open || withClosed);
  return shown.map(([product, figures], position) => ({
    position,
    product,
    name: figures.name,
    note: figures.open ? countOf(figures.offers, 'offer') : 'closed',
    description: describe(figures),
    leastWidth: WIDTHS.margin + wayWidth(plan),
  }));
}

export function listColumns(plan: PlanExplanation): MatrixColumn[] {
  return Array.from({ length: Math.max(plan.mostOffersToOne, 1) }, (_, position) => ({
    position,
    product: null,
    name: `Offer ${position + 1}`,
    note: 'and its margin',
    leastWidth: WIDTHS.margin + WIDTHS.name + wayWidth(plan),
  }));
}

/** The product that a row has in a column; none past the end of its list. */
export function productIn(row: MatrixRow, { product, position }: MatrixColumn): number | undefined {
  if (product !== null) return product;
  let seen = 0;
  const found = row.cells.findIndex((cell) => cell?.offered && seen++ === position);
  return found < 0 ? undefined : found;
}

function describe({ name, offers, minOffers, spend, budget }: ProductFigures): string {
  return [
    name,
    `${countOf(offers, 'offer')}${minOffers > 0 ? `, minimum ${formatCount(minOffers)}` : ''}`,
    `${formatMoney(spend)} spent${budget < Infinity ? `, budget ${formatMoney(budget)}` : ''}`,
  ].join('\n');
}
