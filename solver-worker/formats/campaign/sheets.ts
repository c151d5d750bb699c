// An instance as the tables that the campaign reader takes back without loss.
import { clientLabel, productLabel, type Instance } from '../../model/instance';
import type { Column, Sheet } from '../xlsx/write';

export type OfferLayout = 'wide' | 'long';

/** Null is an empty cell. */
export type Values = (string | number | null)[];

export interface CampaignSheet extends Sheet {
  readonly rows: Iterable<Values>;
}

const CLIENT: Column = { header: 'Client ID', format: 'text', width: 16 };
const CONTACT_LIMIT: Column = { header: 'Contact limit', format: 'count' };
const productColumn = (header: string): Column => ({ header, format: 'text', width: 24 });

/** `hurdle` is the rate as its cell should hold it: a workbook adds the percent sign itself. */
export function campaignSheets(
  instance: Instance,
  layout: OfferLayout,
  hurdle: number | string,
): CampaignSheet[] {
  return [
    ...(layout === 'wide' ? [wideSheet(instance)] : longSheets(instance)),
    productsSheet(instance),
    {
      name: 'Pairs',
      columns: ['First product', 'Second product'].map(productColumn),
      rows: instance.pairs.map((pair) => pair.map((product) => productLabel(instance, product))),
    },
    {
      name: 'Settings',
      columns: [
        { header: 'Setting', width: 16 },
        { header: 'Value', format: 'percent' },
      ],
      rows: [['Hurdle rate', hurdle]],
    },
  ];
}

/** Of all the sheets together, to measure progress against. */
export function countRows({ clients, products, eligible }: Instance, layout: OfferLayout): number {
  const offers = layout === 'long' ? eligible.reduce((count, allowed) => count + allowed, 0) : 0;
  return clients + products + offers;
}

const productLabels = (instance: Instance) =>
  Array.from({ length: instance.products }, (_, product) => productLabel(instance, product));

function* perClient(instance: Instance, offers: (firstCell: number) => Values): Generator<Values> {
  for (let client = 0; client < instance.clients; client++) {
    const own = [clientLabel(instance, client), instance.contactLimit[client]];
    yield [...own, ...offers(client * instance.products)];
  }
}

function wideSheet(instance: Instance): CampaignSheet {
  const { products, cost, returns, eligible } = instance;
  const headers = productLabels(instance).flatMap((name) => [`Cost: ${name}`, `Return: ${name}`]);
  const offers = (firstCell: number) => {
    const values: Values = [];
    for (let cell = firstCell; cell < firstCell + products; cell++) {
      values.push(eligible[cell] ? cost[cell] : null, eligible[cell] ? returns[cell] : null);
    }
    return values;
  };
  return {
    name: 'Clients',
    columns: [CLIENT, CONTACT_LIMIT, ...headers.map((header) => ({ header }))],
    rows: perClient(instance, offers),
    frozenColumns: 1,
  };
}

function longSheets(instance: Instance): CampaignSheet[] {
  const { clients, products, cost, returns, eligible } = instance;
  const names = productLabels(instance);
  function* offers(): Generator<Values> {
    for (let client = 0, cell = 0; client < clients; client++) {
      const id = clientLabel(instance, client);
      for (let product = 0; product < products; product++, cell++) {
        if (eligible[cell]) yield [id, names[product], cost[cell], returns[cell]];
      }
    }
  }
  return [
    { name: 'Clients', columns: [CLIENT, CONTACT_LIMIT], rows: perClient(instance, () => []) },
    {
      name: 'Offers',
      columns: [CLIENT, productColumn('Product'), { header: 'Cost' }, { header: 'Return' }],
      rows: offers(),
    },
  ];
}

function productsSheet(instance: Instance): CampaignSheet {
  const { budget, minOffers, fixedCost } = instance;
  return {
    name: 'Products',
    columns: [
      productColumn('Product'),
      { header: 'Budget', format: 'fineMoney', width: 16 },
      { header: 'Minimum offers', format: 'count' },
      { header: 'Fixed cost', format: 'fineMoney', width: 16 },
    ],
    rows: productLabels(instance).map((name, j) => [name, budget[j], minOffers[j], fixedCost[j]]),
  };
}
