// A small campaign to type over, with a sheet that explains it.
import { CHANNEL, PRODUCT, textAttribute } from '../../../model/attribute';
import { allocateInstance, type Instance } from '../../../model/instance';
import { packTexts } from '../../../model/text-column';
import type { Sheet } from '../../xlsx/write';
import { writeCampaignWorkbook, type CampaignWriteOptions } from './index';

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
    ['Other columns', 'Any further column, such as Segment or Channel, can be used in a rule.'],
    [
      'Rules',
      'A row per limit. Measure is offers, spend, return, profit, responses or a column of numbers.',
    ],
    [
      'Per',
      'Blank for the whole campaign. Client, or a column, for one limit on each of its values.',
    ],
    [
      'Min and Max',
      'Either or both. With neither, as in the examples, the figure is only reported.',
    ],
    [
      'Filters',
      'Add a column to Rules, such as Channel, and write mail; call, not mail, or >= 65.',
    ],
    ['Conflicts', 'Offers that one client may not get together. Days apart needs a Date column.'],
    ['Only with', 'The Then offer goes only to a client who also gets the First one.'],
    [
      'More settings',
      'Total budget, Total contacts, Contact limit and Goal. Every setting is optional.',
    ],
    [
      'More sheets',
      'Past contacts lists earlier ones, and Do not contact the clients to leave out.',
    ],
    ['One cost per product', 'Drop the Cost columns, and add one Cost column to Products.'],
    [
      'Probability × value',
      'Use Probability columns in place of Return, and add Value to Products.',
    ],
    [
      'A row per offer',
      'Also works: the columns Client ID, Product, Cost and Return, and if you like Channel and Date.',
    ],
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
    attributes: [textAttribute(CHANNEL, 'product', ['email', 'mail', 'call'])],
    // They have no limits yet, so they cannot surprise someone who has typed over the rest.
    rules: [
      { kind: 'limit', name: 'Total spend', measure: 'spend' },
      { kind: 'limit', name: 'Offers per product', measure: 'offers', per: [PRODUCT] },
    ],
    clientIds: packTexts(CLIENTS.map(({ id }) => id)),
    productNames: PRODUCTS.map(({ name }) => name),
  };
}

export function writeTemplate(path: string, options?: CampaignWriteOptions): Promise<void> {
  return writeCampaignWorkbook(path, templateInstance(), options, [GUIDE]);
}
