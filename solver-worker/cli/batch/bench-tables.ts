import { groupBy } from '../../benchmark/statistics';
import type { GroupSummary } from '../../benchmark/summary';
import { showCount, showPercent, showSeconds } from '../terminal/figures';
import { wholeTable, type TextField } from '../terminal/text-table';

type Figure = Exclude<keyof GroupSummary, 'method' | 'family' | 'variant'>;

const showFactor = (factor: number | null) => (factor ? `${showSeconds(factor)}x` : '-');

const COLUMNS: [string, Figure, (value: number | null) => string][] = [
  ['Runs', 'runs', showCount],
  ['Proven', 'proven', showCount],
  ['Mean gap', 'meanGap', showPercent],
  ['Worst gap', 'worstGap', showPercent],
  ['Median s', 'medianSeconds', showSeconds],
  ['Worst s', 'worstSeconds', showSeconds],
  ['Peak MB', 'peakMegabytes', showCount],
  ['Against milp', 'speedUp', showFactor],
];

const REFERENCE_COLUMNS: typeof COLUMNS = [
  ['Compared', 'compared', showCount],
  ['At or above', 'atOrAbove', showCount],
  ['Within 0.01%', 'within', showCount],
  ['Bound below', 'boundsBelow', showCount],
  ['Mean gap', 'meanShortfall', showPercent],
  ['Worst gap', 'worstShortfall', showPercent],
];

const PUBLISHED_COLUMNS: typeof COLUMNS = [
  ['Compared', 'published', showCount],
  ['Our mean gap', 'ourMeanShortfall', showPercent],
  ['Published mean gap', 'publishedMeanShortfall', showPercent],
  ['Same profit', 'sameAsPublished', showCount],
];

/** For each method: its own figures, then those against `exact`, then against its published self. */
export function benchTables(summaries: readonly GroupSummary[]): string[] {
  return groupBy(summaries, ({ method }) => method).flatMap((groups) => {
    const [{ method }] = groups;
    const compared = groups.filter((group) => group.compared > 0);
    const published = groups.filter((group) => group.published > 0);
    return [
      ...table(`${method} (gaps are to its own bound)`, COLUMNS, groups),
      ...table(`${method} against the reference's exact profit`, REFERENCE_COLUMNS, compared),
      ...table(`${method} beside the published ${method}`, PUBLISHED_COLUMNS, published),
    ];
  });
}

function table(title: string, columns: typeof COLUMNS, groups: readonly GroupSummary[]): string[] {
  if (groups.length === 0) return [];
  const fields: TextField<GroupSummary>[] = [
    { header: 'Family', words: true, text: (group) => group.family },
    { header: 'Variant', words: true, text: (group) => group.variant },
    ...columns
      .filter(([, figure]) => groups.some((group) => group[figure] !== null))
      .map(([header, figure, show]) => ({
        header,
        text: (group: GroupSummary) => show(group[figure]),
      })),
  ];
  return [`${title}\n\n${wholeTable(fields, groups)}\n`];
}
