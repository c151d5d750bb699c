import { expect, it } from 'vitest';
import { BlockRows } from '../../solver-worker/formulation/block-rows';
import {
  forEachCoefficient,
  forEachFlagCoefficient,
  formulate,
} from '../../solver-worker/formulation/formulation';
import { GOAL } from '../../solver-worker/formulation/linking-rows';
import { checkPlan } from '../../solver-worker/model/checker';
import { Random } from '../../solver-worker/model/random';
import { campaignJudge } from '../support/campaign-brute-force';
import { instanceOfCampaign, tinyCampaign } from '../support/tiny-campaigns';

/** What the rows say of a plan, with each flag derived from its members: its objective, or null. */
function objectiveByRows(formulation, blockRows, taken) {
  const { instance, rows, penalties, blocks, openingGains } = formulation;
  const open = instance.forced.map((forcing) => +(forcing === 'open'));
  const loads = rows.map(() => 0);
  let [objective, isFeasible] = [0, true];
  const add = (row, value) => (row === GOAL ? (objective += value) : (loads[row] += value));
  const settle = (excesses, prices) => {
    const worst = [];
    for (const [shortfall, excess] of excesses) {
      if (shortfall < 0) isFeasible &&= excess < 1e-9;
      else worst[shortfall] = Math.max(worst[shortfall] ?? 0, excess);
    }
    worst.forEach((amount, shortfall) => (objective -= amount * prices[shortfall]));
  };
  for (let number = 0; number < blocks.count; number++) {
    const block = blockRows.of(number);
    const isOn = (item) => block.membersOf(item).some((member) => taken[block.offers[member]]);
    for (let item = 0, member = 0; item < block.size; item++) {
      if (!isOn(item)) continue;
      if (item >= block.offerCount) {
        forEachFlagCoefficient(formulation, block.flagClasses[item - block.offerCount], add);
        continue;
      }
      while (item >= block.clientStarts[member + 1]) member++;
      open[block.products[item]] = 1;
      forEachCoefficient(
        formulation,
        block.offers[item],
        block.clients[member],
        block.products[item],
        add,
      );
    }
    const excesses = block.limits.slice(0, block.rowCount).map((limit, row) => {
      let load = 0;
      for (let at = block.rowStarts[row]; at < block.rowStarts[row + 1]; at++)
        load += isOn(block.items[at]) * block.values[at];
      return [block.shortfalls[row], load - limit];
    });
    settle(excesses, block.penalties);
  }
  open.forEach((isOpen, product) => (objective += isOpen * openingGains[product]));
  settle(
    rows.map(({ shortfall, limit, openings }, row) => [
      shortfall,
      openings.reduce((load, [product, value]) => load + open[product] * value, loads[row] - limit),
    ]),
    penalties,
  );
  return isFeasible ? objective : null;
}

// Too large to try every plan, but large enough for parties that need flags and for sorted listings.
it('rows, checker and brute force agree on plans of campaigns with large groups', () => {
  const seen = { feasible: 0, broken: 0, largeParties: 0 };
  for (let seed = 0; seed < Number(process.env.OFFERPLAN_DRAWS ?? 150); seed++) {
    const drawn = tinyCampaign(seed, { mostClients: 60, mostOffers: seed % 5 ? 90 : 400 });
    const party = {
      kind: seed % 2 ? 'conflict' : 'only-with',
      first: [],
      then: [],
      per: ['Segment'],
    };
    const rules = drawn.rules
      .slice(0, 2)
      .map((rule) => (rule.kind === 'limit' ? { penalty: 1, ...rule } : rule));
    if (seed % 5 === 0) rules.push({ ...party, name: 'Party', daysApart: 1 + (seed % 3) });
    const campaign = {
      ...drawn,
      rules,
      hurdle: null,
      products: drawn.products.map((product) => ({ ...product, minOffers: 0, forced: 'free' })),
    };
    const instance = instanceOfCampaign(campaign);
    const formulation = formulate(instance, seed % 2);
    const [blockRows, judge] = [new BlockRows(formulation), campaignJudge(campaign)];
    const { starts, count } = formulation.blocks;
    seen.largeParties += +!!starts
      ?.subarray(0, count)
      .some((start, at) => starts[at + 1] - start > 8);

    const random = new Random(seed);
    for (let draw = 0; draw < 20; draw++) {
      const share = random.integer(1, 8) / campaign.offers.length;
      const offers = Uint8Array.from(
        instance.eligible,
        (flag) => flag * +(random.fraction() < share),
      );
      const best = judge([...offers.keys()].filter((offer) => offers[offer]));
      const expected = best === null ? null : expect.closeTo(best, 7);
      const { feasible, objective } = checkPlan(instance, { offers });
      expect(feasible ? objective : null, `checker, seed ${seed}`).toEqual(expected);
      expect(objectiveByRows(formulation, blockRows, offers), `rows, seed ${seed}`).toEqual(
        expected,
      );
      seen[best === null ? 'broken' : 'feasible']++;
    }
  }
  expect(Math.min(seen.feasible, seen.broken)).toBeGreaterThan(300);
  expect(seen.largeParties).toBeGreaterThan(15);
});
