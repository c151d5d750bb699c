import { orderClients } from '../../solver-worker/methods/gates/client-orders';
import { Assignment } from '../../solver-worker/methods/local-search/assignment';
import { OfferSet } from '../../solver-worker/methods/local-search/offer-set';
import { rankClients } from '../../solver-worker/methods/local-search/rankings';
import { Random } from '../../solver-worker/model/random';
import { instanceOf, planOf } from './instances';

/** An instance whose budgets and contact limits both bind. */
export function drawnInstance(clients, products) {
  const random = new Random(clients);
  const draws = (length, low, high) => Array.from({ length }, () => random.integer(low, high));
  const table = (low, high) => Array.from({ length: clients }, () => draws(products, low, high));
  return instanceOf({
    cost: table(1, 3),
    returns: table(0, 16),
    contactLimit: draws(clients, 1, 2),
    minOffers: draws(products, 1, clients / 2),
    budget: draws(products, clients / 2, clients),
    fixedCost: draws(products, 0, clients),
  });
}

/** What the heuristics' operators work on, holding the plan in `rows` if given. */
export function searchOf(instance, rows = null) {
  const poll = () => undefined;
  const assignment = new Assignment(instance);
  if (rows) assignment.load(OfferSet.of(instance, planOf(rows)));
  const [rankings, orders] = [rankClients(instance, poll), orderClients(instance, poll)];
  return { assignment, rankings, orders, poll, random: new Random(1) };
}
