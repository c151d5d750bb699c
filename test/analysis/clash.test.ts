import { describe, expect, it } from 'vitest';
import { clashLines } from '../../solver-worker/analysis/clash/clash';
import {
  constraintsOf,
  describe as describeConstraint,
} from '../../solver-worker/analysis/clash/constraints';
import { explainClash } from '../../solver-worker/analysis/clash/explain-clash';
import { mendedScenario } from '../../solver-worker/analysis/clash/mended-scenario';
import { solve } from '../../solver-worker/methods/solve';
import { allocateInstance } from '../../solver-worker/model/instance';
import { applyScenario } from '../../solver-worker/model/scenario';
import { RESULT_JOBS } from '../../solver-worker/threads/jobs/results';
import { bestObjective } from '../support/campaign-brute-force';
import { instanceOfCampaign, tinyCampaign } from '../support/tiny-campaigns';
import { bank, by, limit } from './bank';

/** Seconds. A search that is cut short gives other answers. */
const NO_HURRY = 1e5;

const clashOf = (instance, stopRequested = () => false) =>
  RESULT_JOBS.explainClash({ instance, threads: 1, timeLimit: NO_HURRY }, { stopRequested });
const namesIn = ({ rules }) => rules.map((rule) => rule.name);
const mendsIn = ({ mends }) => mends.map(({ sentence }) => sentence);
const hasPlan = async (instance) => (await solve(instance, 'milp')).status !== 'infeasible';

const BYSTANDERS = [
  limit('No fatigue', 'offers', { per: ['client'], max: 2 }),
  limit('Soft wish', 'offers', { min: 50, penalty: 1 }),
  { kind: 'conflict', name: 'Rest', first: by('call'), then: by('mail'), daysApart: 2 },
];
const REACH = limit('Reach', 'offers', { min: 6 });
const BUDGET = limit('Total budget', 'spend', { max: 5 });

describe('a campaign without a plan', () => {
  it('names the rules that clash, the nearest plan’s miss, and each way out', async () => {
    const clash = await clashOf(bank({ rules: [...BYSTANDERS, REACH, BUDGET] }));
    expect(clashLines(clash)).toEqual([
      'The rule “Reach” conflicts with the rule “Total budget”.',
      expect.stringMatching(/^- Reach: .*at least 6 offers/),
      expect.stringMatching(/^- Total budget: .*at most 5/),
      'Without any one of these, the campaign has a plan.',
      'The nearest plan misses the rule “Reach” by 1: it has 5 against a minimum of 6.',
      'The smallest change: Lower the minimum of “Reach” from 6 to 5.',
      'Or: Raise the maximum of “Total budget” from 5 to 9.',
    ]);
  });

  it('names the groups at fault', async () => {
    const rules = [limit('Each home', 'offers', { per: ['Household'], min: 3 })];
    const clash = await clashOf(bank({ rules }));
    expect(clash.rules).toMatchObject([{ name: 'Each home', groups: ['h2'] }]);
    expect(clash.mends[0].misses).toMatchObject([{ group: 'h2', limit: 3, use: 2, shortfall: 1 }]);
  });

  it('moves a limit of many groups no further than the worst must', async () => {
    const rules = [
      limit('Reach', 'offers', { min: 4 }),
      limit('Quiet', 'offers', { per: ['client'], max: 0 }),
    ];
    expect(mendsIn(await clashOf(bank({ rules })))).toContain(
      'Raise the maximum of “Quiet” from 0 to 1.',
    );
  });

  it('finds the smallest change among more rules than it lists', async () => {
    const clients = 8;
    const instance = allocateInstance(clients, 1, 0);
    instance.contactLimit.fill(1);
    instance.budget.fill(Infinity);
    instance.cost.fill(1);
    const only = (client) => [{ attribute: 'Client', criterion: String(client + 1) }];
    const demands = Array.from({ length: clients }, (_, client) =>
      limit(`Reach ${client}`, 'offers', { min: 1, where: only(client) }),
    );
    const rules = [...demands, limit('Total budget', 'spend', { max: 7 })];
    const clash = await clashOf({ ...instance, hurdle: null, rules });
    expect([clash.rules.length, clash.mends.length]).toEqual([9, 6]);
    expect(mendsIn(clash)[0]).toBe('Raise the maximum of “Total budget” from 7 to 8.');
  });

  it('counts the built-in rules in', async () => {
    const clash = await clashOf(bank({ rules: [REACH], limit: 1 }));
    expect(namesIn(clash)).toEqual(['Reach', 'Contact limits']);
    expect(mendsIn(clash)).toEqual([
      'Lower the minimum of “Reach” from 6 to 4.',
      'Raise the clients’ contact limits by 1 each.',
    ]);
  });

  it('lowers a hurdle rate only as far as it must', async () => {
    const clash = await clashOf(
      bank({ loan: { forced: 'open', fixedCost: 9 }, card: { forced: 'closed' }, hurdle: 1 }),
    );
    const { changes } = clash.mends.find(({ sentence }) => sentence.includes('hurdle'));
    // The best that Loan can do is 14 for 12.
    expect(changes[0].move.to).toBeGreaterThan(0.155);
    expect(changes[0].move.to).toBeLessThanOrEqual(2 / 12);
  });

  it('mends two separate clashes at once', async () => {
    const rules = [
      limit('Calls', 'offers', { min: 4, where: by('call') }),
      limit('Return', 'return', { min: 500 }),
    ];
    const clash = await clashOf(bank({ rules }));
    expect(clash.rules).toHaveLength(1);
    expect(mendsIn(clash)).toEqual([
      expect.stringMatching(/“Calls” from 4 to 3.*|“Return” from 500 to 50.*/),
    ]);
    expect(clash.mends[0].changes).toHaveLength(2);
  });

  it('is mended on top of a scenario that scales the budgets', async () => {
    const campaign = bank({
      card: { budget: 2, minOffers: 3, forced: 'open' },
      loan: { budget: 8 },
    });
    const base = { name: 'Lean', budgetScale: 0.5 };
    const instance = applyScenario(campaign, base);
    const { changes } = (await clashOf(instance)).mends.find(
      (mend) => mend.changes[0].kind === 'budget',
    );
    const mended = applyScenario(campaign, mendedScenario(instance, base, 'Mended', changes));
    expect([...mended.budget]).toEqual([6, 4]);
  });

  it('claims no more than it knows when it is stopped, or no solve ends in time', async () => {
    const instance = bank({ rules: [...BYSTANDERS, REACH, BUDGET] });
    for (const clash of [
      await clashOf(instance, () => true),
      await explainClash(instance, async () => null),
    ]) {
      expect(clash).toMatchObject({ irreducible: false, mends: [] });
      expect(namesIn(clash)).toEqual(expect.arrayContaining(['Reach', 'Total budget']));
      expect(clashLines(clash).join(' ')).toMatch(/cut short.*ended before/);
    }
  });

  it('always gets an irreducible set, by brute force, and mends that work', async () => {
    let impossible = 0;
    for (let seed = 1; impossible < 50; seed++) {
      const campaign = tinyCampaign(seed, { mostOffers: 8 });
      if (bestObjective(campaign) !== null) continue;
      impossible++;
      const instance = instanceOfCampaign(campaign);
      const clash = await clashOf(instance);
      const names = namesIn(clash);
      expect(clash.irreducible).toBe(true);
      expect(bestObjective(keeping(campaign, names)), `seed ${seed}`).toBeNull();
      for (const lifted of names) {
        const rest = names.filter((other) => other !== lifted);
        expect(bestObjective(keeping(campaign, rest)), `seed ${seed}`).not.toBeNull();
      }
      const all = constraintsOf(instance).map((each) => describeConstraint(instance, each).name);
      const isEnough = (lifted) =>
        bestObjective(
          keeping(
            campaign,
            all.filter((it) => it !== lifted),
          ),
        ) !== null;
      expect(clash.advice, `seed ${seed}`).toMatch(
        names.every(isEnough) ? /has a plan/ : /still no plan/,
      );
      expect(clash.mends.length, `seed ${seed}`).toBeGreaterThan(0);
      for (const { changes, sentence } of clash.mends) {
        const mended = applyScenario(instance, mendedScenario(instance, null, 'Mended', changes));
        expect(await hasPlan(mended), `seed ${seed}: ${sentence}`).toBe(true);
      }
      expect(clashLines(clash).join(' '), `seed ${seed}`).not.toMatch(/NaN|undefined|∞/);
    }
  });
});

/** The campaign's tables with only the named constraints. */
function keeping(campaign, names) {
  const has = (wanted) => names.includes(wanted);
  return {
    ...campaign,
    rules: campaign.rules.filter((rule) => has(rule.name)),
    hurdle: has('Hurdle rate') ? campaign.hurdle : null,
    pairs: campaign.pairs.filter(([one, other]) => has(`P${one} or P${other}`)),
    clients: campaign.clients.map((client) =>
      has('Contact limits') ? client : { ...client, limit: null },
    ),
    products: campaign.products.map((product) => ({
      ...product,
      budget: has(`Budget of ${product.Product}`) ? product.budget : Infinity,
      minOffers: has(`Minimum offers of ${product.Product}`) ? product.minOffers : 0,
      forced:
        has(`${product.Product} forced in`) || has(`${product.Product} forced out`)
          ? product.forced
          : 'free',
    })),
  };
}
