import { describe, expect, it } from 'vitest';
import { solveByBlocks } from '../../solver-worker/methods/blocks/solve-by-blocks';
import { DEFAULT_OPTIONS } from '../../solver-worker/methods/method';
import { solveMilp } from '../../solver-worker/methods/milp/milp';
import { Progress } from '../../solver-worker/methods/progress';
import { bestObjective } from '../support/campaign-brute-force';
import { instanceOfCampaign, tinyCampaign } from '../support/tiny-campaigns';

const options = { ...DEFAULT_OPTIONS, threads: 1 };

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
  ['the block pricer', solveByBlocks],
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
