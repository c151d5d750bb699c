import { describe, expect, it } from 'vitest';
import { baselineOf } from '../../solver-worker/analysis/baseline';
import { rankByScore } from '../../solver-worker/analysis/ranking';
import { CancelledError } from '../../solver-worker/model/errors';
import { bestObjective, campaignJudge } from '../support/campaign-brute-force';
import { instanceOfCampaign, tinyCampaign } from '../support/tiny-campaigns';
import { bank, by, limit } from './bank';

const madeIn = ({ offers }) => [...offers.keys()].filter((offer) => offers[offer]);
const ranked = (campaign) => madeIn(rankByScore(bank(campaign)).plan);
const of = (criterion) => [{ attribute: 'Product', criterion }];

describe('ranking by score', () => {
  it.each([
    ['takes each product’s best way, and no loss', {}, [0, 2, 3, 5, 6, 7]],
    ['spends a budget from the top', { rules: [limit('Budget', 'spend', { max: 9 })] }, [0, 2, 5]],
    [
      'keeps to a household’s limit',
      { rules: [limit('Home', 'offers', { per: ['Household'], max: 1 })] },
      [0, 5, 7],
    ],
    [
      'serves a minimum first, even at a loss',
      {
        rules: [
          limit('Loans', 'offers', { where: of('Loan'), min: 4 }),
          limit('All', 'offers', { max: 5 }),
        ],
      },
      [0, 2, 4, 6, 7],
    ],
    [
      'pays a penalty only where that gains',
      { rules: [limit('Few', 'offers', { max: 2, penalty: 5.5 })] },
      [0, 2, 5],
    ],
    ['drops a product that does not earn its fixed cost', { loan: { fixedCost: 12 } }, [0, 3, 5]],
    ['drops a product that misses its minimum', { card: { minOffers: 4 } }, [2, 6, 7]],
    ['opens one of a cannibal pair', { pairs: [[0, 1]] }, [0, 3, 5]],
    [
      'meets shares that no first offer could',
      {
        rules: [
          limit('Even', 'offers', { form: 'share', per: ['Product'], max: 0.5 }),
          limit('All', 'offers', { max: 4 }),
        ],
      },
      [0, 2, 5, 6],
    ],
    [
      'comes back to an offer once the one that it needs is made',
      {
        rules: [
          { kind: 'only-with', name: 'Both', first: of('Loan'), then: of('Card') },
          limit('All', 'offers', { max: 2 }),
        ],
      },
      [0, 2],
    ],
  ])('%s', (_, campaign, offers) => expect(ranked(campaign)).toEqual(offers));

  it('owns up to a minimum that it cannot meet, though a plan exists', () => {
    const instance = bank({
      rules: [
        limit('Reach', 'offers', { min: 5 }),
        limit('Budget', 'spend', { max: 8 }),
        limit('Mail', 'offers', { where: by('mail') }),
      ],
    });
    expect(baselineOf(instance, rankByScore(instance).report)).toMatchObject({
      feasible: false,
      missed: [{ name: 'Reach', use: 2, shortfall: 3 }],
    });
  });

  it('can be cancelled', () => {
    expect(() => rankByScore(bank(), { stopRequested: () => true })).toThrow(CancelledError);
  });

  it('is judged as brute force judges it, and nearly always finds a good plan', () => {
    let [possible, found, best] = [0, 0, 0];
    for (let seed = 1; seed <= 300; seed++) {
      const campaign = tinyCampaign(seed, { mostOffers: 8 });
      const { plan, report } = rankByScore(instanceOfCampaign(campaign));
      const [objective, optimum] = [campaignJudge(campaign)(madeIn(plan)), bestObjective(campaign)];
      expect(report.feasible, `seed ${seed}`).toBe(objective !== null);
      if (optimum !== null) possible++;
      if (objective !== null) found++;
      if (objective !== null && objective > optimum - 1e-9) best++;
    }
    expect(found).toBeGreaterThan(0.95 * possible);
    expect(best).toBeGreaterThan(0.85 * possible);
  });
});
