import { transfer, transferGain } from './moves';
import type { Search } from './search';
import { CandidateQueues, holdersOf, type SweepLimits } from './sweep';

/** N1, on every open product. Says whether it moved anything. */
export function sweepReplacements(search: Search, limits: SweepLimits): boolean {
  const products = search.assignment.openProducts();
  return products.filter((product) => replaceHolders(search, product, limits)).length > 0;
}

/** Each free client, from the top of the ranking, displaces the lowest holder that it beats. */
export function replaceHolders(search: Search, product: number, limits: SweepLimits): boolean {
  const { assignment } = search;
  const { window, toll, memory } = limits;
  if (assignment.totalRoom === 0) return false;
  const { byRatio, costBand, roughMargin } = search.rankings[product];
  const holders = new CandidateQueues(
    holdersOf(search, product)
      .reverse()
      .filter((holder) => !memory?.forbids(holder, product)),
    (holder) => costBand[holder],
    (holder) => -roughMargin[holder],
  );
  let moved = false;
  for (let rank = 0, examined = 0; rank < byRatio.length && examined < window; rank++) {
    const client = byRatio[rank];
    if (!assignment.hasRoomFor(client, product)) continue;
    examined++;
    const replacing = (first: number) => ({ first, from: product, second: client, to: product });
    const holder = holders.takeFirst(
      -roughMargin[client],
      (first) =>
        transferGain(assignment, replacing(first), toll) > 0 && !memory?.forbids(client, product),
    );
    if (holder < 0) continue;
    transfer(assignment, replacing(holder));
    memory?.forbid(client, product);
    memory?.forbid(holder, product);
    moved = true;
  }
  return moved;
}
