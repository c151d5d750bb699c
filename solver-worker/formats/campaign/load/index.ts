// Loads a campaign's tables into an instance, by its schema alone.
import type { CannibalPair, Instance } from '../../../model/instance';
import { requireValidRules } from '../../../model/scope';
import { checkpoint, type Watch } from '../../../model/watch';
import { mismatchAt } from '../../input/problems';
import { Catalogue, OpenCatalogue } from '../catalogue';
import type { Layout } from '../layout';
import { permissionsOf, tablesOf, type MappedTable } from '../mapped-table';
import { Notes } from '../notes';
import { AttributeList } from './attributes';
import type { Bans } from './bans';
import { ClientKeys } from './client-keys';
import { ContactRows } from './contact-rows';
import { addCostsPerSale, applyTypedChannels } from './cost-changes';
import { markBeside, withDecimalMarks } from './decimal-marks';
import { rulesOfSettings, withEverydayRules } from './everyday-rules';
import { gatherOffers } from './gather';
import { joinGroups } from './groups';
import { refuseHiddenTotals } from './hidden-totals';
import { HistoryReader } from './history';
import { keyColumnsOf } from './key-columns';
import { fillAmounts } from './offer-amounts';
import { gatherBans } from './opt-out-tables';
import { readPairs } from './pairs';
import { defaultProductName, productColumns, readPairedWith } from './products';
import type { Reading } from './reading';
import { RecordTable, type RecordOptions } from './record-table';
import { readRules } from './rules';
import { readCampaignHurdle, readGoal, readWeekStart } from './settings';
import { suppress } from './suppression';
import { addGatheredColumns, fillContactLimits, ProductTerms } from './terms';

/** Of the progress bar. The rest is for laying the offers out, and for the tables of records. */
const SHARE_OF_ROWS = 0.85;

/** The instance has no notes yet, since those of validation go among them. */
export async function load(
  layout: Layout,
  options: RecordOptions,
): Promise<{ instance: Instance; notes: Notes }> {
  const within = (from: number, to: number): Watch => ({
    stopRequested: options.stopRequested,
    onProgress: (fraction) => options.onProgress?.(from + fraction * (to - from)),
  });
  const { read, marks } = await withDecimalMarks(layout, options.decimal, (numbersOf) =>
    readTables({ layout, options, numbersOf, notes: new Notes() }, within(0, SHARE_OF_ROWS)),
  );
  const { everyday, bans, notes } = read;
  const markElsewhere: RecordOptions['markElsewhere'] = (table) => markBeside(table, layout);
  const recordOptions = { ...options, ...within(SHARE_OF_ROWS, 1), markElsewhere };
  const ruled = await loadRecords(read.instance, layout.tables, recordOptions, notes, bans);
  const whole = withEverydayRules({ ...ruled, goal: readGoal(ruled, layout) }, everyday);
  requireValidRules(whole);
  const tables = layout.schema.tables.map((it) =>
    marks.has(it.name) ? { ...it, decimal: marks.get(it.name) } : it,
  );
  return { instance: { ...whole, schema: { ...layout.schema, tables } }, notes };
}

/** The instance with the tables' history and rules. Their opt-outs clear its `eligible` in place. */
export async function loadRecords(
  instance: Instance,
  tables: readonly MappedTable[],
  options: RecordOptions,
  notes: Notes,
  ofOwnRows: readonly Bans[] = [],
): Promise<Instance> {
  const hasBans = (it: MappedTable) =>
    it.isList || (it.role !== 'ignored' && !it.part && permissionsOf(it).length > 0);
  const keyed = tables.filter(
    (it) => it.table.head.length > 0 && (it.role === 'history' || hasBans(it)),
  );
  const total = keyed.reduce((bytes, { table }) => bytes + table.bytes, 1);
  const [past, keys, bans] = [
    new HistoryReader(instance),
    new ClientKeys(instance),
    [...ofOwnRows],
  ];
  let done = 0;
  for (const mapped of keyed) {
    const { bytes } = mapped.table;
    const onProgress = (part: number) => options.onProgress?.((done + part * bytes) / total);
    const records = new RecordTable(mapped, { ...options, onProgress }, notes);
    if (hasBans(mapped)) bans.push(...(await gatherBans(records, keys)));
    if (mapped.role === 'history')
      await past.take(new ContactRows(records, await keyColumnsOf(records, keys), keys));
    done += bytes;
  }
  // Rules come after the history, since a filter may name what only that has.
  const withHistory = { ...instance, history: (await past.finish()) ?? instance.history };
  const ruleTables = tablesOf({ tables }, 'rules', 'conflicts', 'only-with');
  const rules = await readRules(
    ruleTables,
    withHistory,
    { ...options, onProgress: undefined },
    notes,
  );
  const ruled = { ...withHistory, rules: [...instance.rules, ...rules] };
  return bans.length > 0 ? { ...ruled, suppression: suppress(ruled, bans, options, notes) } : ruled;
}

/** All but the tables of records and the goal. */
async function readTables(reading: Reading, watch: Watch) {
  const { layout, options, numbersOf, notes } = reading;
  const hurdle = options.hurdle ?? readCampaignHurdle(layout, numbersOf);
  const everyday = rulesOfSettings(reading);
  const columns = layout.products ? productColumns(layout.products) : [];

  const offers = await gatherOffers(reading, watch);
  const { gathered, order, hasAlternatives } = offers;
  if (!layout.scores[0].keepsAllRows) refuseHiddenTotals(offers);
  const { names } = gathered.catalogue;
  if (names.length === 0) throw mismatchAt(layout.scores[0].table.place(), 'an offer', 'none');
  const catalogue =
    gathered.catalogue instanceof Catalogue ? gathered.catalogue : new Catalogue(names);
  const { instance: bare, offerOfRow } = gathered.offers.layOut(
    order,
    names.length,
    hasAlternatives,
  );
  if (gathered.catalogue instanceof OpenCatalogue) notes.addFirst(...gathered.catalogue.notes);
  if (hasAlternatives) {
    notes.add(
      'Some clients can get one product in several ways, such as by several channels or on several dates. Each gets it at most once.',
    );
  }
  checkpoint(watch, 1);

  const attributes = new AttributeList(bare, notes);
  const terms = new ProductTerms(columns, names, reading);
  everyday.push(...terms.apply(bare, attributes));
  everyday.push(...addGatheredColumns(bare, gathered, offerOfRow, attributes));
  const groups = await joinGroups(reading, attributes);
  everyday.push(...groups.rules);
  checkpoint(watch, 1);

  fillContactLimits(bare, gathered);
  fillAmounts(bare, offers, offerOfRow, terms.fallbacks(groups.cost));
  const described = { ...bare, attributes: attributes.all };
  everyday.push(...applyTypedChannels(described, reading));
  addCostsPerSale(described, attributes, reading);
  const pairs: CannibalPair[] = readPairedWith(columns, catalogue);
  for (const mapped of tablesOf(layout, 'pairs')) {
    pairs.push(...(await readPairs(mapped, catalogue)));
  }
  const clientIds = gathered.ids.finish();
  const productNames = names.every((name, at) => name === defaultProductName(at)) ? null : names;
  notes.add(
    ...tablesOf(layout, 'clients', 'products', 'groups', 'pairs', 'settings').flatMap(
      ({ table }) => table.notes ?? [],
    ),
  );
  const instance: Instance = {
    ...described,
    hurdle,
    pairs,
    clientIds,
    productNames,
    ...readWeekStart(layout),
  };
  return { instance, everyday, bans: gathered.bans, notes };
}
