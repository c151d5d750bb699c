// The formulation's rows, in the terms of a pricing problem: its products, and money in its unit.
import { formulate, type Formulation } from '../../formulation/formulation';
import { GOAL, ONE } from '../../formulation/linking-rows';
import { NO_CONTACT_LIMIT, type GridInstance } from '../../model/instance';
import type { Problem } from './pricing/problem';

/** `Σ_j (opening + perOffer × offers + perCost × spend + perReturn × revenue) <= limit`. */
export interface ProductRow {
  readonly limit: number;
  /** Each per product of the instance. */
  readonly opening: Float64Array;
  readonly perOffer: Float64Array;
  readonly perCost: Float64Array;
  readonly perReturn: Float64Array;
}

/** On a grid, a class of offers is a product. */
export function productRows({ instance, rows, terms, columns }: Formulation): ProductRow[] {
  const zeros = () => new Float64Array(instance.products);
  const written = rows.map(({ limit, openings }) => {
    const opening = zeros();
    for (const [product, coefficient] of openings) opening[product] += coefficient;
    return { limit, opening, perOffer: zeros(), perCost: zeros(), perReturn: zeros() };
  });
  for (let product = 0; product < instance.products; product++) {
    for (let term = terms.starts[product]; term < terms.starts[product + 1]; term++) {
      if (terms.row[term] === GOAL) continue;
      const { perOffer, perCost, perReturn } = written[terms.row[term]];
      const column = terms.column[term];
      const weights =
        column === ONE ? perOffer : columns[column].numbers === instance.cost ? perCost : perReturn;
      weights[product] += terms.factor[term];
    }
  }
  return written;
}

/** The rows on open products alone, such as cannibal pairs. */
export function openingRows(instance: GridInstance): ProductRow[] {
  // Writing the rules that the prices take care of would cost a pass over the clients.
  const unpriced = {
    ...instance,
    budget: instance.budget.map(() => Infinity),
    minOffers: instance.minOffers.map(() => 0),
    contactLimit: new Int32Array(instance.clients).fill(NO_CONTACT_LIMIT),
    hurdle: null,
  };
  return productRows(formulate(unpriced)).filter(({ perOffer, perCost, perReturn }) =>
    [perOffer, perCost, perReturn].every((weights) => weights.every((weight) => weight === 0)),
  );
}

const formulations = new WeakMap<Problem, Formulation>();

/** With the budgets and fixed costs as the problem has them: tightened, and in its unit. */
export function formulationOf(problem: Problem): Formulation {
  const known = formulations.get(problem);
  if (known) return known;
  const { instance, products } = problem;
  const [budget, fixedCost] = [instance.budget.slice(), instance.fixedCost.slice()];
  for (const product of products) {
    budget[product.source] = product.budget;
    fixedCost[product.source] = product.fixedCost;
  }
  const formulation = formulate({ ...instance, budget, fixedCost });
  formulations.set(problem, formulation);
  return formulation;
}
