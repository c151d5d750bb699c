// The sheets that compare methods: a row for each instance, and means for each family.
import { publishedResults } from '../benchmark/run-record';
import { collect, groupBy, largest, mean, shortfall } from '../benchmark/statistics';
import { describeName } from '../formats/instance-name';
import type { ReferenceResult } from '../formats/reference-csv';
import type { Sheet } from '../formats/xlsx/write';
import type { RunSummary } from './summary';
import { tableSheet, withoutEmptyFields, type Field } from './table';

/** What one method, ours or a published one, achieved on an instance. */
interface Entry {
  readonly method: string;
  readonly objective: number | null;
  readonly seconds: number | null;
  readonly gapToBest: number | null;
}

/** One instance under one scenario. */
interface Contest {
  readonly instanceName: string;
  readonly scenarioName: string | null;
  readonly family: string;
  readonly best: number | null;
  readonly entries: ReadonlyMap<string, Entry>;
}

interface FamilyLine {
  readonly family: string;
  readonly scenarioName: string | null;
  readonly entries: readonly Entry[];
}

export function comparisonSheets(
  runs: readonly RunSummary[],
  reference: readonly ReferenceResult[],
): Sheet[] {
  const contests = groupBy(runs, (run) => [run.instancePath, run.scenarioName]).map((group) =>
    contestOf(group, reference),
  );
  const methods = new Set([
    ...runs.map(({ method }) => method),
    ...contests.flatMap(({ entries }) => [...entries.keys()]),
  ]);
  const noun = runs.some(({ goal }) => goal) ? 'objective' : 'profit';
  const fields = [...contestFields(noun), ...[...methods].flatMap((it) => methodFields(it, noun))];
  const families = familyLines(contests);
  return [
    tableSheet('Comparison', withoutEmptyFields(fields, contests), contests),
    tableSheet('Families', withoutEmptyFields(familyFields(noun), families), families),
  ];
}

function contestOf(runs: RunSummary[], reference: readonly ReferenceResult[]): Contest {
  const [{ instanceName, instancePath, scenarioName }] = runs;
  const results = [
    ...runs.flatMap(({ method, figures }) => (figures ? [{ method, ...figures }] : [])),
    ...Object.entries(publishedResults(reference, runs[0])).map(([name, result]) => ({
      method: `reference ${name}`,
      objective: result.profit,
      seconds: result.seconds,
    })),
  ];
  const best = largest(collect(results, ({ objective }) => objective));
  const entries = results.map(({ method, objective, seconds }): [string, Entry] => [
    method,
    { method, objective, seconds, gapToBest: shortfall(objective, best) },
  ]);
  const family = describeName(instancePath).family ?? 'Other';
  return { instanceName, scenarioName, family, best, entries: new Map(entries) };
}

const contestFields = (noun: string): Field<Contest>[] => [
  { header: 'Instance', format: 'text', cell: (contest) => contest.instanceName },
  { header: 'Scenario', format: 'text', cell: (contest) => contest.scenarioName },
  { header: 'Family', cell: (contest) => contest.family },
  { header: `Best ${noun}`, format: 'money', cell: (contest) => contest.best },
];

function methodFields(method: string, noun: string): Field<Contest>[] {
  const figure = (name: keyof Entry) => (contest: Contest) =>
    contest.entries.get(method)?.[name] ?? null;
  return [
    { header: `${method} ${noun}`, format: 'money', cell: figure('objective') },
    { header: `${method} seconds`, format: 'seconds', cell: figure('seconds') },
    { header: `${method} gap to best`, format: 'finePercent', cell: figure('gapToBest') },
  ];
}

function familyLines(contests: readonly Contest[]): FamilyLine[] {
  const severalFamilies = new Set(contests.map(({ family }) => family)).size > 1;
  const overall = severalFamilies ? contests.map((contest) => ({ ...contest, family: 'All' })) : [];
  const groups = groupBy([...contests, ...overall], (each) => [each.family, each.scenarioName]);
  return groups.flatMap((group) => {
    const [{ family, scenarioName }] = group;
    const all = group.flatMap((contest) => [...contest.entries.values()]);
    return groupBy(all, ({ method }) => method).map((entries) => ({
      family,
      scenarioName,
      entries,
    }));
  });
}

function over(statistic: typeof mean, name: Exclude<keyof Entry, 'method'>) {
  return ({ entries }: FamilyLine) => statistic(collect(entries, (entry) => entry[name]));
}

const familyFields = (noun: string): Field<FamilyLine>[] => [
  { header: 'Family', cell: (line) => line.family },
  { header: 'Scenario', format: 'text', cell: (line) => line.scenarioName },
  { header: 'Method', cell: (line) => line.entries[0].method },
  { header: 'Instances', format: 'count', cell: (line) => line.entries.length },
  { header: `Mean ${noun}`, format: 'money', cell: over(mean, 'objective') },
  { header: 'Mean seconds', format: 'seconds', cell: over(mean, 'seconds') },
  { header: 'Mean gap to best', format: 'finePercent', cell: over(mean, 'gapToBest') },
  { header: 'Worst gap to best', format: 'finePercent', cell: over(largest, 'gapToBest') },
];
