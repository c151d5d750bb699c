import { Box } from '@mui/material';
import type { ComponentProps, ReactNode } from 'react';
import { Difference } from '../shared/difference';

/** With more runs than this, a column is too narrow for both on one line. */
const MOST_BESIDE = 3;

interface ComparedFigureProps extends ComponentProps<typeof Difference> {
  /** How many runs share the table. */
  readonly runs: number;
  readonly children: ReactNode;
}

/** A figure with its difference from the baseline's: before it, or below it among many runs. */
export function ComparedFigure({ runs, children, ...difference }: ComparedFigureProps) {
  if (runs > MOST_BESIDE) {
    return (
      <>
        {children}
        <Box sx={{ fontSize: 12, height: 16 }}>
          <Difference {...difference} />
        </Box>
      </>
    );
  }
  return (
    <>
      <Box component="span" sx={{ mr: 1, fontSize: 12 }}>
        <Difference {...difference} />
      </Box>{' '}
      <Box component="span" sx={{ display: 'inline-block', minWidth: 68 }}>
        {children}
      </Box>
    </>
  );
}
