import type { GridInstance } from '../../model/instance';
import { LinearModel, type Term } from '../highs/linear-model';

/**
 * The benchmark's MILP, with money counted in `unit`. Column `cell` makes that offer, and column
 * `clients * products + j` opens product `j`.
 */
export function buildWholeModel(instance: GridInstance, unit: number): LinearModel {
  const { clients, products, eligible, forced } = instance;
  const costOf = (cell: number) => (eligible[cell] ? instance.cost[cell] / unit : 0);
  const returnOf = (cell: number) => (eligible[cell] ? instance.returns[cell] / unit : 0);
  const model = new LinearModel();
  const hurdle: Term[] = [];

  for (let client = 0; client < clients; client++) {
    const offers: Term[] = [];
    for (let cell = client * products; cell < (client + 1) * products; cell++) {
      model.addColumn(returnOf(cell) - costOf(cell), 0, eligible[cell], 'integer');
      offers.push([cell, 1]);
      hurdle.push([cell, returnOf(cell) - (1 + instance.hurdle) * costOf(cell)]);
    }
    model.addRow(-Infinity, instance.contactLimit[client], offers);
  }

  for (let product = 0; product < products; product++) {
    const fixedCost = instance.fixedCost[product] / unit;
    const lowest = forced[product] === 'open' ? 1 : 0;
    const highest = forced[product] === 'closed' ? 0 : 1;
    const open = model.addColumn(-fixedCost, lowest, highest, 'integer');
    const cells = Array.from({ length: clients }, (_, client) => client * products + product);
    const count = cells.map((cell): Term => [cell, 1]);
    const spend = cells.map((cell): Term => [cell, costOf(cell)]);
    model.addRow(-Infinity, instance.budget[product] / unit, spend);
    model.addRow(0, Infinity, [...count, [open, -instance.minOffers[product]]]);
    model.addRow(-Infinity, 0, [...count, [open, -clients]]);
    hurdle.push([open, -(1 + instance.hurdle) * fixedCost]);
  }

  model.addRow(0, Infinity, hurdle);
  for (const pair of instance.pairs) {
    const members = pair.map((product): Term => [clients * products + product, 1]);
    model.addRow(-Infinity, 1, members);
  }
  return model;
}
