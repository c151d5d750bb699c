/**
 * The clients worth trying on one side of a move: in each band of costs, the one that gains the
 * most without being tabu, and the tabu ones that gain more and so might make a new best plan.
 */
export function shortlist(
  clients: readonly number[],
  bandOf: (client: number) => number,
  gainOf: (client: number) => number,
  isTabu: (client: number) => boolean,
): number[] {
  const leaders: { client: number; gain: number }[] = [];
  const tabu: number[] = [];
  for (const client of clients) {
    const band = bandOf(client);
    const gain = gainOf(client);
    if (leaders[band] && gain <= leaders[band].gain) continue;
    if (isTabu(client)) tabu.push(client);
    else leaders[band] = { client, gain };
  }
  return [...Object.values(leaders).map(({ client }) => client), ...tabu];
}
