import { describe, expect, it } from 'vitest';
import { formulate } from '../../solver-worker/formulation/formulation';
import { solveByColumnGeneration } from '../../solver-worker/methods/column-generation/column-generation';
import { Stopped, Team } from '../../solver-worker/methods/column-generation/team';
import { mayHaveFlags } from '../../solver-worker/methods/default-method';
import { DEFAULT_OPTIONS } from '../../solver-worker/methods/method';
import { solveMilp } from '../../solver-worker/methods/milp/milp';
import { Progress } from '../../solver-worker/methods/progress';
import { Random } from '../../solver-worker/model/random';
import { bestObjective } from '../support/campaign-brute-force';
import { limit, plainCampaign } from '../support/plain-campaigns';
import { instanceOfCampaign, tinyCampaign } from '../support/tiny-campaigns';

const options = { ...DEFAULT_OPTIONS, threads: 1 };
const ALONE = { mostOffersForMilp: 0, mostOffersToFallBack: 0 };

const withOffers = (campaign, change) => ({
  ...campaign,
  offers: campaign.offers.map((offer, at) => ({ ...offer, ...change(at) })),
});
const EXTREMES = {
  'a huge loss stands for "never"': (campaign) =>
    withOffers(campaign, (at) => (at % 4 === 1 ? { returns: -999_999_999 } : {})),
  'every offer meets the hurdle exactly': (campaign) => ({
    ...withOffers(campaign, () => ({ cost: 100, returns: 110 })),
    products: campaign.products.map((product) => ({ ...product, budget: Infinity })),
    hurdle: 0.1,
  }),
  'the goal is all zeros': (campaign) => ({
    ...withOffers(campaign, () => ({ returns: 0 })),
    goal: 'return',
  }),
  'no offer is eligible': (campaign) => withOffers(campaign, () => ({ eligible: false })),
};

describe.each([
  [
    'column generation',
    (...run) => (mayHaveFlags(run[0]) ? solveMilp : solveByColumnGeneration)(...run, ALONE),
  ],
  ['milp', solveMilp],
])('%s equals brute force', (_, method) => {
  it.each(Object.keys(EXTREMES))('where %s', async (extreme) => {
    for (let seed = 0; seed < 8; seed++) {
      const campaign = EXTREMES[extreme](tinyCampaign(seed, { mostOffers: 9 }));
      const [best, instance] = [bestObjective(campaign), instanceOfCampaign(campaign)];
      const expected =
        best === null
          ? { status: 'infeasible' }
          : { status: 'optimal', objective: expect.closeTo(best, 5) };
      const result = await method(instance, options, new Progress(instance, options));
      expect(result, `seed ${seed}`).toMatchObject(expected);
    }
  });
});

it('listens for a stop inside one client’s long search', async () => {
  const random = new Random(1);
  const instance = plainCampaign(1, 300, {
    costOf: () => random.between(1, 2),
    rules: [limit({ measure: 'spend', per: ['client'], max: 100.5 })],
  });
  instance.returns.set(instance.cost.map((cost) => 2 * cost));
  const formulation = formulate(instance);
  let pollsLeft = Infinity;
  const team = new Team(1, 0, () => pollsLeft-- <= 0);
  team.pack('all', formulation, [Int32Array.of(0)]);
  // A pass asks before and after its only shard, so a fourth poll comes from within the search.
  pollsLeft = 3;
  const open = new Uint8Array(instance.products).fill(1);
  const pass = { prices: new Float64Array(), open, share: 1, nodeLimit: 100_000 };
  expect(() => team.run('respond', pass)).toThrow(Stopped);
  await team.dismiss();
});
