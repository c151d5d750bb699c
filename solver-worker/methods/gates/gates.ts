import type { GridInstance } from '../../model/instance';
import { copyPlan } from '../../model/plan';
import { concludeFrom } from '../findings';
import { forcesTheImpossible } from '../local-search/forced';
import { OfferSet } from '../local-search/offer-set';
import { rankClients } from '../local-search/rankings';
import { pollFor, untilStopped } from '../local-search/search';
import type { Method } from '../method';
import { orderClients } from './client-orders';
import { startsThatFit } from './effort';
import { shareStarts } from './share-starts';
import { STARTS } from './start';

/** GATeS, by Müller and others: eight starts of local search with a genetic algorithm. */
export const solveGates: Method<GridInstance> = async (instance, options, progress) => {
  if (forcesTheImpossible(instance)) {
    progress.tighten(-Infinity);
    return progress.conclude();
  }
  const poll = pollFor(() => progress.shouldStop());
  const groundwork = untilStopped(() => ({
    instance,
    rankings: rankClients(instance, poll),
    orders: orderClients(instance, poll),
    seed: options.seed,
    given: progress.findings,
  }));
  if (!groundwork) return progress.conclude();

  // A tie goes to the lowest start, not to the first to report, so threads cannot change the plan.
  let winner = { start: -1, findings: progress.findings };
  const threads = Math.min(options.threads, STARTS, startsThatFit(instance));
  await shareStarts(groundwork, threads, progress, (start, bits) => {
    const plan = new OfferSet(instance, bits).toPlan();
    const profit = progress.submit(plan);
    if (profit === null || profit < winner.findings.profit) return;
    if (profit > winner.findings.profit) winner = { start, findings: progress.findings };
    else if (start < winner.start) {
      winner = { start, findings: { ...winner.findings, plan: copyPlan(plan) } };
    }
  });
  return concludeFrom(winner.findings, options.gap);
};
