import type { GridInstance } from '../../../model/instance';
import { Random } from '../../../model/random';
import { sharedInt32 } from '../../../model/shared-array';
import { isWhole, type MoneyUnit } from '../../money-unit';
import { PASSES } from '../tuning';
import { kernelMemory } from './pass-kernel';
import { planLayout, type PassLayout } from './pass-layout';

/** The return that stands for an offer that cannot be made: no price makes it attractive. */
export const FORBIDDEN = -1e30;

/** One of the instance's products as the pricing sees it. Money is in the problem's unit. */
export interface Product {
  /** Its number in the instance. */
  readonly source: number;
  readonly budget: number;
  readonly minOffers: number;
  readonly fixedCost: number;
  /** Dearer offers cannot be part of any plan. */
  readonly highestCost: number;
}

/**
 * The pricing's own copy of an instance: chosen products only, money in `unit`, and the clients in
 * a scattered order, so that the first few thousand are a fair sample.
 */
export interface Problem {
  readonly instance: GridInstance;
  readonly clients: number;
  readonly products: readonly Product[];
  readonly hurdle: number;
  readonly unit: MoneyUnit;
  readonly memory: WebAssembly.Memory;
  readonly layout: PassLayout;
  /** A client's returns start at `2 * width * client`, and its costs `width` later. */
  readonly cells: Float64Array;
  readonly limits: Float64Array;
  /** All contact limits together. */
  readonly capacity: number;
  readonly thresholds: Float64Array;
  /** Per client: its number in the instance. */
  readonly sources: Int32Array;
}

/** An amount in units, without the noise that dividing leaves on a whole number. */
function inUnits(amount: number, unit: MoneyUnit): number {
  const units = amount / unit.size;
  return isWhole(units) ? Math.round(units) : units;
}

/** The product with its rules as the instance states them. */
export function productAsStated(instance: GridInstance, source: number, unit: MoneyUnit): Product {
  return {
    source,
    budget: inUnits(instance.budget[source], unit),
    minOffers: instance.minOffers[source],
    fixedCost: inUnits(instance.fixedCost[source], unit),
    highestCost: Infinity,
  };
}

/** A problem whose clients are yet to be copied in. It holds only what another thread needs for that. */
export type EmptyProblem = Omit<Problem, 'capacity' | 'instance'> & {
  readonly instance: Pick<
    GridInstance,
    'products' | 'cost' | 'returns' | 'eligible' | 'contactLimit'
  >;
};

/** On this thread alone. Valid until it builds the next one: they share the kernel's memory. */
export function buildProblem(
  instance: GridInstance,
  products: readonly Product[],
  unit: MoneyUnit,
  seed: number,
): Problem {
  const empty = layOutProblem(instance, products, unit, seed);
  copyClients(empty, 0, empty.clients);
  return filledProblem(empty, instance);
}

export function layOutProblem(
  instance: GridInstance,
  products: readonly Product[],
  unit: MoneyUnit,
  seed: number,
): EmptyProblem {
  const { clients, hurdle, cost, returns, eligible, contactLimit } = instance;
  const layout = planLayout(clients, products.length);
  const memory = kernelMemory(layout);
  const view = (start: number, length: number) =>
    new Float64Array(memory.buffer, start * 8, length);
  view(layout.limits, layout.size - layout.limits).fill(0);
  return {
    instance: { products: instance.products, cost, returns, eligible, contactLimit },
    clients,
    products,
    hurdle,
    unit,
    memory,
    layout,
    cells: view(layout.cells, 2 * layout.width * clients),
    limits: view(layout.limits, clients),
    thresholds: view(layout.thresholds, clients),
    sources: scatteredOrder(clients, seed),
  };
}

export function copyClients(problem: EmptyProblem, first: number, end: number): void {
  const { instance, products, cells, limits, sources } = problem;
  const { cost: costs, returns, eligible, contactLimit } = instance;
  const { size, dividesOffers } = problem.unit;
  const { width } = problem.layout;
  const columns = Int32Array.from(products, ({ source }) => source);
  const highestCosts = Float64Array.from(products, ({ highestCost }) => highestCost);
  for (let client = first; client < end; client++) {
    const limit = contactLimit[sources[client]];
    const sourceRow = sources[client] * instance.products;
    const row = 2 * width * client;
    let allowed = 0;
    for (let product = 0; product < width; product++) {
      let expected = FORBIDDEN;
      let cost = 0;
      const cell = product < columns.length && limit > 0 ? sourceRow + columns[product] : -1;
      if (cell >= 0 && eligible[cell] && costs[cell] / size <= highestCosts[product]) {
        expected = returns[cell] / size;
        cost = costs[cell] / size;
        allowed++;
      }
      // Flooring is much faster than Math.round.
      cells[row + product] = dividesOffers ? Math.floor(expected + 0.5) : expected;
      cells[row + width + product] = dividesOffers ? Math.floor(cost + 0.5) : cost;
    }
    limits[client] = Math.min(limit, allowed);
  }
}

export function filledProblem(problem: EmptyProblem, instance: GridInstance): Problem {
  let capacity = 0;
  for (let client = 0; client < problem.clients; client++) capacity += problem.limits[client];
  return { ...problem, instance, capacity };
}

export function greatestCommonDivisor(first: number, second: number): number {
  return second === 0 ? first : greatestCommonDivisor(second, first % second);
}

/**
 * Steps by the golden ratio, which spreads every prefix evenly over sorted or stratified files.
 * Large instances move in short runs of clients, which the cache reads much faster.
 */
function scatteredOrder(clients: number, seed: number): Int32Array {
  const runLength = Math.ceil(clients / PASSES.mostRuns);
  const runs = Math.ceil(clients / runLength);
  let stride = Math.round(runs * 0.6180339887);
  while (greatestCommonDivisor(stride, runs) > 1) stride++;
  const order = sharedInt32(clients);
  let run = new Random(seed).integer(0, runs - 1);
  for (let placed = 0; placed < clients; run = (run + stride) % runs) {
    const end = Math.min((run + 1) * runLength, clients);
    for (let client = run * runLength; client < end; client++) order[placed++] = client;
  }
  return order;
}
