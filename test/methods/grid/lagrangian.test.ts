// The parts that make bounds, each against brute force. A whole solve hides a bound that is too low
// whenever it finds the best plan first.
import { expect, it } from 'vitest';
import { Lagrangian } from '../../../solver-worker/methods/grid/knapsacks/lagrangian';
import { MADE, Node } from '../../../solver-worker/methods/grid/knapsacks/node';
import { Random } from '../../../solver-worker/model/random';
import { everyPlan } from '../../support/campaign-brute-force';

const SEEDS = [...Array(120).keys()];
const sum = (items, valueOf) => items.reduce((total, item) => total + valueOf(item), 0);
const highest = (plans, valueOf) => Math.max(...plans.map(valueOf));

it('branch and price bounds a core, and each offer decided the other way, at any prices', () => {
  const [clients, offers] = [4, [...Array(8).keys()]];
  for (const seed of SEEDS) {
    const random = new Random(seed);
    const draw = (length, least, most) =>
      Float64Array.from({ length }, () => random.integer(least, most));
    const core = {
      starts: Int32Array.of(0, clients, 2 * clients),
      client: Int32Array.from(offers, (offer) => offer % clients),
      cost: draw(8, 2, 9),
      margin: draw(8, -2, 12),
      hurdleUse: draw(8, -3, 2),
      budget: draw(2, 9, 20),
      minOffers: draw(2, 0, 1),
      room: draw(clients + 1, 1, 2),
      prices: draw(clients + 1, 0, seed % 2),
      fixedProfit: 5,
    };
    const keepsProduct = (plan, product) => {
      const own = plan.filter((offer) => Math.floor(offer / clients) === product);
      const spend = sum(own, (offer) => core.cost[offer]);
      return own.length >= core.minOffers[product] && spend <= core.budget[product];
    };
    const plans = everyPlan(8).filter(
      (plan) =>
        [0, 1].every((product) => keepsProduct(plan, product)) &&
        plan.every((offer) => !plan.includes(offer + clients) || core.room[offer] > 1) &&
        sum(plan, (offer) => core.hurdleUse[offer]) <= core.room[clients],
    );
    const profitOf = (plan) => core.fixedProfit + sum(plan, (offer) => core.margin[offer]);

    const lagrangian = new Lagrangian(core);
    const bound = lagrangian.evaluate(Node.root(core, Infinity), core.prices, 0);
    expect(bound, `seed ${seed}`).toBeGreaterThanOrEqual(highest(plans, profitOf));
    for (const offer of offers) {
      const isPreferred = lagrangian.preferred[offer] === MADE;
      const others = plans.filter((plan) => plan.includes(offer) !== isPreferred);
      expect(bound - lagrangian.penalties[offer], `seed ${seed}`).toBeGreaterThanOrEqual(
        highest(others, profitOf) - 1e-9,
      );
    }
  }
});
