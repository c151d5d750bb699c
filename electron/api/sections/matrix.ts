import { z } from 'zod';
import { matrixRow } from '../../../solver-worker/analysis/matrix-rows';
import { optOutsOf } from '../../../solver-worker/analysis/opt-out-reasons';
import { UserError } from '../../../solver-worker/model/errors';
import { RecentCache } from '../../../solver-worker/workspace/recent-cache';
import { OfferExplainer } from '../../../solver-worker/workspace/results/offer-explainer';
import { openPlannedRun } from '../../../solver-worker/workspace/results/planned-run';
import type { Services } from '../../services';
import { runRefSchema } from '../../../solver-worker/workspace/storage/project';
import { operation } from '../operation';

const MOST_ROWS_FETCHED = 200;
/** More would freeze the spreadsheet that they are pasted into. */
const MOST_CELLS_COPIED = 500_000;
const ORDERS_KEPT = 4;

const index = z.int().nonnegative();
const listingSchema = runRefSchema.extend({
  view: z.object({
    contacted: z.enum(['all', 'contacted', 'not-contacted']),
    product: index.nullable(),
    sort: z.enum(['client', 'most-profit', 'least-profit']),
  }),
});
const rowsSchema = listingSchema.extend({ start: index, count: index.max(MOST_ROWS_FETCHED) });
const copySchema = listingSchema.extend({
  start: index,
  count: index,
  products: z.array(index),
  decimalMark: z.enum(['.', ',']),
});

const orders = new RecentCache<Int32Array>(ORDERS_KEPT);
const explainer = new OfferExplainer();

/** The run, and the client in each row of the view. */
async function openListing({ view, ...ref }: z.infer<typeof listingSchema>, services: Services) {
  const opened = await openPlannedRun(ref, services);
  const { instance, plan, controls } = opened;
  const order = await orders.get(JSON.stringify([ref.projectId, ref.runId, view]), () =>
    services.pool.run('orderClients', { instance, plan, view }, controls),
  );
  return { ...opened, order };
}

export const matrix = {
  fullShadeMargin: operation(runRefSchema, async (ref, services) => {
    const { instance, plan, controls } = await openPlannedRun(ref, services);
    return services.pool.run('fullShadeMargin', { instance, plan }, controls);
  }),
  /** Gives the view back, so that the window knows which one it has counted. */
  count: operation(listingSchema, async (listing, services) => {
    const { order } = await openListing(listing, services);
    return { view: listing.view, rowCount: order.length };
  }),
  rows: operation(rowsSchema, async ({ start, count, ...listing }, services) => {
    const { instance, plan, order } = await openListing(listing, services);
    const clients = order.subarray(start, start + count);
    return Array.from(clients, (client) => matrixRow(instance, plan, client));
  }),
  /** Why the client gets each offer that it may get, or why not. */
  reasons: operation(
    runRefSchema.extend({ client: index }),
    async ({ client, ...ref }, services) => {
      const { instance, plan, prices } = await openPlannedRun(ref, services);
      if (client >= instance.clients) throw new UserError('This run has no such client.');
      const key = JSON.stringify([ref.projectId, ref.runId]);
      const offers = await explainer.explain({ key, instance, plan, prices, client });
      // Null where the data was stored without the sources of its opt-outs.
      return { client, offers, optOuts: instance.suppression ? optOutsOf(instance, client) : null };
    },
  ),
  /** Null when there is no such client. Its `row` is null when the view leaves it out. */
  find: operation(listingSchema.extend({ query: z.string() }), async (request, services) => {
    const { instance, order, controls } = await openListing(request, services);
    const { query } = request;
    const client = await services.pool.run('findClient', { instance, query }, controls);
    if (client === null) return null;
    const row = order.indexOf(client);
    return { row: row < 0 ? null : row };
  }),
  clipboardTable: operation(copySchema, async (request, services) => {
    const { start, count, products, decimalMark } = request;
    if (count * Math.max(products.length, 1) > MOST_CELLS_COPIED) {
      throw new UserError(
        'That is too much for the clipboard. Select fewer rows, or export the workbook, which ' +
          'holds the whole matrix.',
      );
    }
    const { instance, plan, order, controls } = await openListing(request, services);
    const rows = { clients: order.subarray(start, start + count), products, decimalMark };
    return services.pool.run('clipboardTable', { instance, plan, rows }, controls);
  }),
};
