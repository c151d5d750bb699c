// The formats' own writers need a whole instance in memory. These stream a draft, row by row.
import { join } from 'node:path';
import { removeLeftover } from '../files/atomic-write';
import { makeFolder } from '../files/make-folder';
import { writeLines } from '../files/write-lines';
import { percentText } from '../formats/input/number-text';
import { DOUBTFUL_HURDLE } from '../formats/text/header';
import type { CannibalPair } from '../model/instance';
import type { Watch } from '../model/watch';
import { forEachClient, type Draft } from './draft';

export type DraftWriter = (
  path: string,
  draft: Draft,
  pairs: readonly CannibalPair[],
  watch?: Watch,
) => Promise<void>;

/** The benchmark's text format, which cannot forbid an offer. */
export const writeDraftAsText: DraftWriter = (path, draft, pairs, watch) =>
  writeLines(path, (writeLine) => {
    const hurdle = draft.hurdle < DOUBTFUL_HURDLE ? draft.hurdle : percentText(draft.hurdle);
    writeLine(`${draft.clients} ${draft.products} ${hurdle}`);
    forEachClient(draft, watch, ({ cost, returns, contactLimit }) =>
      writeLine(`${cost.join(' ')} ${returns.join(' ')} ${contactLimit}`),
    );
    for (const rule of ['minOffers', 'budget', 'fixedCost'] as const) {
      writeLine(draft.rules.map((rules) => rules[rule]).join(' '));
    }
    if (pairs.length > 0) writeLine(pairs.flat().join(' '));
  });

/** A campaign folder in the long layout, which has no row for a forbidden offer. */
export const writeDraftAsCsv: DraftWriter = async (folder, draft, pairs, watch) => {
  const created = makeFolder(folder);
  const writeTable = (name: string, lines: string[]) =>
    writeLines(join(folder, name), (writeLine) => lines.forEach((line) => writeLine(line)));
  try {
    await writeClients(join(folder, 'clients.csv'), draft, watch);
    await writeTable('products.csv', [
      'Product,Minimum offers,Budget,Fixed cost',
      ...draft.rules.map(({ minOffers, budget, fixedCost }, product) =>
        [productName(product), minOffers, budget, fixedCost].join(),
      ),
    ]);
    await writeTable('pairs.csv', [
      'Product A,Product B',
      ...pairs.map((pair) => pair.map(productName).join()),
    ]);
    await writeTable('settings.csv', ['Setting,Value', `Hurdle rate,${percentText(draft.hurdle)}`]);
  } catch (error) {
    if (created) removeLeftover(folder);
    throw error;
  }
};

const productName = (product: number) => `Product ${product + 1}`;

function writeClients(path: string, draft: Draft, watch?: Watch): Promise<void> {
  return writeLines(path, (writeLine) => {
    writeLine('Client ID,Contact limit,Product,Cost,Return');
    forEachClient(draft, watch, ({ cost, returns, eligible, contactLimit }, client) => {
      const start = `${client + 1},${contactLimit}`;
      // A blank return keeps a client who may get nothing in the campaign.
      if (!eligible.includes(1)) writeLine(`${start},${productName(0)},,`);
      eligible.forEach((allowed, j) => {
        if (allowed) writeLine(`${start},${productName(j)},${cost[j]},${returns[j]}`);
      });
    });
  });
}
