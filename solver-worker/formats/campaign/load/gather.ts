// Reads the tables of clients and offers in turn: who the clients are, their offers, and the rest.
import type { Watch } from '../../../model/watch';
import { textOf } from '../../input/cell';
import { countOf, mismatchAt, quote } from '../../input/problems';
import type { Row } from '../../tables/table';
import { continues, hasRole, tablesOf, withRole, type MappedTable } from '../mapped-table';
import { Bans } from './bans';
import { bulkOffersOf } from './bulk-offers';
import { ClientRows, type Newcomers } from './client-rows';
import { forEachDataRow } from './data-rows';
import { Gathered } from './gathered';
import { canTakeNewClients, takeNewClients } from './new-clients';
import { duplicateOffer, OfferRows } from './offer-rows';
import type { Amount, OfferOrder } from './offer-store';
import type { Reading } from './reading';

export interface GatheredOffers {
  readonly gathered: Gathered;
  readonly order: OfferOrder;
  /** Some client can get one product in several ways. */
  readonly hasAlternatives: boolean;
  /** Names the cell that has, or would have had, an amount of a row of the store. */
  readonly placeOf: (row: number, amount: Amount) => string;
}

export async function gatherOffers(reading: Reading, watch: Watch): Promise<GatheredOffers> {
  const { layout } = reading;
  const gathered = new Gathered(reading);
  const first = layout.rosters.find((it) => hasRole(it, 'contactLimit')) ?? layout.rosters.at(0);
  const listing = first ? layout.rosters.filter((it) => it === first || continues(it, first)) : [];
  // With new clients, the scores say who the clients are, and the other tables only add facts.
  const takesNew = reading.options.newClients === true && canTakeNewClients(layout);
  const roster = takesNew ? [] : listing;
  const known: Newcomers = first && !takesNew ? { mustBeIn: first } : 'added';
  const others = tablesOf(layout, 'clients').filter((it) => !layout.scores.includes(it));
  // The table of the offers makes an attribute first, so that the others are matched against it.
  const sources = layout.scores.map((mapped) => ({
    rows: new OfferRows(mapped, gathered),
    from: 0,
  }));
  const sides = others
    .map((it) => new OfferRows(it, gathered))
    .filter((it) => !it.isEmpty || !roster.includes(it.mapped));
  const passes = new Passes(gathered, watch, [
    ...roster,
    ...layout.scores,
    ...sides.map((it) => it.mapped),
  ]);

  for (const mapped of roster) {
    await passes.read(mapped, new ClientRows(mapped, gathered, 'added', gathered.ids.count));
  }
  for (const source of sources) {
    const { rows } = source;
    source.from = gathered.offers.count;
    const clients = new ClientRows(rows.mapped, gathered, known);
    await passes.read(rows.mapped, clients, { rows, take: (row, client) => rows.add(row, client) });
  }
  const order = gathered.offers.sort(gathered.ids.count);
  const sourceOf = (row: number) => sources[sources.findLastIndex(({ from }) => from <= row)].rows;
  const hasAlternatives =
    gathered.offers.mayRepeat && requireDistinctOffers(gathered, order, sourceOf);
  const isListed = new Uint8Array(gathered.ids.count);
  for (const rows of sides) {
    const { mapped } = rows;
    const clients = new ClientRows(
      mapped,
      gathered,
      layout.rosters.includes(mapped) && !takesNew ? known : 'passed-over',
    );
    const lists = listing.includes(mapped);
    const take = (row: Row, client: number) => {
      if (lists) isListed[client] = 1;
      if (!rows.isEmpty) rows.join(row, client, order, hasAlternatives);
    };
    await passes.read(mapped, clients, { rows, take }, roster.includes(mapped));
  }
  const outgrown = takesNew && sides.find(({ mapped }) => mapped === first);
  if (outgrown) takeNewClients(outgrown, isListed, gathered, order);
  const { line, product } = gathered.offers;
  const placeOf = (row: number, amount: Amount) =>
    sourceOf(row).placeOf(line.get(row), product.get(row), amount);
  return { gathered, order, hasAlternatives, placeOf };
}

/** Reads one table after another, and reports their progress as one. */
class Passes {
  private readonly total: number;
  private done = 0;

  constructor(
    private readonly gathered: Gathered,
    private readonly watch: Watch,
    all: readonly MappedTable[],
  ) {
    this.total = all.reduce((bytes, { table }) => bytes + table.bytes, 0) || 1;
  }

  /** `again`: its facts about clients have been taken already. */
  async read(
    mapped: MappedTable,
    clients: ClientRows,
    offers?: { rows: OfferRows; take: (row: Row, client: number) => unknown },
    again = false,
  ): Promise<void> {
    const { table } = mapped;
    const { notes, layout, options } = this.gathered.reading;
    // Any other table's opt-outs are read by all its keys, once the clients are known.
    const flags = again || !mapped.part ? [] : Bans.ofColumns(mapped, options);
    const channel = withRole(mapped, 'channel').at(0)?.position ?? -1;
    this.gathered.bans.push(...flags);
    let count = 0;
    const visit = (row: Row) => {
      if (offers?.rows.isTotal(row)) return;
      count++;
      const client = clients.clientIn(row);
      if (client < 0) return;
      if (!again) clients.takeFacts(row);
      offers?.take(row, client);
      if (flags.length === 0) return;
      const about = { product: offers?.rows.productOf(row), channel: textOf(row.cells[channel]) };
      for (const bans of flags) bans.take(row, client, about);
    };
    await forEachDataRow(mapped, notes, visit, {
      numeric: offers?.rows.numeric,
      bulk:
        offers && layout.scores.includes(mapped) && flags.length === 0
          ? bulkOffersOf(mapped, clients, offers.rows, this.gathered.offers)
          : null,
      stopRequested: this.watch.stopRequested,
      onProgress: (fraction) =>
        this.watch.onProgress?.((this.done + fraction * table.bytes) / this.total),
    });
    this.done += table.bytes;
    if (count === 0 && mapped.part)
      throw mismatchAt(table.place(), 'a row for each client', 'none');
    clients.finish();
    if (clients.passedOver > 0) {
      notes.add(
        `Left out of ${quote(table.name)}: ${countOf(clients.passedOver, 'row')} of clients who are not in the campaign.`,
      );
    }
  }
}

/** Two offers of one product to one client must differ in some attribute. Says if there are any. */
function requireDistinctOffers(
  gathered: Gathered,
  { starts, rows, products }: OfferOrder,
  sourceOf: (row: number) => OfferRows,
): boolean {
  const attributes = [...gathered.attributes.offer.values()].filter(
    ({ mapped }) => mapped.part === 'offers',
  );
  const { line } = gathered.offers;
  let found = false;
  for (let client = 0; client < starts.length - 1; client++) {
    for (let at = starts[client] + 1; at < starts[client + 1]; at++) {
      for (
        let other = at - 1;
        other >= starts[client] && products[other] === products[at];
        other--
      ) {
        found = true;
        const [earlier, row] = [rows[other], rows[at]];
        if (attributes.some((column) => !column.isSame(earlier, row))) continue;
        const [source, earlierSource] = [sourceOf(row), sourceOf(earlier)];
        const elsewhere =
          source === earlierSource ? '' : ` of ${quote(earlierSource.mapped.table.name)}`;
        throw duplicateOffer(
          source,
          line.get(row),
          gathered,
          client,
          products[at],
          `in row ${line.get(earlier)}${elsewhere}`,
        );
      }
    }
  }
  return found;
}
