import type { GridInstance } from '../../model/instance';
import { Random } from '../../model/random';
import { isWhole, type MoneyUnit } from '../money-unit';
import { kernelMemory } from './pass-kernel';
import { planLayout, type PassLayout } from './pass-layout';

/** The return that stands for an offer that cannot be made: no price makes it attractive. */
export const FORBIDDEN = -1e30;

const MOST_RUNS = 20_000;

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

/** Valid until this thread builds the next one: they share the kernel's memory. */
export function buildProblem(
  instance: GridInstance,
  products: readonly Product[],
  unit: MoneyUnit,
  seed: number,
): Problem {
  const { clients, hurdle } = instance;
  const layout = planLayout(clients, products.length);
  const memory = kernelMemory(layout);
  const view = (start: number, length: number) =>
    new Float64Array(memory.buffer, start * 8, length);
  view(layout.limits, layout.size - layout.limits).fill(0);
  const problem = {
    instance,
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
  for (let client = 0; client < clients; client++) copyClient(instance, problem, client);
  return { ...problem, capacity: problem.limits.reduce((total, limit) => total + limit, 0) };
}

function copyClient(
  instance: GridInstance,
  problem: Omit<Problem, 'capacity'>,
  client: number,
): void {
  const { products, cells, unit } = problem;
  const { width } = problem.layout;
  const source = problem.sources[client];
  const limit = instance.contactLimit[source];
  const row = 2 * width * client;
  let allowed = 0;
  for (let product = 0; product < width; product++) {
    cells[row + product] = FORBIDDEN;
    cells[row + width + product] = 0;
    if (product === products.length || limit === 0) continue;
    const cell = source * instance.products + products[product].source;
    if (!instance.eligible[cell]) continue;
    const cost = instance.cost[cell] / unit.size;
    const expected = instance.returns[cell] / unit.size;
    if (cost > products[product].highestCost) continue;
    // Flooring is much faster than Math.round.
    cells[row + product] = unit.dividesOffers ? Math.floor(expected + 0.5) : expected;
    cells[row + width + product] = unit.dividesOffers ? Math.floor(cost + 0.5) : cost;
    allowed++;
  }
  problem.limits[client] = Math.min(limit, allowed);
}

export function greatestCommonDivisor(first: number, second: number): number {
  return second === 0 ? first : greatestCommonDivisor(second, first % second);
}

/**
 * Steps by the golden ratio, which spreads every prefix evenly over sorted or stratified files.
 * Large instances move in short runs of clients, which the cache reads much faster.
 */
function scatteredOrder(clients: number, seed: number): Int32Array {
  const runLength = Math.ceil(clients / MOST_RUNS);
  const runs = Math.ceil(clients / runLength);
  let stride = Math.round(runs * 0.6180339887);
  while (greatestCommonDivisor(stride, runs) > 1) stride++;
  const order = new Int32Array(clients);
  let run = new Random(seed).integer(0, runs - 1);
  for (let placed = 0; placed < clients; run = (run + stride) % runs) {
    const end = Math.min((run + 1) * runLength, clients);
    for (let client = run * runLength; client < end; client++) order[placed++] = client;
  }
  return order;
}
