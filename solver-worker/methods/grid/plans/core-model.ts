import type { ModelData } from 'highs';
import { BlockRows } from '../../../formulation/block-rows';
import { LinearModel, type Term } from '../../highs/linear-model';
import { relaxedMax } from '../../tolerance';
import type { GridDraft } from './grid-draft';
import { offersByClient, type Core } from './core';
import { formulationOf, productRows, type ProductRow } from '../product-rows';

/** What one unit of a column does to a draft, in which the column stands at `now`. */
export interface Change {
  readonly column: number;
  readonly now: number;
  readonly margin: number;
  /** The offer that it makes, if any. */
  readonly offer: { readonly product: number; readonly cost: number } | null;
}

/** The MIP over a core, with one binary for each offer. */
export function buildCoreModel(draft: GridDraft, core: Core, leastProfit: number): ModelData {
  const { problem } = draft;
  const blockRows = new BlockRows(formulationOf(problem));
  const model = new LinearModel();
  const changes: Change[] = [];
  for (const [client, products] of offersByClient(core, problem.products.length)) {
    const columns = new Map<number, number>();
    for (const product of products) {
      const cost = draft.costOf(client, product);
      const margin = draft.returnOf(client, product) - cost;
      const column = model.addColumn(margin, 0, 1, 'integer');
      columns.set(problem.products[product].source, column);
      changes.push({ column, now: +draft.has(client, product), margin, offer: { product, cost } });
    }

    const taken = draft.open
      .filter((j) => draft.has(client, j))
      .map((j) => problem.products[j].source);
    const block = blockRows.of(problem.sources[client]);
    for (let row = 0; row < block.rowCount; row++) {
      const terms: Term[] = [];
      let limit = block.limits[row];
      for (let entry = block.rowStarts[row]; entry < block.rowStarts[row + 1]; entry++) {
        const source = block.products[block.items[entry]];
        const column = columns.get(source);
        if (column !== undefined) terms.push([column, block.values[entry]]);
        else if (taken.includes(source)) limit -= block.values[entry];
      }
      model.addRow(-Infinity, limit, terms);
    }
  }
  return addLinkingRows(model, draft, changes, leastProfit);
}

/** Adds every rule that ties clients together. The objective becomes the plan's whole profit. */
export function addLinkingRows(
  model: LinearModel,
  draft: GridDraft,
  changes: Change[],
  leastProfit: number,
): ModelData {
  const { problem, open } = draft;
  for (const row of productRows(formulationOf(problem))) {
    const { terms, now } = weigh(changes, ({ margin, offer }) => {
      // A change without an offer moves revenue alone, which a row weighs alike in every product.
      const { source } = problem.products[offer?.product ?? open[0]];
      const cost = offer?.cost ?? 0;
      const onOffer = offer ? row.perOffer[source] + row.perCost[source] * cost : 0;
      return onOffer + row.perReturn[source] * (margin + cost);
    });
    model.addRow(-Infinity, now + slackOf(row, draft), terms);
  }

  const profit = weigh(changes, ({ margin }) => margin);
  const fixedProfit = draft.profit - profit.now;
  if (leastProfit > -Infinity) model.addRow(leastProfit - fixedProfit, Infinity, profit.terms);
  return model.toData(fixedProfit);
}

function slackOf(row: ProductRow, { problem, open, count, spend, earnings }: GridDraft): number {
  const parts = open.flatMap((product) => {
    const { source } = problem.products[product];
    const revenue = earnings[product] + spend[product];
    const onMoney = [row.perCost[source] * spend[product], row.perReturn[source] * revenue];
    return [row.opening[source], row.perOffer[source] * count[product], ...onMoney];
  });
  const size = parts.reduce((total, part) => total + Math.max(part, 0), 0);
  return parts.reduce((slack, part) => slack - part, relaxedMax(row.limit, size));
}

/** A weighted sum of columns, and its value in the draft. */
function weigh(changes: Change[], weightOf: (change: Change) => number) {
  const terms = changes.map((change): Term => [change.column, weightOf(change)]);
  return { terms, now: changes.reduce((sum, { now }, at) => sum + now * terms[at][1], 0) };
}
