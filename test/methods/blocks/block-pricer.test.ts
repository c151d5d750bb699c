import { expect, it, vi } from 'vitest';
import { formulate } from '../../../solver-worker/formulation/formulation';
import { drawCampaign } from '../../../solver-worker/generators/campaign/campaign';
import { completeSpec } from '../../../solver-worker/generators/spec';
import { boundByWholeShares } from '../../../solver-worker/methods/blocks/prices/whole-shares';
import { solveByBlocks } from '../../../solver-worker/methods/blocks/solve-by-blocks';
import { DEFAULT_OPTIONS } from '../../../solver-worker/methods/method';
import { Progress } from '../../../solver-worker/methods/progress';
import { solve } from '../../../solver-worker/methods/solve';
import { numberAttribute } from '../../../solver-worker/model/attribute';
import { checkPlan } from '../../../solver-worker/model/checker';
import { allocateSparseInstance } from '../../../solver-worker/model/instance';
import { instanceOfCampaign, tinyCampaign } from '../../support/tiny-campaigns';

vi.mock('../../../solver-worker/methods/blocks/prices/whole-shares', { spy: true });

const draw = (spec) => drawCampaign(completeSpec({ family: 'campaign', ...spec }));
const limit = (name, fields) => ({ kind: 'limit', name, measure: 'offers', ...fields });

/** Every client has every product, at a cost of 1. */
function evenCampaign(clients, products, returnOf, rules) {
  const instance = allocateSparseInstance(clients, products, clients * products);
  instance.index.starts.forEach((_, client, starts) => (starts[client] = client * products));
  instance.cost.fill(1).forEach((_, offer) => {
    instance.index.product[offer] = offer % products;
    instance.returns[offer] = returnOf(Math.floor(offer / products), offer % products);
  });
  return { ...instance, rules };
}

it('equals milp on campaigns too large for brute force', async () => {
  const draws = Number(process.env.OFFERPLAN_DRAWS ?? 60);
  for (let seed = 0; seed < draws; seed++) {
    const sizes =
      seed % 2 ? { mostOffers: 90, mostClients: 20 } : { mostOffers: 60, mostClients: 4 };
    const instance = instanceOfCampaign(tinyCampaign(seed, sizes));
    const options = { ...DEFAULT_OPTIONS, gap: 0, threads: 1 };
    const bounds = [];
    const progress = new Progress(instance, options, {
      onImprovement: ({ bound }) => bounds.push(bound),
    });
    const ours = await solveByBlocks(instance, options, progress);
    const { status, objective } = await solve(instance, 'milp', options);
    expect(ours.status, `seed ${seed}`).toBe(status);
    if (objective === null) continue;
    expect(ours.objective, `seed ${seed}`).toBeCloseTo(objective, 5);
    expect(Math.min(...bounds), `seed ${seed}`).toBeGreaterThanOrEqual(objective - 1e-5);
  }
});

it('starts from an earlier plan that today’s campaign no longer allows', async () => {
  const perClient = (max) => limit('Pressure', { per: ['Client'], max });
  const budget = limit('Budget', { measure: 'spend', max: 5000 });
  const before = evenCampaign(3000, 3, (client, product) => 2 + ((client + product) % 7), [
    budget,
    perClient(2),
  ]);
  const { plan, sensitivities } = await solve(before, 'decomposition', { threads: 1 });
  const changes = {
    'opt-outs': { eligible: before.eligible.map((_, offer) => +(offer >= 300)) },
    'a closed product': { forced: before.forced.with(0, 'closed') },
    'a tighter rule inside the blocks': { rules: [budget, perClient(1)] },
  };
  for (const [name, change] of Object.entries(changes)) {
    const now = { ...before, ...change };
    const options = { ...DEFAULT_OPTIONS, threads: 1, gap: 0, timeLimit: 60 };
    const started = { ...options, startingPlan: plan, startingPrices: sensitivities };
    const cold = await solveByBlocks(now, options, new Progress(now, options, {}));
    const warm = await solveByBlocks(now, started, new Progress(now, started, {}));
    expect([warm.status, warm.objective], name).toEqual(['optimal', cold.objective]);
  }
});

it('keeps an account’s limits inside the block that its conflict makes', async () => {
  const [accounts, size] = [25, 12];
  const ofProduct = (product) => [{ attribute: 'Product', criterion: `Product ${product}` }];
  const instance = {
    ...evenCampaign(accounts * size, 2, (client, product) => 2 + product + (client % size), [
      {
        kind: 'conflict',
        name: 'One story',
        first: ofProduct(1),
        then: ofProduct(2),
        per: ['Account'],
      },
      limit('Pressure', { per: ['Account'], max: 3 }),
    ]),
    attributes: [
      numberAttribute(
        'Account',
        'client',
        Array.from({ length: accounts * size }, (_, client) => Math.floor(client / size)),
      ),
    ],
  };
  const { rows, rules } = formulate(instance);
  expect(rows.map(({ rule }) => rules[rule].name)).not.toContain('Pressure');
  // Each account's three best clients get the second product.
  expect(await solve(instance, 'decomposition')).toMatchObject({
    status: 'optimal',
    objective: accounts * (13 + 12 + 11),
  });
});

it('proves households and branches, with the same plan on any number of threads', async () => {
  const { instance, reference } = draw({
    clients: 12_000,
    products: 12,
    branches: 20,
    rules: ['households'],
  });
  const [one, three] = [
    await solve(instance, 'decomposition', { threads: 1, gap: 3e-4 }),
    await solve(instance, 'decomposition', { threads: 3, gap: 3e-4 }),
  ];
  expect(one.status).toBe('optimal');
  expect(one.objective).toBeGreaterThan(checkPlan(instance, reference).objective);
  expect(Buffer.compare(one.plan.offers, three.plan.offers)).toBe(0);
  expect(three.bound).toBe(one.bound);
});

it('closes the leaves of a sampled search with bounds that hold for every set', async () => {
  const rules = [limit('One each', { per: ['client'], max: 1 }), limit('Capacity', { max: 3000 })];
  const returnOf = (client, product) =>
    2 + ((client * (7 + 4 * product) + 13 * product) % 101) / 10;
  const instance = { ...evenCampaign(4500, 4, returnOf, rules), pairs: [[0, 1]] };
  instance.fixedCost.set([900, 950, 1500, 1400]);
  const results = [];
  for (let set = 0; set < 16; set++) {
    const forced = [0, 1, 2, 3].map((product) => ((set >> product) & 1 ? 'open' : 'closed'));
    results.push(await solve({ ...instance, forced }, 'decomposition', { threads: 1 }));
  }
  const best = Math.max(...results.map(({ objective }) => objective ?? -Infinity));
  const { status, objective, bound } = await solve(instance, 'decomposition', { threads: 1 });
  expect(status).toBe('optimal');
  expect(bound).toBeGreaterThanOrEqual(best);
  expect(objective).toBeGreaterThan(best * (1 - 1e-4));
});

it('bounds many small capacities by what whole offers can fill', async () => {
  const [branches, size, capacity] = [60, 10, 17];
  const minutes = [4, 6, 7];
  const returnOf = (client, product) =>
    1 + minutes[product] * (1 + ((client * 37 + product * 11) % 23) / 10);
  const rules = [
    limit('One each', { per: ['client'], max: 1 }),
    limit('Time', { measure: 'Minutes', per: ['Branch'], max: capacity }),
  ];
  const branchOf = Array.from({ length: branches * size }, (_, client) =>
    Math.floor(client / size),
  );
  const attributes = [
    numberAttribute('Minutes', 'product', minutes),
    numberAttribute('Branch', 'client', branchOf),
  ];
  const bestFrom = (client, end, left) =>
    client === end
      ? 0
      : Math.max(
          bestFrom(client + 1, end, left),
          ...minutes.flatMap((own, j) =>
            own <= left ? returnOf(client, j) - 1 + bestFrom(client + 1, end, left - own) : [],
          ),
        );
  let best = 0;
  for (let branch = 0; branch < branches; branch++)
    best += bestFrom(branch * size, (branch + 1) * size, capacity);

  const bounds = [];
  const instance = { ...evenCampaign(branches * size, 3, returnOf, rules), attributes };
  const result = await solve(
    instance,
    'decomposition',
    {},
    { onImprovement: ({ bound }) => bounds.push(bound) },
  );
  expect(result.status).toBe('optimal');
  expect(result.objective).toBeGreaterThan(best * (1 - 1e-4));
  expect(Math.min(...bounds)).toBeGreaterThanOrEqual(best - 1e-6);
});

it('prices a limit at what one more unit earns, and a soft one at no more than its penalty', async () => {
  const rules = [
    limit('Capacity', { max: 400 }),
    limit('Second product', {
      min: 900,
      penalty: 0.25,
      where: [{ attribute: 'Product', criterion: '2' }],
    }),
  ];
  const instance = evenCampaign(
    1000,
    2,
    (client, product) => (product === 0 ? 1 + client / 100 : 0),
    rules,
  );
  const { objective, sensitivities } = await solve(instance, 'decomposition', { gap: 0 });
  expect(objective).toBeCloseTo(400 * 7.995 - 900 * 0.25, 6);
  expect(sensitivities.rules).toEqual([
    { rule: 'Capacity', group: null, side: 'max', price: expect.closeTo(6, 1) },
    { rule: 'Second product', group: null, side: 'min', price: expect.closeTo(0.25, 6) },
  ]);
});

it('proves a large campaign infeasible, and solves one that must lose money', async () => {
  const each = limit('Everyone', { per: ['client'], min: 2, max: 2 });
  const losing = evenCampaign(3000, 40, (_, product) => product / 100, [each]);
  expect(await solve(losing, 'decomposition')).toMatchObject({
    status: 'optimal',
    objective: expect.closeTo(3000 * (0.39 + 0.38 - 2), 6),
  });
  const rules = [each, limit('Budget', { measure: 'spend', max: 5999 })];
  expect((await solve({ ...losing, rules }, 'decomposition')).status).toBe('infeasible');
});

it('searches many offers per client under soft and decimal limits', async () => {
  const rules = [
    limit('Fatigue', { per: ['client'], max: 3, penalty: 4 }),
    limit('Effort', { measure: 'Hours', per: ['client'], max: 5.2 }),
  ];
  const instance = {
    ...evenCampaign(300, 60, (_, product) => 1 + (product + 1) / 10, rules),
    attributes: [numberAttribute('Hours', 'product', new Array(60).fill(0.65))],
  };
  // Eight offers fit, with margins of 6 down to 5.3, and five of them pay the penalty.
  const expected = 300 * (8 * 5.65 - 5 * 4);
  expect(await solve(instance, 'decomposition')).toMatchObject({
    status: 'optimal',
    objective: expect.closeTo(expected, 6),
  });
});

it('has a plan before any pricing, and keeps what it has found when it is stopped', async () => {
  const { instance } = draw({
    clients: 3000,
    products: 20,
    branches: 10,
    rules: ['households', 'policies'],
  });
  const reports = [];
  const { objective: best } = await solve(
    instance,
    'decomposition',
    { gap: 1e-3, threads: 1 },
    { onImprovement: (findings) => reports.push(findings) },
  );
  expect(reports[0].plan).toBeNull();
  expect(reports.find(({ plan }) => plan)).toMatchObject({
    bound: Infinity,
    objective: expect.toSatisfy((floor) => floor > 0.7 * best),
  });

  for (const isEnough of [({ plan }) => plan !== null, ({ bound }) => bound < Infinity]) {
    let found;
    const listener = {
      onImprovement: (findings) => (found ??= isEnough(findings) ? findings : undefined),
      stopRequested: () => found !== undefined,
    };
    const result = await solve(instance, 'decomposition', { threads: 1 }, listener);
    expect(result).toMatchObject({ status: 'feasible', stoppedBy: 'user' });
    expect(result.objective).toBeGreaterThanOrEqual(found.objective);
    expect(result.bound ?? Infinity).toBeGreaterThanOrEqual(best);
  }
});

it('says what it tried and which limits it missed, if it ends without a plan', async () => {
  const rules = [limit('Quota', { min: 500 }), limit('Budget', { measure: 'spend', max: 400 })];
  let hasTried = false;
  const listener = {
    onImprovement: ({ attempts }) => (hasTried = attempts?.length > 0),
    stopRequested: () => hasTried,
  };
  await expect(
    solve(
      evenCampaign(600, 2, () => 3, rules),
      'decomposition',
      { threads: 1 },
      listener,
    ),
  ).rejects.toThrow(
    /tried a greedy plan with repair\. The nearest that it came: (Quota|Budget): \d+ is/,
  );
});

it('bounds shares of a count by what whole offers allow', async () => {
  const [districts, size, share] = [12, 4, 0.09];
  const returnOf = (client) => 2 + Math.floor(client / size) + (client % size) / 10;
  const attributes = [
    numberAttribute(
      'District',
      'client',
      Array.from({ length: districts * size }, (_, client) => Math.floor(client / size)),
    ),
  ];
  const rules = [
    limit('Spread', { form: 'share', per: ['District'], max: share }),
    limit('Capacity', { max: 30 }),
  ];
  const instance = { ...evenCampaign(districts * size, 1, returnOf, rules), attributes };
  const tighten = vi.mocked(boundByWholeShares);
  const { objective } = await solve(instance, 'milp', { gap: 0 });
  expect(await solve(instance, 'decomposition')).toMatchObject({
    status: 'optimal',
    objective: expect.closeTo(objective, 6),
  });
  const bound = tighten.mock.results.at(-1).value;
  expect(bound).toBeGreaterThanOrEqual(objective - 1e-7);
  expect(bound).toBeLessThan(tighten.mock.lastCall[1].bound - 1);
});
