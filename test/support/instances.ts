import { allocateInstance } from '../../solver-worker/model/instance';
import { emptyPlan } from '../../solver-worker/model/plan';
import { Random } from '../../solver-worker/model/random';

/** An instance from plain rows, one per client. A null return makes the offer ineligible. */
export function instanceOf({ cost, returns, hurdle = 0, ...rules }) {
  const [clients, products] = [cost.length, cost[0].length];
  const { contactLimit, minOffers = [], budget, fixedCost = [], ...rest } = rules;
  const instance = allocateInstance(clients, products, hurdle);
  instance.cost.set(cost.flat());
  instance.returns.set(returns.flat().map((value) => value ?? 0));
  instance.eligible.set(returns.flat().map((value) => (value === null ? 0 : 1)));
  instance.contactLimit.set(contactLimit ?? new Array(clients).fill(products));
  instance.minOffers.set(minOffers);
  instance.budget.set(budget ?? new Array(products).fill(1000));
  instance.fixedCost.set(fixedCost);
  return { ...instance, ...rest };
}

/** A plan from rows of 0 and 1, one per client. */
export function planOf(rows) {
  const plan = emptyPlan({ clients: rows.length, products: rows[0].length });
  plan.offers.set(rows.flat());
  return plan;
}

/** Small enough for brute force, and full of edge cases. */
export function tinyInstance(seed) {
  const random = new Random(seed);
  const chance = (probability) => random.fraction() < probability;
  const pick = (choices) => choices[random.integer(0, choices.length - 1)];
  const products = random.integer(1, 4);
  const clients = random.integer(1, Math.min(6, Math.floor(14 / products)));
  const decimals = pick([0, 0, 1, 2, 9]);
  const money = (most) => Number(random.between(0, most).toFixed(decimals));
  const perProduct = (draw) => Array.from({ length: products }, draw);
  const perClient = (draw) => Array.from({ length: clients }, draw);
  const ineligible = pick([0, 0, 0.3]);
  const forcing = pick([0, 0, 0.4]);
  const pairs = perProduct(() => [
    random.integer(0, products - 1),
    random.integer(0, products - 1),
  ]);
  return instanceOf({
    hurdle: pick([0, 0.1, 0.5, 1, 1.5, 2]),
    cost: perClient(() => perProduct(() => (chance(0.1) ? 0 : money(4)))),
    returns: perClient(() => perProduct(() => (chance(ineligible) ? null : money(12)))),
    contactLimit: perClient(() => random.integer(0, products)),
    minOffers: perProduct(() => random.integer(0, Math.ceil(clients / 2))),
    budget: perProduct(() => money(3 * clients)),
    fixedCost: perProduct(() => (chance(0.2) ? 0 : money(6))),
    forced: perProduct(() => (chance(forcing) ? pick(['open', 'open', 'closed']) : 'free')),
    pairs: pairs.filter(([first, second]) => first !== second && chance(0.5)),
  });
}
