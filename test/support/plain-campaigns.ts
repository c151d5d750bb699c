import { allocateSparseInstance } from '../../solver-worker/model/instance';

/** Every client has every product, at a cost of 1 and a return of 2 unless the options say otherwise. */
export function plainCampaign(
  clients,
  products,
  { costOf = () => 1, returnOf = () => 2, ...fields } = {},
) {
  const instance = allocateSparseInstance(clients, products, clients * products);
  for (let client = 0, offer = 0; client < clients; client++) {
    for (let product = 0; product < products; product++, offer++) {
      instance.index.product[offer] = product;
      instance.cost[offer] = costOf(client, product);
      instance.returns[offer] = returnOf(client, product);
    }
    instance.index.starts[client + 1] = offer;
  }
  return { ...instance, ...fields };
}

export const limit = (fields) => ({ kind: 'limit', name: 'Limit', measure: 'offers', ...fields });
export const where = (attribute, criterion) => [{ attribute, criterion }];
export const everyOffer = ({ eligible }) => ({ offers: eligible.slice() });
