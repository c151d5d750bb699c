// Reads a campaign's tables into an instance, once their layout is understood.
import type { Instance } from '../../model/instance';
import type { Watch } from '../../model/watch';
import type { ReadOptions } from '../read-options';
import { ClientReader } from './client-reader';
import { ClientStore } from './client-store';
import { withDecimalMarks, type NumbersOf } from './decimal-marks';
import { continues, givesReturns, tablesOf, type Layout } from './layout';
import { hasRole, type MappedTable } from './mapped-table';
import type { Campaign } from './offer-reader';
import { readPairs } from './pairs';
import { defaultProductName, readPairedWith, readProductTerms } from './products';
import { requireComplete } from './requirements';
import { hasDefaultLimit, readCampaignHurdle, readDefaultLimit } from './settings';

export async function readCampaign(
  path: string,
  layout: Layout,
  options: Watch & ReadOptions,
): Promise<Instance> {
  const products = requireComplete(path, layout);
  const { catalogue } = products;
  const pairs = readPairedWith(products);
  for (const mapped of tablesOf(layout, 'pairs')) {
    pairs.push(...(await readPairs(mapped, catalogue, options.mapping?.[mapped.table.name])));
  }

  return withDecimalMarks(layout, options.decimal, async (numbersOf) => {
    const hurdle = options.hurdle ?? readCampaignHurdle(path, layout, numbersOf);
    const defaultLimit = readDefaultLimit(layout, numbersOf) ?? catalogue.names.length;
    const terms = readProductTerms(products, numbersOf(products.mapped.table));
    const store = new ClientStore(catalogue.names.length);
    await readClients(layout, { catalogue, terms, store }, numbersOf, options);

    const instance = store.toInstance(hurdle, defaultLimit);
    instance.budget.set(terms.budget);
    instance.minOffers.set(terms.minOffers);
    instance.fixedCost.set(terms.fixedCost);
    const onlyNumbered = catalogue.names.every((name, at) => name === defaultProductName(at));
    return { ...instance, pairs, productNames: onlyNumbered ? null : catalogue.names };
  });
}

async function readClients(
  layout: Layout,
  campaign: Campaign,
  numbersOf: NumbersOf,
  { onProgress, stopRequested }: Watch,
): Promise<void> {
  // The contact limits say who the clients are, and the returns draw on all the other tables.
  const turn = (it: MappedTable) => (givesReturns(it) ? 2 : Number(!hasRole(it, 'contactLimit')));
  const tables = tablesOf(layout, 'clients').sort((a, b) => turn(a) - turn(b));
  const total = tables.reduce((bytes, { table }) => bytes + table.bytes, 0);
  let done = 0;
  for (const mapped of tables) {
    const [first] = tables;
    const roster = mapped === first || continues(mapped, first) ? null : first;
    const { table } = mapped;
    const rules = { roster, hasDefaultLimit: hasDefaultLimit(layout) };
    await new ClientReader(mapped, campaign, numbersOf(table), rules).read({
      stopRequested,
      onProgress: (fraction) => onProgress?.((done + fraction * table.bytes) / total),
    });
    done += table.bytes;
  }
}
