import { Box, Tooltip } from '@mui/material';
import type { ReactNode } from 'react';
import { colour } from './colour';
import { GLOSSARY, type TermName } from './glossary';

/** Marks words that explain themselves on hover and on focus. */
export const EXPLAINED = {
  textDecoration: 'underline dotted',
  textDecorationColor: colour('text-disabled'),
  textUnderlineOffset: 3,
};

export function Explained({ meaning, children }: { meaning: string; children: ReactNode }) {
  return (
    <Tooltip title={meaning} describeChild disableInteractive={false}>
      <Box component="span" tabIndex={0} sx={{ ...EXPLAINED, cursor: 'help' }}>
        {children}
      </Box>
    </Tooltip>
  );
}

/** A term of the glossary, under its own label or under `children`. */
export function Term({ name, children }: { name: TermName; children?: ReactNode }) {
  const { label, meaning } = GLOSSARY[name];
  return <Explained meaning={meaning}>{children ?? label}</Explained>;
}
