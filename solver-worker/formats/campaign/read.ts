// Reads a campaign's tables into an instance, once their layout is understood.
import type { CannibalPair, Instance } from '../../model/instance';
import { measureNamed, standardMeasure } from '../../model/lookup';
import { RuleError } from '../../model/rule';
import { requireValidRules } from '../../model/scope';
import { checkpoint, type Watch } from '../../model/watch';
import { textOf } from '../input/cell';
import { leaveUnused, mismatchAt, problemAt } from '../input/problems';
import type { ReadOptions } from '../read-options';
import { applyRuleTables } from './load/rule-tables';
import { defaultNotes, layoutNotes, tableNotes } from './validate/assumptions';
import { AttributeList } from './load/attributes';
import { Catalogue, OpenCatalogue } from './catalogue';
import { markBeside, withDecimalMarks } from './load/decimal-marks';
import { rulesOfSettings, withEverydayRules } from './load/everyday-rules';
import { gatherOffers } from './load/gather';
import { joinGroups } from './load/groups';
import { refuseHiddenTotals } from './load/hidden-totals';
import { isRuleTableRole, tablesOf, type Layout } from './detect/layout';
import { Notes } from './notes';
import { fillAmounts } from './load/offer-amounts';
import { readPairs } from './load/pairs';
import { defaultProductName, productColumns, readPairedWith } from './load/products';
import type { Reading } from './load/reading';
import { requireComplete } from './validate/tables';
import { goalOf, readCampaignHurdle } from './load/settings';
import { addGatheredColumns, fillContactLimits, ProductTerms } from './load/terms';
import { refuseUnclearRules } from './validate/unexplained';

/** Of the progress bar. The rest is for laying the offers out, and for the rule tables. */
const SHARE_OF_ROWS = 0.85;

export async function readCampaign(
  path: string,
  layout: Layout,
  options: Watch & ReadOptions,
): Promise<Instance> {
  requireComplete(path, layout);
  refuseUnclearRules(layout);
  const within = (from: number, to: number): Watch => ({
    stopRequested: options.stopRequested,
    onProgress: (fraction) => options.onProgress?.(from + fraction * (to - from)),
  });

  const { instance, everyday } = await withDecimalMarks(layout, options.decimal, (numbersOf) => {
    const notes = new Notes([...layoutNotes(layout, options), ...layout.notes]);
    return readTables({ layout, options, numbersOf, notes }, within(0, SHARE_OF_ROWS));
  });
  const ruleTables = layout.tables.flatMap(({ table, role }) =>
    isRuleTableRole(role) ? { table, role } : [],
  );
  const ruled = await applyRuleTables(instance, ruleTables, {
    ...options,
    ...within(SHARE_OF_ROWS, 1),
    markElsewhere: (table) => markBeside(table, layout),
  });
  const notes = [...ruled.notes, ...defaultNotes(layout, options)];
  const whole = withEverydayRules({ ...ruled, notes, goal: goalFor(ruled, layout) }, everyday);
  requireValidRules(whole);
  return whole;
}

/** All but the rule tables and the goal. */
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
  if (gathered.catalogue instanceof OpenCatalogue) notes.add(...gathered.catalogue.notes);
  if (hasAlternatives) {
    notes.add(
      'Some clients can get one product by several channels or on several dates. Each gets it at most once.',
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
  for (const flags of gathered.flags) flags.apply(described, catalogue, notes);
  const pairs: CannibalPair[] = readPairedWith(columns, catalogue);
  for (const mapped of tablesOf(layout, 'pairs')) {
    pairs.push(...(await readPairs(mapped, catalogue, options.mapping?.[mapped.table.name])));
  }
  const clientIds = gathered.ids.finish();
  const productNames = names.every((name, at) => name === defaultProductName(at)) ? null : names;
  notes.add(...tableNotes(layout));
  const instance: Instance = {
    ...described,
    hurdle,
    pairs,
    clientIds,
    productNames,
    notes: notes.list(),
  };
  return { instance, everyday };
}

function goalFor(instance: Instance, layout: Layout): string {
  const setting = goalOf(layout);
  if (!setting) return instance.goal;
  const goal = textOf(setting.value);
  try {
    measureNamed(instance, goal);
    return standardMeasure(instance, goal) ?? goal;
  } catch (error) {
    if (!(error instanceof RuleError)) throw error;
    throw problemAt(setting.place, error.fault.cause, leaveUnused(setting.label));
  }
}
