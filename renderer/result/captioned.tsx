import { Typography } from '@mui/material';
import type { ReactNode } from 'react';

/** A table's cell: its content over a quieter line. */
export function Captioned({ caption, children }: { caption: ReactNode; children: ReactNode }) {
  return (
    <>
      {children}{' '}
      <Typography
        variant="caption"
        component="div"
        sx={{ color: 'text.secondary', lineHeight: 1.35 }}
      >
        {caption}
      </Typography>
    </>
  );
}

/** A quiet remark under a table. */
export function Footnote({ children }: { children: ReactNode }) {
  return (
    <Typography
      variant="body2"
      sx={{ color: 'text.secondary', mt: 1, '&:empty': { display: 'none' } }}
    >
      {children}
    </Typography>
  );
}
