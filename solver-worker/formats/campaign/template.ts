// A small campaign to type over, with a sheet that explains it.
import { allocateInstance, type Instance } from '../../model/instance';
import { packTexts } from '../../model/text-column';
import type { Sheet } from '../xlsx/write';
import { writeCampaignWorkbook, type CampaignWriteOptions } from './write';

const PRODUCTS = [
  { name: 'Savings account', cost: 2, budget: 10, minOffers: 2, fixedCost: 10 },
  { name: 'Credit card', cost: 3.5, budget: 14, minOffers: 2, fixedCost: 15 },
  { name: 'Personal loan', cost: 5, budget: 15, minOffers: 1, fixedCost: 25 },
];

const CLIENTS = [
  { id: '00701', contactLimit: 2, returns: [12.5, 18, 41] },
  { id: '00702', contactLimit: 1, returns: [9, 22.5, null] },
  { id: '00703', contactLimit: 2, returns: [15, null, 36.5] },
  { id: '00704', contactLimit: 1, returns: [4.5, 16, 12] },
  { id: '00705', contactLimit: 3, returns: [11, 9.5, 28] },
  { id: '00706', contactLimit: 1, returns: [null, 25, 19] },
  { id: '00707', contactLimit: 2, returns: [13.5, 3, null] },
  { id: '00708', contactLimit: 1, returns: [7, 14, 8.5] },
];

const GUIDE: Sheet = {
  name: 'How to fill in',
  columns: [
    { header: 'Topic', format: 'bold', width: 22 },
    { header: 'What to write', format: 'note', width: 60 },
  ],
  rows: [
    ['To start', 'Replace the example with your own campaign, save, and open it in Offerplan.'],
    ['Client ID', 'Any text. Each client appears once.'],
    ['Contact limit', 'The most offers that the client may get.'],
    ['Cost', 'What it costs to make this offer to this client.'],
    ['Return', 'What the offer is expected to bring in. Leave it blank to forbid the offer.'],
    ['More products', 'Add a row in Products, and a Cost and a Return column with its name.'],
    ['Budget', 'The most that all offers of the product may cost, without its fixed cost.'],
    ['Minimum offers', 'The fewest offers that make the product worth running. 0 for none.'],
    ['Fixed cost', 'Paid once if the product is offered at all. 0 for none.'],
    ['Pairs', 'Two products that must not both be in the campaign. The sheet may be empty.'],
    ['Hurdle rate', 'The least return on all spending: at 10%, each 100 must bring in 110.'],
    ['One cost per product', 'Drop the Cost columns, and add one Cost column to Products.'],
    [
      'Probability × value',
      'Use Probability columns in place of Return, and add Value to Products.',
    ],
    ['A row per offer', 'Also works: the columns Client ID, Product, Cost and Return.'],
  ],
};

export function templateInstance(): Instance {
  const instance = allocateInstance(CLIENTS.length, PRODUCTS.length, 0.1);
  const returns = CLIENTS.flatMap((client) => client.returns);
  instance.returns.set(returns.map((gain) => gain ?? 0));
  instance.eligible.set(returns.map((gain) => Number(gain !== null)));
  instance.cost.set(CLIENTS.flatMap(() => PRODUCTS.map(({ cost }) => cost)));
  instance.contactLimit.set(CLIENTS.map(({ contactLimit }) => contactLimit));
  for (const field of ['budget', 'minOffers', 'fixedCost'] as const) {
    instance[field].set(PRODUCTS.map((product) => product[field]));
  }
  return {
    ...instance,
    pairs: [[1, 2]],
    clientIds: packTexts(CLIENTS.map(({ id }) => id)),
    productNames: PRODUCTS.map(({ name }) => name),
  };
}

export function writeTemplate(path: string, options?: CampaignWriteOptions): Promise<void> {
  return writeCampaignWorkbook(path, templateInstance(), options, [GUIDE]);
}
