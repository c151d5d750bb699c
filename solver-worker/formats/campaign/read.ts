// Reads a campaign whose schema is known: validate, load, and account for what was left.
import { defaultNotes, NO_COSTS } from '../../model/default-notes';
import type { Instance } from '../../model/instance';
import { ruleNotes } from '../../model/rule-notes';
import type { Watch } from '../../model/watch';
import type { ReadOptions } from '../read-options';
import type { Layout } from './layout';
import { load } from './load';
import { applyOptOuts } from './opt-outs';
import { assumedDefaults, noteLayout } from './validate/assumptions';
import { requireComplete } from './validate/tables';
import { refuseUnclearRules } from './validate/unexplained';
import { accountForColumns } from './validate/unheeded-columns';
import { accountForTables } from './validate/unheeded-tables';

export async function readCampaign(
  path: string,
  layout: Layout,
  given: Watch & ReadOptions,
): Promise<Instance> {
  const options = { ...given, ...layout.schema.choices };
  requireComplete(path, layout);
  refuseUnclearRules(layout);
  const { instance: loaded, notes } = await load(layout, options);
  const { instance } = await applyOptOuts(loaded, options.optOuts ?? [], options);
  accountForColumns(layout, instance, options, notes);
  await accountForTables(layout, instance, options, notes);
  noteLayout(layout, notes);
  notes.addFirst(...instance.notes, ...ruleNotes(instance));
  const hasTypedCosts = Object.values(options.channels ?? {}).some(
    ({ cost }) => cost !== undefined,
  );
  notes.add(...assumedDefaults(layout).filter((note) => note !== NO_COSTS || !hasTypedCosts));
  notes.addLast(...defaultNotes(instance));
  return { ...instance, notes: notes.list() };
}
