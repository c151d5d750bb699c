import { COST_BANDS } from '../local-search/rankings';

/** The clients who could take one side of a move. */
export interface Side {
  readonly clients: readonly number[];
  bandOf(client: number): number;
  gainOf(client: number): number;
}

/**
 * The clients worth trying: in each band of costs, the one that gains the most without being tabu,
 * and the tabu ones that gain more and so might make a new best plan.
 */
export function shortlist(side: Side, isTabu: (client: number) => boolean): number[] {
  const leaders = new Array<number>(COST_BANDS ** 2).fill(-1);
  const leadingGains = new Array<number>(COST_BANDS ** 2).fill(-Infinity);
  const tabu: number[] = [];
  for (const client of side.clients) {
    const band = side.bandOf(client);
    const gain = side.gainOf(client);
    if (gain <= leadingGains[band]) continue;
    if (isTabu(client)) {
      tabu.push(client);
    } else {
      leaders[band] = client;
      leadingGains[band] = gain;
    }
  }
  return [...leaders.filter((client) => client >= 0), ...tabu];
}
