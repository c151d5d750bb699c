import { spawnSync } from 'node:child_process';
import fs, { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import {
  holdOut,
  settleControlGroup,
  standingGroup,
  withoutStandingGroup,
} from '../../solver-worker/exports/control-group';
import { exportMailingList, previewMailingList } from '../../solver-worker/exports/mailing-list';
import { reviewSending, splitPlan } from '../../solver-worker/exports/sending';
import { draftName } from '../../solver-worker/files/leftovers';
import { numberAttribute, textAttribute } from '../../solver-worker/model/attribute';
import { packTexts } from '../../solver-worker/model/text-column';
import { scratchFolder } from '../support/scratch-folder';
import { bankRun } from './bank-run';
import { everyoneRun } from './runs';

afterEach(() => vi.restoreAllMocks());

const ids = Array.from({ length: 6000 }, (_, at) => `C${at}`);
const homes = ids.map((_, at) => (at % 50 === 0 ? 'unknown' : `H${Math.floor(at / 3)}`));
const plannedOf = ({ instance, result: { plan } }) => ({ instance, plan });
const everyone = (clientIds = ids, attributes = []) =>
  plannedOf(everyoneRun(clientIds.length, { clientIds: packTexts(clientIds), attributes }));
const inHomes = () => everyone(ids, [textAttribute('household_id', 'client', homes)]);

function heldOutOf(planned, choice, mailing = '', names = ids) {
  const { instance, plan } = planned;
  const { heldOut } = holdOut(instance, plan, settleControlGroup(instance, plan, choice, mailing));
  return names.filter((_, at) => heldOut.offers[at]);
}

describe('a draw without a seed', () => {
  const first = heldOutOf(everyone(), { share: 0.1 });

  test('repeats for the same plan, in any order of the file', () => {
    const reversed = [...ids].reverse();
    expect(heldOutOf(everyone(reversed), { share: 0.1 }, '', reversed).reverse()).toEqual(first);
  });

  test('is fresh for other scores, and for another mailing of the same plan', () => {
    const rescored = everyone();
    rescored.instance.returns[17] += 0.5;
    for (const next of [
      heldOutOf(rescored, { share: 0.1 }),
      heldOutOf(everyone(), { share: 0.1 }, '2027-04-01'),
    ]) {
      // 60 are expected, with a standard deviation of 7.
      expect(Math.abs(next.filter((id) => first.includes(id)).length - 60)).toBeLessThan(28);
    }
  });

  test('takes whole households, but not all whose household is unknown', () => {
    const held = new Set(heldOutOf(inHomes(), { share: 0.1 }));
    const heldHomes = new Set(homes.filter((_, at) => held.has(ids[at])));
    const split = new Set(homes.filter((home, at) => heldHomes.has(home) && !held.has(ids[at])));
    expect([...split]).toEqual(['unknown']);
    expect(Math.abs(held.size - 600)).toBeLessThan(3);
  });

  test('does not take a column of household sizes for households', () => {
    const sizes = ids.map((_, at) => 1 + (at % 4));
    const { instance, plan } = everyone(ids, [numberAttribute('Household', 'client', sizes)]);
    expect(settleControlGroup(instance, plan, { share: 0.1 }).by).toBeUndefined();
  });
});

test('a draw with a seed goes by client, whatever columns the campaign has', () => {
  expect(heldOutOf(inHomes(), { share: 0.1, seed: 1 })).toEqual(
    heldOutOf(everyone(), { share: 0.1, seed: 1 }),
  );
});

test('the lists of a draw by household end with that column', () => {
  const { headers } = previewMailingList('a.csv', inHomes(), {
    controlGroup: { share: 0.1 },
    money: false,
  });
  expect(headers).toEqual(['Client', 'Product', 'household_id']);
});

describe('a standing group', () => {
  const membersOf = (names) => {
    const { instance } = everyone(names);
    const { eligible } = withoutStandingGroup(instance, standingGroup(instance, { share: 0.1 }));
    return names.filter((_, at) => !eligible[at]);
  };

  test('keeps its clients when others leave the campaign', () => {
    const [all, half] = [ids, ids.slice(3000)];
    expect(Math.abs(membersOf(all).length - 600)).toBeLessThan(80);
    expect(membersOf(half)).toEqual(membersOf(all).filter((id) => half.includes(id)));
  });

  test('is compared only with clients whose offers are as good', () => {
    const { instance: whole } = everyone();
    whole.returns.set(ids.map((_, at) => (at < 3000 ? 2 : 5)));
    const controlGroup = standingGroup(whole, { share: 0.1 });
    const instance = withoutStandingGroup(whole, controlGroup);
    const plan = { offers: instance.eligible.map((flag, at) => (at >= 4000 ? flag : 0)) };
    const { sent, standing } = splitPlan(instance, plan, { controlGroup });
    expect([...sent.offers]).toEqual([...plan.offers]);
    const good = [...ids.keys()].slice(3000);
    expect(standing).toEqual({
      heldOut: good.filter((at) => !instance.eligible[at]),
      notChosen: good.filter((at) => instance.eligible[at] && at < 4000),
    });
  });
});

test('late opt-outs leave both groups, and move nobody else', () => {
  const { instance, plan } = everyone();
  const controlGroup = { share: 0.1, seed: 4 };
  const leftOut = plan.offers.map((_, at) => Number(at < 1000));
  const [before, after] = [null, leftOut].map((flags) =>
    splitPlan(instance, plan, { controlGroup, leftOut: flags }),
  );
  for (const part of ['sent', 'heldOut']) {
    expect([...after[part].offers]).toEqual([...before[part].offers.slice().fill(0, 0, 1000)]);
  }
  expect(plan.offers.includes(0)).toBe(false);
});

test('the review adds up, and names a maximum that only the lists break', () => {
  const planned = plannedOf(bankRun());
  const review = reviewSending(planned, { leftOut: Uint8Array.of(0, 0, 0, 0, 1) });
  expect(review).toMatchObject({
    planned: { clients: 3, offers: 4, spend: 6.5, profit: 31 },
    leftOut: { clients: 1, offers: 1, profit: 4 },
    sent: { clients: 2, offers: 3, spend: 6, profit: 27 },
    brokenRules: [{ message: 'Little mail: the mailing has 66.67% against a maximum of 50%.' }],
    power: null,
  });
});

test('a control group detects less when it is small, and costs its profit', () => {
  const powerOf = (share) =>
    reviewSending(everyone(), { controlGroup: { share, seed: 1 }, spread: 10 }).power;
  expect(powerOf(0.5).detectableLift).toBeCloseTo(28 * Math.sqrt(2 / 3000));
  expect(powerOf(0.01)).toMatchObject({ cost: 90, promisedLift: 2.5 });
  expect(powerOf(0.01).sentences[0]).toContain('too few to tell');
});

test('money in a list is rounded', () => {
  const planned = everyone(['A']);
  planned.instance.returns[0] = 1.6296000000000002;
  expect(previewMailingList('a.csv', planned, {}).files[0].rows).toEqual([
    ['A', 'Product 1', 1, 1.6296, 0.6296],
  ]);
});

test('a control file that is set apart goes with its export', async () => {
  const [folder, planned] = [scratchFolder(), plannedOf(bankRun())];
  const path = join(folder, 'list.csv');
  const files = await exportMailingList(path, planned, {
    controlGroup: { share: 0.3 },
    controlApart: true,
  });
  expect(readdirSync(folder).filter((name) => name.endsWith('.csv'))).toEqual(['list.csv']);
  expect(readFileSync(join(folder, files[1].name), 'utf8')).toContain('Client,Product');
  await exportMailingList(path, planned);
  expect(readdirSync(folder)).toEqual(['list.csv']);
});

test('wherever an export is killed, the next leaves only its own files', async () => {
  const planned = plannedOf(bankRun());
  const ended = spawnSync(process.execPath, ['-e', '']).pid;
  for (let renames = 0; renames < 7; renames++) {
    const [folder, killed] = [scratchFolder(), scratchFolder()];
    await exportMailingList(join(folder, 'list.csv'), planned, { splitBy: ['Channel'] });
    // The folder as it is at that moment, with the drafts under the name of a process that ended.
    const rename = fs.renameSync;
    let done = 0;
    vi.spyOn(fs, 'renameSync').mockImplementation((from, to) => {
      if (done++ === renames) fs.cpSync(folder, killed, { recursive: true });
      rename(from, to);
    });
    await exportMailingList(join(folder, 'list.csv'), planned, { splitBy: ['Product'] });
    vi.restoreAllMocks();
    const drafts = readdirSync(killed).find((name) => name.endsWith('.tmp'));
    rename(join(killed, drafts), join(killed, drafts.replace(`-${process.pid}-`, `-${ended}-`)));
    const running = draftName();
    fs.writeFileSync(join(killed, running), '');

    await exportMailingList(join(killed, 'list.csv'), planned);
    expect(readdirSync(killed).sort()).toEqual([running, 'list.csv']);
  }
});
