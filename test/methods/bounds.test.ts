// The parts that make bounds, each against brute force. A whole solve hides a bound that is too low
// whenever it finds the best plan first.
import { describe, expect, it } from 'vitest';
import { formulate } from '../../solver-worker/formulation/formulation';
import { Lagrangian } from '../../solver-worker/methods/branch-and-price/lagrangian';
import { MADE, Node } from '../../solver-worker/methods/branch-and-price/node';
import { relax } from '../../solver-worker/methods/column-generation/block-relaxation';
import { Ledger } from '../../solver-worker/methods/column-generation/ledger';
import { respond } from '../../solver-worker/methods/column-generation/passes';
import { ShardPacker } from '../../solver-worker/methods/column-generation/shard';
import { numberAttribute } from '../../solver-worker/model/attribute';
import { clientOf } from '../../solver-worker/model/offers';
import { Random } from '../../solver-worker/model/random';
import { everyPlan } from '../support/campaign-brute-force';
import { limit, plainCampaign } from '../support/plain-campaigns';

const SEEDS = [...Array(120).keys()];
const sum = (items, valueOf) => items.reduce((total, item) => total + valueOf(item), 0);
const highest = (plans, valueOf) => Math.max(...plans.map(valueOf));

describe('a household’s search', () => {
  /** Each member may have a few offers, and all share a budget in cents. */
  function drawHousehold(seed) {
    const random = new Random(seed);
    const [clients, products] = seed % 2 ? [1, 10] : [3, 3];
    const [most, budget] = [random.integer(1, products - 1), random.integer(500, 1500) / 100];
    const instance = plainCampaign(clients, products, {
      costOf: () => random.integer(50, 500) / 100,
      returnOf: () => random.between(3, 12),
      attributes: [numberAttribute('Household', 'client', new Array(clients).fill(1))],
      rules: [limit({ measure: 'spend', per: ['Household'], max: budget })],
    });
    instance.contactLimit.fill(most);
    const { cost, returns } = instance;
    const fits = (plan) =>
      sum(plan, (offer) => cost[offer]) <= budget + 1e-9 &&
      plan
        .slice(most)
        .every((offer, at) => clientOf(instance, offer) > clientOf(instance, plan[at]));
    return {
      shard: new ShardPacker(formulate(instance, 0)).pack(Int32Array.of(0)),
      products,
      plans: everyPlan(cost.length).filter(fits),
      profitOf: (plan) => sum(plan, (offer) => returns[offer] - cost[offer]),
    };
  }
  const HOUSEHOLDS = SEEDS.map(drawHousehold);
  const prices = new Float64Array();

  it('finds the best set, and still bounds it when it runs out of nodes', () => {
    let looseBounds = 0;
    HOUSEHOLDS.forEach(({ shard, products, plans, profitOf }, seed) => {
      const best = highest(plans, profitOf);
      const open = new Uint8Array(products).fill(1);
      const boundAfter = (nodeLimit) => respond({ prices, open, share: 1, nodeLimit })(shard).bound;
      expect(boundAfter(1e6), `seed ${seed}`).toBeCloseTo(best, 9);
      for (const bound of [1, 3, 10, 30].map(boundAfter)) {
        expect(bound, `seed ${seed}`).toBeGreaterThanOrEqual(best - 1e-9);
        if (bound > best + 1e-9) looseBounds++;
      }
    });
    expect(looseBounds).toBeGreaterThan(SEEDS.length / 2);
  });

  it('gives a cut that holds for every set of products', () => {
    HOUSEHOLDS.forEach(({ shard, products, plans, profitOf }, seed) => {
      const random = new Random(seed);
      const weights = Float64Array.from({ length: products }, () => random.fraction());
      const possible = new Uint8Array(products).fill(1);
      const cut = relax({ prices, weights, possible, fine: 100, scales: null })(shard, 0);
      const excessOf = (plan) => {
        const open = [...new Set(plan.map((offer) => offer % products))];
        return profitOf(plan) - cut.constant - sum(open, (product) => cut.terms[product]);
      };
      expect(highest(plans, excessOf), `seed ${seed}`).toBeLessThanOrEqual(1e-9);
    });
  });
});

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

it('prices the windows of a soft rule at no more than its penalty together', () => {
  const instance = plainCampaign(3, 2, {
    attributes: [numberAttribute('Date', 'product', [1, 9])],
    rules: [limit({ max: 1, withinDays: 2, penalty: 4 }), limit({ name: 'Hard', max: 5 })],
  });
  const formulation = formulate(instance);
  const ledger = new Ledger(formulation, [
    new ShardPacker(formulation).pack(Int32Array.of(0, 1, 2)),
  ]);
  expect([...ledger.capAtPenalties(Float64Array.of(6, 2, 9))]).toEqual([3, 1, 9]);
  expect([...ledger.capAtPenalties(Float64Array.of(1, 2, 9))]).toEqual([1, 2, 9]);
});
