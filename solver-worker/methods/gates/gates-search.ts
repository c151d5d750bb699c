import type { Random } from '../../model/random';
import type { Search } from '../local-search/search';
import type { ClientOrders } from './client-orders';

/** What the operators of one start work on. */
export interface GatesSearch extends Search {
  readonly orders: ClientOrders;
  readonly random: Random;
}
