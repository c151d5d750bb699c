import { Box } from '@mui/material';
import type { ComponentProps, ReactNode } from 'react';
import { Difference } from '../shared/difference';

/** A figure, after its difference from the baseline's. */
export function ComparedFigure({
  children,
  ...difference
}: ComponentProps<typeof Difference> & { children: ReactNode }) {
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
