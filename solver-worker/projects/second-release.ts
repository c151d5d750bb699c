// Reopens a run of the second release whose data was freed, where today's reader refuses its files or
// finds opt-outs in them that the run passed over.
import { readdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { mayBeTable, naturalOrder, WORKBOOK_NAME } from '../formats/campaign';
import { openInstance, sourceFiles } from '../formats/open-instance';
import type { ReadOptions } from '../formats/read-options';
import { UserError } from '../model/errors';
import type { Instance } from '../model/instance';
import type { Plan } from '../model/plan';
import type { Watch } from '../model/watch';
import { filesWithHash, PASSED_OVER, type FirstReleaseSource } from './first-release';

export type SecondReleaseSource = FirstReleaseSource & { readonly plan: Plan | null };

/** The campaign less whatever is refused or forbids the plan. Null if the run's files have changed. */
export async function readAsSecondRelease(source: SecondReleaseSource, watch?: Watch) {
  const { file, readOptions, stamp, then, plan } = source;
  const earlier = readOptions.schema?.choices;
  const unused = new Set(readOptions.unused ?? earlier?.unused);
  const answers = { ...(readOptions.answers ?? earlier?.answers) };
  const progress = () => unused.size + Object.keys(answers).length;
  for (;;) {
    const [options, before] = [
      { ...readOptions, ...watch, unused: [...unused], answers },
      progress(),
    ];
    try {
      const instance = await openInstance(file, options);
      for (const name of sourcesAgainst(plan, instance)) unused.add(name);
      if (progress() > before) continue;
      const isUnchanged = stamp === then.stamp || (await hasFilesOf(then.hash, file, options));
      return isUnchanged ? { ...instance, notes: [PASSED_OVER, ...instance.notes] } : null;
    } catch (error) {
      const remedies = error instanceof UserError ? error.fault.remedies : [];
      // A column that stays a fact can still serve the run's scenario.
      const fact = remedies.find((it) => it.kind === 'answer' && it.answer === 'contact');
      if (fact?.kind === 'answer') answers[fact.question] = fact.answer;
      else for (const it of remedies) if (it.kind === 'leave-unused') unused.add(it.name);
      if (progress() === before) throw error;
    }
  }
}

function sourcesAgainst(plan: Plan | null, { suppression }: Instance): string[] {
  if (!plan || !suppression) return [];
  const { sources, offers, sourceOf } = suppression;
  const against = new Set(sourceOf.filter((_, at) => plan.offers[offers[at]]));
  return sources
    .filter((_, at) => against.has(at))
    .map(({ table, column }) => (column === null ? table : `${table}: ${column}`));
}

/** Whether some set of the campaign's files has the hash that the run recorded. */
async function hasFilesOf(hash: string, file: string, options: Watch & ReadOptions) {
  if (WORKBOOK_NAME.test(file)) return !!(await filesWithHash(hash, [file], [file], options));
  const folder = statSync(file).isDirectory() ? file : dirname(file);
  const used = await sourceFiles(file, options);
  const tables = readdirSync(folder, { withFileTypes: true })
    .filter((it) => it.isFile() && mayBeTable(it.name))
    .map(({ name }) => join(folder, name));
  const all = [...new Set([...used, ...tables])].sort(naturalOrder);
  return !!(await filesWithHash(hash, all, used, options));
}
