import type { ModelData } from 'highs';
import { LinearModel, type Term } from '../highs/linear-model';
import type { Assignment } from './assignment';
import { offersByClient, type Core } from './core';

/** What one unit of a column does to an assignment, in which the column stands at `now`. */
export interface Change {
  readonly column: number;
  readonly now: number;
  readonly margin: number;
  /** The offer that it makes, if any. */
  readonly offer: { readonly product: number; readonly cost: number } | null;
}

/** Lets a rule that is met exactly survive the rounding of its sums. */
const ROUNDING = 1e-13;

/** The MIP over a core, with one binary for each offer. */
export function buildCoreModel(assignment: Assignment, core: Core, leastProfit: number): ModelData {
  const model = new LinearModel();
  const changes: Change[] = [];
  for (const [client, products] of offersByClient(core, assignment.problem.products.length)) {
    const own = products.map((product): Change => {
      const cost = assignment.costOf(client, product);
      const margin = assignment.returnOf(client, product) - cost;
      const column = model.addColumn(margin, 0, 1, 'integer');
      return { column, now: +assignment.has(client, product), margin, offer: { product, cost } };
    });
    const offers = weigh(own, () => 1);
    const room = assignment.roomOf(client) + offers.now;
    if (own.length > room) model.addRow(-Infinity, room, offers.terms);
    changes.push(...own);
  }
  return addRules(model, assignment, changes, leastProfit);
}

/** Adds every rule that ties clients together. The objective becomes the plan's whole profit. */
export function addRules(
  model: LinearModel,
  assignment: Assignment,
  changes: Change[],
  leastProfit: number,
): ModelData {
  const { products, hurdle } = assignment.problem;
  const costOf = ({ offer }: Change) => offer?.cost ?? 0;
  for (const product of assignment.open) {
    const own = changes.filter(({ offer }) => offer?.product === product);
    const [count, spend] = [weigh(own, () => 1), weigh(own, costOf)];
    const missing = products[product].minOffers - assignment.offers[product];
    const unspent = products[product].budget * (1 + ROUNDING) - assignment.spend[product];
    model.addRow(count.now + missing, Infinity, count.terms);
    model.addRow(-Infinity, spend.now + unspent, spend.terms);
  }

  const surplus = weigh(changes, (change) => change.margin - hurdle * costOf(change));
  const shortfall = (1 + hurdle) * assignment.totalSpend * (1 - ROUNDING) - assignment.revenue;
  model.addRow(surplus.now + shortfall, Infinity, surplus.terms);

  const profit = weigh(changes, ({ margin }) => margin);
  const fixedProfit = assignment.profit - profit.now;
  if (leastProfit > -Infinity) model.addRow(leastProfit - fixedProfit, Infinity, profit.terms);
  return model.toData(fixedProfit);
}

/** A weighted sum of columns, and its value in the assignment. */
function weigh(changes: Change[], weightOf: (change: Change) => number) {
  const terms = changes.map((change): Term => [change.column, weightOf(change)]);
  return { terms, now: changes.reduce((sum, change) => sum + change.now * weightOf(change), 0) };
}

export function currentValues(assignment: Assignment, core: Core): Float64Array {
  return Float64Array.from(core, (cell) => assignment.taken[cell]);
}

export function applyValues(assignment: Assignment, core: Core, values: Float64Array): void {
  const products = assignment.problem.products.length;
  core.forEach((cell, column) => {
    assignment.set(Math.floor(cell / products), cell % products, values[column] > 0.5);
  });
}
