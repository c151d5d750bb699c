import type { Instance } from '../model/instance';
import { firstOfferOf, productOf } from '../model/offers';
import type { Plan } from '../model/plan';
import { sharedInt32 } from '../model/shared-array';

/** Which clients the offer matrix lists, and in what order. */
export interface MatrixView {
  readonly contacted: 'all' | 'contacted' | 'not-contacted';
  /** Only the clients who get this product. */
  readonly product: number | null;
  readonly sort: 'client' | 'most-profit' | 'least-profit';
}

const SHADING_SAMPLE = 20_000;
const SHADING_QUANTILE = 0.95;

/** The client in each row of the view. Clients of equal profit keep the file's order. */
export function orderClients(instance: Instance, plan: Plan, view: MatrixView): Int32Array {
  const { clients, cost, returns } = instance;
  const profits = new Float64Array(clients);
  const listed = sharedInt32(clients);
  let count = 0;
  for (let client = 0, offer = 0; client < clients; client++) {
    let [contacted, hasProduct] = [false, view.product === null];
    for (const end = firstOfferOf(instance, client + 1); offer < end; offer++) {
      if (!plan.offers[offer]) continue;
      contacted = true;
      hasProduct ||= productOf(instance, offer) === view.product;
      profits[client] += returns[offer] - cost[offer];
    }
    if (!hasProduct) continue;
    if (view.contacted === 'all' || contacted === (view.contacted === 'contacted')) {
      listed[count++] = client;
    }
  }
  const order = listed.subarray(0, count);
  if (view.sort === 'client') return order;
  const sign = view.sort === 'most-profit' ? -1 : 1;
  return order.sort((a, b) => sign * (profits[a] - profits[b]) || a - b);
}

/** The margin that gets the darkest shade: not the largest, or one outlier would pale the rest. */
export function fullShadeMargin({ cost, returns }: Instance, { offers }: Plan): number {
  const total = offers.reduce((count, offered) => count + offered, 0);
  const stride = Math.ceil(total / SHADING_SAMPLE);
  const sample: number[] = [];
  for (let cell = 0, seen = 0; cell < offers.length; cell++) {
    if (offers[cell] && seen++ % stride === 0) sample.push(Math.abs(returns[cell] - cost[cell]));
  }
  sample.sort((a, b) => a - b);
  return sample[Math.floor(sample.length * SHADING_QUANTILE)] || 1;
}
