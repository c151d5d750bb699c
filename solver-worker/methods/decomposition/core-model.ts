import type { ModelData } from 'highs';
import { LinearModel, type Term } from '../highs/linear-model';
import type { Assignment } from './assignment';
import type { Core } from './core';

/** Lets a rule that is met exactly survive the rounding of its sums. */
const ROUNDING = 1e-13;

/** The MIP over a core: one binary per offer, with the plan's whole profit as its objective. */
export function buildCoreModel(assignment: Assignment, core: Core, leastProfit: number): ModelData {
  const { products, hurdle } = assignment.problem;
  const model = new LinearModel();
  const byClient = new Map<number, Term[]>();
  const counts = products.map((): Term[] => []);
  const spends = products.map((): Term[] => []);
  const surpluses: Term[] = [];
  const margins: Term[] = [];
  const current = currentValues(assignment, core);
  const held = (terms: Term[]) => terms.reduce((sum, [at, value]) => sum + current[at] * value, 0);

  for (const cell of core) {
    const [client, product] = [Math.floor(cell / products.length), cell % products.length];
    const cost = assignment.costOf(client, product);
    const expected = assignment.returnOf(client, product);
    const column = model.addColumn(expected - cost, 0, 1, 'integer');
    if (!byClient.has(client)) byClient.set(client, []);
    byClient.get(client)?.push([column, 1]);
    counts[product].push([column, 1]);
    spends[product].push([column, cost]);
    surpluses.push([column, expected - (1 + hurdle) * cost]);
    margins.push([column, expected - cost]);
  }

  for (const [client, offers] of byClient) {
    const taken = assignment.open.filter((product) => assignment.has(client, product)).length;
    const room = assignment.problem.limits[client] - taken + held(offers);
    if (offers.length > room) model.addRow(-Infinity, room, offers);
  }
  for (const product of assignment.open) {
    const { minOffers, budget } = products[product];
    const missing = minOffers - assignment.offers[product];
    const unspent = budget * (1 + ROUNDING) - assignment.spend[product];
    model.addRow(missing + held(counts[product]), Infinity, counts[product]);
    model.addRow(-Infinity, unspent + held(spends[product]), spends[product]);
  }
  const shortfall = (1 + hurdle) * assignment.totalSpend * (1 - ROUNDING) - assignment.revenue;
  const worstSurplus = surpluses.reduce((sum, [, value]) => sum + Math.min(value, 0), 0);
  const leastSurplus = shortfall + held(surpluses);
  if (leastSurplus > worstSurplus) model.addRow(leastSurplus, Infinity, surpluses);

  const fixedProfit = assignment.profit - held(margins);
  if (leastProfit > -Infinity) model.addRow(leastProfit - fixedProfit, Infinity, margins);
  return model.toData(fixedProfit);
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
