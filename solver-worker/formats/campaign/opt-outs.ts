// Lists of opt-outs from outside a campaign, such as those that arrive after it was solved.
import type { Instance, Suppression } from '../../model/instance';
import { forEachOffer } from '../../model/offers';
import { sharedUint8 } from '../../model/shared-array';
import type { Watch } from '../../model/watch';
import type { OptOutList, ReadOptions } from '../read-options';
import { textOf } from '../input/cell';
import { openTableFile } from '../tables/open-table';
import { firstRows, tableOfCells, type Table } from '../tables/table';
import { verdictOf } from './load/contact-flags';
import { forEachDataRow } from './load/data-rows';
import { applyRuleTables } from './load/rule-tables';
import { withRole } from './mapped-table';
import { Notes } from './notes';
import { withSource } from './source';

async function listOf(table: Table): Promise<OptOutList> {
  const rows = await firstRows(table.rows(), Infinity);
  return { name: table.name, rows: rows.map(({ cells }) => Array.from(cells, textOf)) };
}

/** The lists in a file. */
export async function readOptOutLists(
  path: string,
  options: Watch & ReadOptions = {},
): Promise<OptOutList[]> {
  const table = await openTableFile(path, options);
  return table ? [await listOf(table)] : [];
}

/** A campaign's own lists, whole, and each of its columns of opt-outs or consent as a list. */
export function optOutListsOf(
  path: string,
  options: Watch & ReadOptions = {},
): Promise<OptOutList[]> {
  return withSource(path, options, {
    text: async () => [],
    async campaign({ tables }) {
      const lists: OptOutList[] = [];
      for (const mapped of tables) {
        if (mapped.role === 'do-not-contact') lists.push(await listOf(mapped.table));
        const [client] = withRole(mapped, 'client');
        for (const column of client ? withRole(mapped, 'doNotContact', 'consent') : []) {
          const rows = [['Client ID']];
          await forEachDataRow(mapped, new Notes(), ({ cells }) => {
            if (verdictOf(textOf(cells[column.position]), column) === 'ban')
              rows.push([textOf(cells[client.position])]);
          });
          lists.push({ name: `${column.header} in ${mapped.table.name}`, rows });
        }
      }
      return lists;
    },
  });
}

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
  for (const { name, rows } of lists) {
    const table = tableOfCells(name, rows);
    const [before, clients, from] = [eligible.slice(), new Set<number>(), removed.length];
    const tables = [{ table, role: 'do-not-contact' as const }];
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
