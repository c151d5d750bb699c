import { Box, Button, Typography } from '@mui/material';
import { useState } from 'react';
import { Choice } from '../shared/choice';
import { FigureTable, type FigureColumn } from '../shared/figure-table';
import { countOf, formatMoney } from '../shared/format';
import { Panel } from '../shared/page';
import { ComparedFigure } from './compared-figure';
import type { Contender } from './contender';

const MEASURES = [
  ['contribution', 'Contribution'],
  ['offers', 'Offers'],
  ['spend', 'Spend'],
  ['revenue', 'Revenue'],
] as const;
const FIRST_SHOWN = 15;

export function ProductComparison({ contenders }: { contenders: Contender[] }) {
  const [measure, setMeasure] = useState<(typeof MEASURES)[number][0]>('contribution');
  const [showAll, setShowAll] = useState(false);
  // By name, since another version of the data may order its products differently.
  const byName = contenders.map(({ plan }) => new Map(plan?.products.map((it) => [it.name, it])));
  const products = [...new Set(byName.flatMap((own) => [...own.keys()]))];
  const openInAny = products.filter((name) => byName.some((own) => own.get(name)?.open));
  const changeIn = (name: string) => {
    const values = byName.map((own) => own.get(name)?.[measure] ?? 0);
    return Math.max(...values) - Math.min(...values);
  };
  const isLong = openInAny.length > FIRST_SHOWN;
  if (isLong) openInAny.sort((a, b) => changeIn(b) - changeIn(a));
  const columns: FigureColumn<string>[] = [
    { heading: 'Product', width: 150, cell: (name) => name },
    ...contenders.map((contender, index) => ({
      heading: contender.label,
      width: `${85 / contenders.length}%`,
      cell: (name: string) => {
        const figures = byName[index].get(name);
        return (
          <ComparedFigure
            runs={contenders.length}
            from={byName[0].get(name)?.[measure]}
            to={figures?.[measure]}
            judged={measure === 'contribution'}
          >
            {figures?.open ? (
              formatMoney(figures[measure])
            ) : (
              <Box component="span" sx={{ color: 'text.secondary' }}>
                {figures ? 'Closed' : 'Not in its data'}
              </Box>
            )}
          </ComparedFigure>
        );
      },
    })),
  ];
  const alwaysClosed = products.length - openInAny.length;
  return (
    <Panel
      title="Products"
      actions={
        <Choice
          label="Show"
          value={measure}
          options={MEASURES}
          onChange={setMeasure}
          sx={{ width: 150 }}
        />
      }
    >
      <FigureTable
        label="Products"
        rows={showAll ? openInAny : openInAny.slice(0, FIRST_SHOWN)}
        columns={columns}
      />
      {isLong && !showAll && (
        <Button onClick={() => setShowAll(true)}>
          Show all {openInAny.length}, the largest changes first
        </Button>
      )}
      {alwaysClosed > 0 && (
        <Typography variant="body2" sx={{ color: 'text.secondary', mt: 1, ml: 1.5 }}>
          Not listed: {countOf(alwaysClosed, 'product')} closed in every run.
        </Typography>
      )}
    </Panel>
  );
}
