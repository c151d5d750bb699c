import { Box, Typography } from '@mui/material';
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

export function ProductComparison({ contenders }: { contenders: Contender[] }) {
  const [measure, setMeasure] = useState<(typeof MEASURES)[number][0]>('contribution');
  const products = contenders[0].plan?.products ?? [];
  const openInAny = [...products.keys()].filter((product) =>
    contenders.some(({ plan }) => plan?.products[product].open),
  );
  const columns: FigureColumn<number>[] = [
    { heading: 'Product', width: 150, cell: (product) => products[product].name },
    ...contenders.map((contender) => ({
      heading: contender.label,
      width: `${85 / contenders.length}%`,
      cell: (product: number) => {
        const figures = contender.plan?.products[product];
        return (
          <ComparedFigure
            runs={contenders.length}
            from={products[product][measure]}
            to={figures?.[measure]}
            judged={measure === 'contribution'}
          >
            {figures?.open ? (
              formatMoney(figures[measure])
            ) : (
              <Box component="span" sx={{ color: 'text.secondary' }}>
                Closed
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
      <FigureTable label="Products" rows={openInAny} columns={columns} />
      {alwaysClosed > 0 && (
        <Typography variant="body2" sx={{ color: 'text.secondary', mt: 1, ml: 1.5 }}>
          Not listed: {countOf(alwaysClosed, 'product')} closed in every run.
        </Typography>
      )}
    </Panel>
  );
}
