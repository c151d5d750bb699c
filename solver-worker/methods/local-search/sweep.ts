import type { Search } from './search';
import type { TabuMemory } from './tabu-memory';

/** What holds back a sweep, which otherwise makes every improving move that it meets. */
export interface SweepLimits {
  /** The most candidates that one scan examines. */
  readonly window: number;
  /** What a move must earn for each unit of extra cost. */
  readonly toll: number;
  /** It learns of every move, and forbids undoing one. */
  readonly memory: TabuMemory | null;
}

export const NO_LIMITS: SweepLimits = { window: Infinity, toll: 0, memory: null };

const LEAST_RISE = 1e-4;

/** Whether a round of sweeps earned enough to be worth another. */
export function hasRisen(before: number, after: number): boolean {
  return after - before > LEAST_RISE * Math.abs(before);
}

/** The product's holders, from the top of its ranking. */
export function holdersOf({ assignment, rankings, poll }: Search, product: number): number[] {
  poll();
  const { byRatio } = rankings[product];
  const holders: number[] = [];
  for (let rank = 0; holders.length < assignment.count[product]; rank++) {
    if (assignment.offers.has(byRatio[rank], product)) holders.push(byRatio[rank]);
  }
  return holders;
}

/** The free clients who lack the product, from the top of its ranking. */
export function outsidersOf({ assignment, rankings, poll }: Search, product: number): number[] {
  poll();
  const outsiders: number[] = [];
  if (assignment.totalRoom === 0) return outsiders;
  for (const client of rankings[product].byRatio) {
    if (assignment.hasRoomFor(client, product)) outsiders.push(client);
  }
  return outsiders;
}
