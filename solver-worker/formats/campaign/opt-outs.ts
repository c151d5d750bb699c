// Lists of opt-outs from outside a campaign, such as those that arrive after it was solved.
import type { Instance, Suppression } from '../../model/instance';
import { forEachOffer } from '../../model/offers';
import { sharedUint8 } from '../../model/shared-array';
import type { Watch } from '../../model/watch';
import { join } from 'node:path';
import type { OptOutList, ReadOptions } from '../read-options';
import { openKeptTable } from '../tables/kept-table';
import { openTableFile } from '../tables/open-table';
import { tableOfCells } from '../tables/table';
import { applyRuleTables } from './load/rule-tables';

/**
 * The instance without the offers that the lists forbid, and which those are. The given instance
 * stays as it is.
 */
export async function applyOptOuts(
  instance: Instance,
  lists: readonly OptOutList[],
  options: Watch & ReadOptions = {},
): Promise<{ instance: Instance; forbidden: Suppression }> {
  const eligible = sharedUint8(instance.eligible.length);
  eligible.set(instance.eligible);
  const sources = [];
  const removed: [offer: number, source: number][] = [];
  for (const { name, path, kept, rows = [] } of lists) {
    const table = path
      ? await openTableFile(path, options)
      : kept
        ? await openKeptTable(name, join(options.keptIn ?? '', kept))
        : tableOfCells(name, rows);
    const [before, clients, from] = [eligible.slice(), new Set<number>(), removed.length];
    const tables = table ? [{ table, role: 'do-not-contact' as const }] : [];
    await applyRuleTables({ ...instance, eligible }, tables, options);
    forEachOffer(instance, before, (offer, client) => {
      if (eligible[offer]) return;
      removed.push([offer, sources.length]);
      clients.add(client);
    });
    const offers = removed.length - from;
    sources.push({ source: name, table: name, column: null, clients: clients.size, offers });
  }
  removed.sort(([one], [other]) => one - other);
  const [offers, sourceOf] = [0, 1].map((at) => Int32Array.from(removed, (it) => it[at]));
  return { instance: { ...instance, eligible }, forbidden: { sources, offers, sourceOf } };
}
