// Large neighbourhood search (Shaw, 1998): branch and cut makes the best choice among the cheapest
// moves around a row, while the rest of the draft stays.
import { sharedFloat64, sharedInt32 } from '../../../model/shared-array';
import type { BlockContext } from '../block-context';
import { BlockPacker } from '../packing/block-packer';
import { NEIGHBOURHOODS } from '../tuning';
import type { PoolDraft } from './draft';
import { MoveProgramme } from './move-programme';
import type { Moves } from './moves';

export interface NeighbourhoodEffort {
  readonly moves: number;
  readonly nodes: number;
  /** While the draft breaks hard rows, a unit over any costs this many times its price and scale. */
  readonly insistence: number;
}

/** Solves a batch of neighbourhoods side by side, and makes each choice that still gains. */
export function searchNeighbourhoods(
  context: BlockContext,
  draft: PoolDraft,
  moves: Moves,
  prices: Float64Array,
  effort: NeighbourhoodEffort,
): void {
  const { limits, search, team } = context;
  const rows = [...limits.shortfalls.keys()].slice(0, limits.count);
  const isTight = (row: number) => prices[row] > 0 || draft.slack(row) < limits.typical[row];
  const lossOf = (row: number) => {
    const slack = draft.slack(row);
    return slack < 0 && limits.shortfalls[row] < 0
      ? limits.typicalGain
      : prices[row] * Math.abs(slack) + 0.01 * prices[row] * limits.typical[row];
  };
  const seeds = rows
    .filter(isTight)
    .map((row) => ({ row, key: lossOf(row) * search.random.fraction() }))
    .sort((one, other) => other.key - one.key);
  if (seeds.length === 0) return;
  const count = Math.min(
    Math.max(seeds.length / NEIGHBOURHOODS.rowsForEach, NEIGHBOURHOODS.fewest),
    NEIGHBOURHOODS.most,
  );
  const perList = Math.ceil(
    effort.moves / (2 * Math.min(seeds.length, NEIGHBOURHOODS.rowsSpanned)),
  );

  // A programme that must mend a row at once may search long in vain. One that pays for it always has a plan.
  const isMending = draft.brokenRows > 0;
  const penalties = limits.penalties.map((own, row) =>
    Math.min(own, effort.insistence * (prices[row] + limits.priceScales[row])),
  );
  const shortfalls = limits.shortfalls.map((own, row) => (own < 0 ? limits.width + row : own));
  const meritOf = () =>
    isMending
      ? rows.reduce(
          (merit, row) => merit + penalties[row] * Math.min(draft.slack(row), 0),
          draft.goal,
        )
      : draft.objective;

  const [programme, packer] = [new MoveProgramme(), new BlockPacker()];
  const batch = Array.from({ length: count }, (_, at) => {
    const own = gather(moves, seeds[at % seeds.length].row, effort.moves, perList, isTight, () =>
      search.random.fraction(),
    );
    programme.clear();
    for (const move of own) {
      const { gains } = draft.pool;
      programme.addMove(
        moves.units[move],
        gains[moves.columns[move]] - gains[draft.choices[moves.units[move]]],
      );
      for (let entry = moves.entryStarts[move]; entry < moves.entryStarts[move + 1]; entry++)
        programme.addEntry(moves.rows[entry], moves.values[entry]);
    }
    const head = packer.add(
      programme.toBlock((row) => draft.slack(row), isMending ? { shortfalls, penalties } : limits),
    );
    return { own, head, gains: Float64Array.from(programme.gains) };
  });
  const code = {
    words: packer.words.copy(sharedInt32),
    numbers: packer.numbers.copy(sharedFloat64),
  };
  const programmes = batch.map(({ head, gains }) => ({ head, gains }));
  const results = team.run(
    'solveProgrammes',
    { code, programmes, mostNodes: effort.nodes },
    batch.length,
  );
  search.charge(
    results.reduce(
      (total, { work }) => total + work,
      5 * code.numbers.length + 300 * batch.length * effort.moves,
    ),
  );

  const hasMoved = new Set<number>();
  for (const at of [...results.keys()].sort(
    (one, other) => results[other].gain - results[one].gain,
  )) {
    const chosen = results[at].chosen.map((item) => batch[at].own[item]);
    const units = chosen.map((move) => moves.units[move]);
    if (isMending && draft.brokenRows === 0) return;
    if (chosen.length === 0 || units.some((unit) => hasMoved.has(unit))) continue;
    const [before, columns] = [meritOf(), units.map((unit) => draft.choices[unit])];
    for (const move of chosen) draft.choose(moves.units[move], moves.columns[move]);
    if (meritOf() > before) for (const unit of units) hasMoved.add(unit);
    else units.forEach((unit, place) => draft.choose(unit, columns[place]));
  }
}

/** Breadth first from a row: a few cheap moves each way, then the same for the tight rows that those touch. */
function gather(
  moves: Moves,
  seed: number,
  most: number,
  perList: number,
  isTight: (row: number) => boolean,
  draw: () => number,
): number[] {
  const { listStarts, lists, entryStarts, rows } = moves;
  const found = new Set<number>();
  const reached = new Set([seed]);
  const next = new Map<number, number>();
  for (let before = -1; found.size > before && found.size < most;) {
    before = found.size;
    for (const row of reached) {
      for (const list of [2 * row, 2 * row + 1]) {
        let at = next.get(list) ?? listStarts[list];
        for (let left = perList; left > 0 && at < listStarts[list + 1] && found.size < most; at++) {
          const move = lists[at];
          if (found.has(move) || (moves.costs[move] > 0 && draw() < NEIGHBOURHOODS.skipped))
            continue;
          found.add(move);
          left--;
          for (let entry = entryStarts[move]; entry < entryStarts[move + 1]; entry++)
            if (isTight(rows[entry])) reached.add(rows[entry]);
        }
        next.set(list, at);
      }
      if (found.size >= most) break;
    }
  }
  return [...found];
}
