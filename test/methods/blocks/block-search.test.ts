// The searches of one block, each against brute force. A whole solve hides a bound that is too low
// whenever it finds the best plan first.
import { expect, it } from 'vitest';
import { Block } from '../../../solver-worker/formulation/block';
import { BlockPacker } from '../../../solver-worker/methods/blocks/packing/block-packer';
import { MOST_ITEMS_IN_BITS } from '../../../solver-worker/methods/blocks/packing/packed-block';
import { BlockSearch } from '../../../solver-worker/methods/blocks/search/block-search';
import { Random } from '../../../solver-worker/model/random';
import { everyPlan } from '../../support/campaign-brute-force';

const OFFERS = 10;
const SETS = everyPlan(OFFERS);
const sum = (items, valueOf) => items.reduce((total, item) => total + valueOf(item), 0);

/** Even seeds have only conflicts and counters. `padding` adds offers that are forbidden. */
function drawProgramme(seed, padding = 0) {
  const random = new Random(seed);
  const some = (count, share) => [...Array(count).keys()].filter(() => random.fraction() < share);
  const isGeneral = seed % 2 === 1;
  const flags = Array.from({ length: isGeneral ? random.integer(0, 2) : 0 }, () => [
    0,
    ...some(OFFERS - 1, 0.3).map((at) => at + 1),
  ]);
  const rows = Array.from({ length: random.integer(2, 9) }, () => {
    if (!isGeneral || random.fraction() < 0.5)
      return {
        entries: some(OFFERS, random.between(0.15, 0.9)).map((item) => [item, 1]),
        limit: random.integer(seed % 7 ? 1 : 0, 3),
      };
    const lowest = random.fraction() < 0.5 ? -3 : 1;
    return {
      entries: some(OFFERS + flags.length, 0.4).map((item) => [
        item,
        random.integer(10 * lowest, 40) / 10,
      ]),
      limit: random.integer(lowest, 8),
      penalty: random.fraction() < 0.3 ? random.integer(1, 4) : undefined,
    };
  });
  // Whole margins tie often.
  const margins = Array.from({ length: OFFERS + flags.length }, () =>
    seed % 3 ? random.between(-3, 9) : random.integer(-1, 3),
  );
  const values = SETS.map((set) => {
    const items = [
      ...set,
      ...flags.flatMap((members, flag) =>
        members.some((each) => set.includes(each)) ? OFFERS + flag : [],
      ),
    ];
    const excessOf = ({ entries, limit }) =>
      sum(entries, ([item, value]) => +items.includes(item) * value) - limit;
    const costOf = (row) => (excessOf(row) > 1e-9 ? (row.penalty ?? Infinity) * excessOf(row) : 0);
    return sum(items, (item) => margins[item]) - sum(rows, costOf);
  });

  const block = new Block();
  const placeOf = (item) => (item < OFFERS ? item : item + padding);
  block.size = block.offerCount = OFFERS + padding;
  for (const members of flags) block.addFlag(members, 0);
  for (const { entries, limit, penalty } of rows) {
    for (const [item, value] of entries) block.addEntry(placeOf(item), value);
    block.endRow(-1, limit, penalty ? block.addShortfall(penalty) : -1);
  }
  const search = new BlockSearch();
  const packed = new BlockPacker().only(block);
  search.block.open(packed, 0);
  search.prepare();
  search.margins.fill(-Infinity);
  margins.forEach((margin, item) => (search.margins[placeOf(item)] = margin));
  const valueOf = (offers) =>
    values[SETS.findIndex((set) => String(set) === String([...offers].sort()))];
  return { search, values, valueOf, best: Math.max(...values) };
}

const PROGRAMMES = Array.from({ length: 200 }, (_, seed) => ({ seed, ...drawProgramme(seed) }));

function expectBest({ seed, search, valueOf, best }, bound) {
  if (best === -Infinity) return expect(bound, `seed ${seed}`).toBe(best);
  expect(bound, `seed ${seed}`).toBeCloseTo(best, 7);
  expect(valueOf(search.sets.offersOf(search.sets.best)), `seed ${seed}`).toBeCloseTo(best, 7);
}

it.each([
  ['depth first', null],
  ['by branch and cut', new Int32Array()],
])('finds the best set %s', (_, start) => {
  expect(PROGRAMMES.some(({ best }) => best === -Infinity)).toBe(true);
  for (const programme of PROGRAMMES) {
    programme.search.listCandidates(programme.seed);
    expectBest(programme, programme.search.solve(1, 0, 1e6, start));
  }
});

it('finds the best set of a block that is too large for bit sets', () => {
  for (let seed = 0; seed < 40; seed++) {
    const programme = { seed, ...drawProgramme(seed, MOST_ITEMS_IN_BITS) };
    programme.search.listCandidates(0);
    expectBest(programme, programme.search.solve(1, 0, 1e6));
  }
});

it('still bounds the best set when it runs out of nodes', () => {
  const bounds = PROGRAMMES.map(
    ({ search }) => (search.listCandidates(0), search.solve(1, 0, 0, new Int32Array())),
  );
  PROGRAMMES.forEach(({ seed, best }) =>
    expect(bounds[seed], `seed ${seed}`).toBeGreaterThanOrEqual(best - 1e-7),
  );
  expect(PROGRAMMES.filter(({ seed, best }) => bounds[seed] > best + 1e-6).length).toBeGreaterThan(
    10,
  );
});

it('lists every set above its threshold, and marks every offer that a near set changes', () => {
  const slack = 2.5;
  for (const { seed, search, values, valueOf, best } of PROGRAMMES.filter(
    ({ best }) => best > -Infinity,
  )) {
    const { sets } = search;
    search.spreads.fill(slack);
    search.listCandidates(0);
    search.listSets(12, slack, 1e6);
    const listed = Array.from({ length: sets.count }, (_, place) => valueOf(sets.offersOf(place)));
    const countAbove = (all) => all.filter((value) => value > sets.threshold + 1e-7).length;
    expect(countAbove(listed), `seed ${seed}`).toBe(countAbove(values));

    const marks = new Uint8Array(search.block.size);
    search.listCandidates(0);
    search.markChangeable(search.solve(1, 0, 1e6) - slack, marks);
    const chosen = [...sets.offersOf(sets.best)];
    const near = SETS.filter((_, at) => values[at] > best - slack + 1e-7);
    for (let offer = 0; offer < OFFERS; offer++) {
      if (near.some((set) => set.includes(offer) !== chosen.includes(offer)))
        expect(marks[offer], `seed ${seed}`).toBe(1);
    }
    search.spreads.fill(0);
  }
});

it('finds the best sets of a household with more candidates than a word holds', () => {
  for (let seed = 0; seed < 30; seed++) {
    const random = new Random(seed);
    const [members, each] = [5, 10];
    const margins = Array.from({ length: members * each }, () => random.between(0.1, 9));
    const block = new Block();
    block.size = block.offerCount = margins.length;
    // Each member gets two offers at the most, and only one of them gets its first, a letter.
    for (let member = 0; member < members; member++) {
      for (let at = 0; at < each; at++) block.addEntry(member * each + at, 1);
      block.endRow(-1, 2);
    }
    for (let member = 0; member < members; member++) block.addEntry(member * each, 1);
    block.endRow(-1, 1);
    const others = (member) =>
      margins.slice(member * each + 1, (member + 1) * each).sort((a, b) => b - a);
    const all = [...Array(members).keys()];
    const ofLetter = Math.max(
      0,
      ...all.map((member) => margins[member * each] - others(member)[1]),
    );

    const search = new BlockSearch();
    search.block.open(new BlockPacker().only(block), 0);
    search.prepare();
    search.margins.set(margins);
    search.listCandidates(0);
    expect(search.solve(4, 0.3, 1e6)).toBeCloseTo(
      sum(all, (member) => others(member)[0] + others(member)[1]) + ofLetter,
      9,
    );
  }
});
