import { describe, expect, it } from 'vitest';
import { OfferReasons } from '../../solver-worker/analysis/offer-reasons';
import { campaignJudge, everyPlan } from '../support/campaign-brute-force';
import { instanceOfCampaign, tinyCampaign } from '../support/tiny-campaigns';
import { bank, by, limit, making } from './bank';

const pricing = (rule, price, side = 'max') => ({
  budget: [0, 0],
  minimum: [0, 0],
  hurdle: 0,
  rules: [{ rule, group: null, side, price }],
});
const reasons = (campaign, plan, client, prices = null) =>
  new OfferReasons(bank(campaign), plan, prices).of(client).map(({ reason }) => reason);

describe('the reason for an offer', () => {
  it('is its gain, a loss, or a better way for the same product', () => {
    const plan = making(0, 2, 3, 5, 6, 7);
    expect(reasons({}, plan, 0).slice(0, 2)).toEqual([
      'It adds 10 to the profit, and the rules leave room for it.',
      'It would add 8, but a client gets a product only once. The plan offers Card (call · day 1) instead, which adds 10.',
    ]);
    expect(reasons({}, plan, 1)[1]).toBe('It would take 1 from the profit.');
  });

  it('sets its gain against the price of the room that it takes', () => {
    const campaign = { rules: [limit('Budget', 'spend', { max: 4 })] };
    const [plan, prices] = [making(1, 2, 3, 6), pricing('Budget', 2.5)];
    expect(reasons(campaign, plan, 2, prices)).toEqual([
      'It would add 9, but the room that it needs under “Budget” is worth 10 elsewhere.',
      'It adds 3 to the profit. The room that it takes under “Budget” is worth only 2.50 elsewhere.',
    ]);
    expect(reasons(campaign, plan, 0, prices)[0]).toContain(
      'is worth 5.50 at the rules’ prices, against 0 for this one',
    );
    expect(reasons(campaign, plan, 2)[0]).toBe(
      'It would add 9, but other offers have taken the room under “Budget”.',
    );
  });

  it('names the minimum that a loss is made for', () => {
    const campaign = { rules: [limit('Reach', 'offers', { min: 7 })] };
    expect(reasons(campaign, making(0, 2, 3, 4, 5, 6, 7), 1)[1]).toBe(
      'It takes 1 from the profit, but it helps to meet “Reach”.',
    );
  });

  it('names the conflict that bars it, among several', () => {
    const conflict = (name, daysApart) => ({
      kind: 'conflict',
      name,
      first: by('call'),
      then: by('mail'),
      daysApart,
    });
    expect(
      reasons({ rules: [conflict('Short', 2), conflict('Long', 9)] }, making(0, 3, 5, 7), 2)[1],
    ).toBe(
      'It would add 3, but there is no room for it under “Long”. The plan offers Card (call · day 1) instead, which adds 9.',
    );
  });

  it('counts past contacts', () => {
    const campaign = {
      rules: [limit('Rest', 'offers', { per: ['client'], max: 1, withinDays: 30 })],
      history: [{ client: 3, product: -1, Channel: 'mail', Date: -2 }],
    };
    expect(reasons(campaign, making(0, 3, 5), 3)).toEqual([
      'It would add 2, but it is ruled out by “Rest”, which counts past contacts too.',
    ]);
  });

  it('says what a closed product would need', () => {
    expect(reasons({ loan: { fixedCost: 20, minOffers: 3 } }, making(0, 3, 5), 3)).toEqual([
      'Loan is closed in this plan. To open, it would have to earn its fixed cost of 20 and satisfy the minimum of Loan.',
    ]);
  });

  it('is whole for every offer of a best plan, and never that a gain was missed', () => {
    for (let seed = 1; seed <= 200; seed++) {
      const campaign = tinyCampaign(seed, { mostOffers: 8 });
      const judge = campaignJudge(campaign);
      const plans = everyPlan(campaign.offers.length).map((made) => ({
        made,
        objective: judge(made),
      }));
      const [best] = plans
        .filter(({ objective }) => objective !== null)
        .sort((a, b) => b.objective - a.objective);
      if (!best) continue;
      const plan = {
        offers: Uint8Array.from(campaign.offers, (_, offer) => +best.made.includes(offer)),
      };
      const explainer = new OfferReasons(instanceOfCampaign(campaign), plan, null);
      const all = campaign.clients.flatMap((_, client) => explainer.of(client));
      expect(all).toHaveLength(campaign.offers.filter(({ eligible }) => eligible).length);
      for (const { reason } of all) {
        expect(reason, `seed ${seed}`).not.toMatch(
          /no rule bars it|takes .* would hold without it|NaN|undefined|∞| [.,]/,
        );
      }
    }
  });
});
