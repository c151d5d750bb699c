import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { exportModel, MODEL_FORMATS } from '../../solver-worker/exports/model-file/export-model';
import { solveByBlocks } from '../../solver-worker/methods/blocks/solve-by-blocks';
import { DEFAULT_OPTIONS } from '../../solver-worker/methods/method';
import { Progress } from '../../solver-worker/methods/progress';
import { solve } from '../../solver-worker/methods/solve';
import { checkPlan } from '../../solver-worker/model/checker';
import { bestObjective, campaignJudge, everyPlan } from '../support/campaign-brute-force';
import { optimumOfModelFile } from '../support/model-file';
import { scratchFolder } from '../support/scratch-folder';
import { instanceOfCampaign, tinyCampaign } from '../support/tiny-campaigns';

const CASES = Array.from({ length: Number(process.env.OFFERPLAN_DRAWS ?? 500) }, (_, seed) => {
  const campaign = tinyCampaign(seed);
  return { seed, campaign, instance: instanceOfCampaign(campaign), best: bestObjective(campaign) };
});

it('draws campaigns in which each kind of rule changes the answer', () => {
  const without = (test) => (campaign) => ({
    ...campaign,
    rules: campaign.rules.filter((rule) => !test(rule)),
  });
  const changes = {
    window: without((rule) => rule.withinDays),
    average: without((rule) => rule.form === 'average'),
    share: without((rule) => rule.form === 'share'),
    groupShare: without((rule) => rule.form === 'group-share'),
    ratio: without((rule) => rule.form === 'ratio'),
    clients: without((rule) => rule.measure === 'clients'),
    week: without((rule) => rule.per?.includes('week')),
    month: without((rule) => rule.per?.includes('month')),
    party: (campaign) => ({
      ...campaign,
      rules: campaign.rules.map((rule) => (rule.kind === 'limit' ? rule : { ...rule, per: [] })),
    }),
    weekStart: (campaign) => ({ ...campaign, weekStart: undefined }),
    soft: without((rule) => rule.penalty),
    household: without((rule) => rule.per?.includes('Household')),
    ownLimit: without((rule) => rule.min === 'Cap' || rule.max === 'Cap'),
    span: without((rule) => rule.from),
    conflict: without((rule) => rule.kind === 'conflict'),
    onlyWith: without((rule) => rule.kind === 'only-with'),
    maxProducts: without((rule) => rule.measure === 'open products'),
    history: (campaign) => ({ ...campaign, history: [] }),
    pairs: (campaign) => ({ ...campaign, pairs: [] }),
    hurdle: (campaign) => ({ ...campaign, hurdle: null }),
  };
  const small = CASES.filter(({ campaign }) => campaign.offers.length <= 9);
  for (const [name, change] of Object.entries(changes)) {
    const matters = ({ campaign, best }) =>
      JSON.stringify(change(campaign)) !== JSON.stringify(campaign) &&
      bestObjective(change(campaign)) !== best;
    expect(small.some(matters), name).toBe(true);
  }
  expect(CASES.filter(({ best }) => best === null).length).toBeGreaterThan(20);
  expect(CASES.filter(({ best }) => best < 0).length).toBeGreaterThan(10);
});

it('the checker and brute force agree on plan after plan', () => {
  for (const { seed, campaign, instance } of CASES) {
    const judge = campaignJudge(campaign);
    const plans = everyPlan(campaign.offers.length).filter((numbers) => numbers.length <= 5);
    for (const numbers of plans.filter((_, at) => at % Math.ceil(plans.length / 60) === 0)) {
      const offers = Uint8Array.from(campaign.offers, (_, number) => +numbers.includes(number));
      const { feasible, objective } = checkPlan(instance, { offers });
      const expected = judge(numbers);
      const agree =
        expected === null ? !feasible : feasible && Math.abs(objective - expected) < 1e-7;
      if (!agree)
        expect.fail(`seed ${seed}, offers ${numbers}: ${feasible} ${objective}, not ${expected}`);
    }
  }
});

const METHODS = {
  decomposition: (instance, listener) =>
    solve(instance, 'decomposition', { gap: 0, threads: 1 }, listener),
  // Without the default method's last resort, which would hide a search that runs dry.
  'the block pricer alone': (instance, listener) => {
    const options = { ...DEFAULT_OPTIONS, gap: 0, threads: 1 };
    return solveByBlocks(instance, options, new Progress(instance, options, listener));
  },
  milp: (instance, listener) => solve(instance, 'milp', { gap: 0 }, listener),
};

describe.each(Object.keys(METHODS))('%s', (method) => {
  it('equals brute force, and never reports a bound below it', async () => {
    for (const { seed, instance, best } of CASES) {
      const label = `seed ${seed}`;
      const bounds = [];
      let polls = 0;
      const result = await METHODS[method](instance, {
        onImprovement: ({ bound }) => bounds.push(bound),
        // No timeout can end a solve that loops, as it never yields.
        stopRequested: () => ++polls > 200_000,
      });
      expect(result.status, label).toBe(best === null ? 'infeasible' : 'optimal');
      if (best === null) continue;
      expect(result.objective, label).toBeCloseTo(best, 6);
      expect(Math.min(result.bound, ...bounds), label).toBeGreaterThanOrEqual(best - 1e-6);
    }
  });
});

describe('model files', () => {
  it.each(MODEL_FORMATS)('%s holds every rule', async (format) => {
    const path = join(scratchFolder(), `model.${format}`);
    for (const { seed, instance, best } of CASES.slice(0, 150)) {
      await exportModel(path, instance, format);
      const expected = best === null ? null : expect.closeTo(best, 5);
      expect(await optimumOfModelFile(path), `seed ${seed}`).toEqual(expected);
    }
  });
});

describe.each(['gates', 'tabu', 'hr1', 'hr2'])('%s', (method) => {
  it('refuses a rule that it cannot honour, by name', async () => {
    const rules = [{ kind: 'limit', name: 'Total budget', measure: 'spend', max: 5 }];
    const instance = { ...CASES[0].instance, rules };
    await expect(solve(instance, method)).rejects.toThrow(/cannot honour the rule "Total budget"/);
  });

  it('solves sparse offers without further rules, and without budgets', async () => {
    const { campaign } = CASES.find(
      ({ campaign: { offers, products } }) =>
        offers.length > 5 &&
        products.every(({ forced }) => forced === 'free') &&
        new Set(offers.map(({ client, product }) => `${client} ${product}`)).size === offers.length,
    );
    const plain = { ...campaign, rules: [], goal: 'profit', hurdle: null };
    const { objective, plan } = await solve(instanceOfCampaign(plain), method, { threads: 1 });
    const numbers = [...plan.offers.keys()].filter((number) => plan.offers[number]);
    expect(campaignJudge(plain)(numbers)).toBeCloseTo(objective, 7);
    expect(objective).toBeGreaterThan(0);
  });
});
