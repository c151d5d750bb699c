import { Box, Button } from '@mui/material';
import { useState } from 'react';
import type { RuleUse } from '../../solver-worker/model/checker';
import type { RuleRecord } from '../../solver-worker/model/rule-records';
import { Captioned } from '../result/captioned';
import { asShown, formatFigure, groupName, limitWords } from '../result/rule-words';
import { FigureTable, type FigureColumn } from '../shared/figure-table';
import { formatMoney } from '../shared/format';
import { Panel } from '../shared/page';
import { ComparedFigure } from './compared-figure';
import type { Contender } from './contender';

const FIRST_SHOWN = 12;

type Standing = RuleUse & { readonly rule: RuleRecord };

/** Each rule's use against its limit in each run. The rules that differ come first. */
export function RuleComparison({ contenders }: { contenders: Contender[] }) {
  const [showAll, setShowAll] = useState(false);
  const byName = contenders.map(
    ({ plan }) =>
      new Map(
        plan?.records.map((rule, at): [string, Standing] => [
          rule.name,
          { ...asShown(rule, plan.rules[at], plan), rule },
        ]),
      ),
  );
  const differs = (name: string) =>
    new Set(byName.map((own) => JSON.stringify(own.get(name)?.rule))).size > 1;
  const hasFigure = (name: string) =>
    byName.some((own) => ['limit', 'hurdle'].includes(own.get(name)?.rule.kind ?? ''));
  const all = [...new Set(byName.flatMap((own) => [...own.keys()]))];
  const names = [
    ...all.filter(differs),
    ...all.filter((name) => !differs(name) && hasFigure(name)),
  ];
  if (names.length === 0) return null;

  const columns: FigureColumn<string>[] = [
    { heading: 'Rule', width: 150, cell: (name) => name },
    ...contenders.map(({ label }, index) => ({
      heading: label,
      width: `${85 / contenders.length}%`,
      cell: (name: string) => (
        <Use
          standing={byName[index].get(name)}
          baseline={byName[0].get(name)}
          runs={contenders.length}
        />
      ),
    })),
  ];
  return (
    <Panel title="Rules: use against the limit">
      <FigureTable
        label="Rules"
        rows={showAll ? names : names.slice(0, FIRST_SHOWN)}
        columns={columns}
      />
      {!showAll && names.length > FIRST_SHOWN && (
        <Button onClick={() => setShowAll(true)}>Show all {names.length}</Button>
      )}
    </Panel>
  );
}

function Use({
  standing,
  baseline,
  runs,
}: {
  standing?: Standing;
  baseline?: Standing;
  runs: number;
}) {
  if (!standing) return <Box sx={{ color: 'text.secondary' }}>Not in force</Box>;
  const { rule, group, use, limit, penalty } = standing;
  if (rule.kind !== 'limit' && rule.kind !== 'hurdle') return 'Kept';
  const isSameGroup = baseline?.group === group;
  const isMoved = isSameGroup && (baseline.min !== standing.min || baseline.max !== standing.max);
  const words = limit === null ? 'no limit' : limitWords(rule, standing);
  const caption = (
    <>
      {isMoved ? (
        <Box component="b" sx={{ color: 'text.primary' }}>
          {words}
        </Box>
      ) : (
        words
      )}
      {group !== null && ` (tightest: ${groupName(rule, group)})`}
      {penalty > 0 && `, penalty ${formatMoney(penalty)}`}
    </>
  );
  return (
    <Captioned caption={caption}>
      <ComparedFigure
        runs={runs}
        from={
          isSameGroup && formatFigure(rule, baseline.use) !== formatFigure(rule, use)
            ? baseline.use
            : null
        }
        to={use}
        format={(size) => formatFigure(rule, size)}
      >
        {formatFigure(rule, use)}
      </ComparedFigure>
    </Captioned>
  );
}
