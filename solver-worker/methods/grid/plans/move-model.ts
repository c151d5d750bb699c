import type { ModelData } from 'highs';
import { LinearModel, type Term } from '../../highs/linear-model';
import { MIP } from '../tuning';
import type { GridDraft } from './grid-draft';
import { coreOf, type Core } from './core';
import { addLinkingRows, type Change } from './core-model';
import { NO_CLASS, type CostClass, type MoveKind } from './moves';

/**
 * A relaxation that knows what prices do not: each cost class changes by a whole number of offers,
 * so some budgets cannot be spent to the last unit. It forgets only that two moves may need the
 * same client. Its first columns count the moves of each kind.
 */
export function buildMoveModel(
  draft: GridDraft,
  { classes, kinds }: { classes: CostClass[]; kinds: MoveKind[] },
  leastProfit: number,
): ModelData {
  const model = new LinearModel();
  const flows = classes.map((): Term[] => []);
  const changes: Change[] = [];
  for (const { dropped, added, gain, moves } of kinds) {
    const column = model.addColumn(gain, 0, moves.length, 'integer');
    if (dropped !== NO_CLASS) flows[dropped].push([column, -1]);
    if (added !== NO_CLASS) flows[added].push([column, 1]);
    changes.push({ column, now: 0, margin: gain, offer: null });
  }
  const { clients } = draft.problem;
  classes.forEach((offer, costClass) => {
    const column = model.addColumn(0, -clients, clients, 'integer');
    model.addRow(0, 0, [...flows[costClass], [column, -1]]);
    changes.push({ column, now: 0, margin: 0, offer });
  });
  return addLinkingRows(model, draft, changes, leastProfit);
}

/** Enough offers to make the moves that a solution of the model counts. */
export function coreForMoves(kinds: MoveKind[], values: Float64Array): Core {
  const cells = kinds.flatMap(({ moves }, column) =>
    values[column] > 1e-6
      ? moves.slice(0, 2 * Math.ceil(values[column]) + MIP.spareMoves).flat()
      : [],
  );
  return coreOf(cells);
}
