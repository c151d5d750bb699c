import ArrowBackRounded from '@mui/icons-material/ArrowBackRounded';
import { Box, IconButton, Paper, Stack, Tooltip, Typography } from '@mui/material';
import type { SxProps } from '@mui/material/styles';
import type { ReactNode } from 'react';
import { goBack } from './navigation';

export const SCROLLING_COLUMN = {
  flex: 1,
  minHeight: 0,
  overflow: 'auto',
  gap: 2,
  px: 3,
  pb: 2.5,
  pt: 0.5,
  outlineOffset: -2,
  '& > *': { flexShrink: 0 },
};

interface PageProps {
  readonly title: string;
  readonly subtitle?: ReactNode;
  readonly actions?: ReactNode;
  /** For a page that the sidebar does not lead to. */
  readonly back?: boolean;
  readonly children: ReactNode;
}

/**
 * A header that stays, over a column that scrolls. A child with `flex: 1` and a `minHeight` takes
 * the height that is left.
 */
export function Page({ children, ...header }: PageProps) {
  return (
    <>
      <PageHeader {...header} />
      <Stack role="region" aria-label="Page content" tabIndex={0} sx={SCROLLING_COLUMN}>
        {children}
      </Stack>
    </>
  );
}

export function PageHeader({ title, subtitle, actions, back }: Omit<PageProps, 'children'>) {
  return (
    <Stack direction="row" sx={{ alignItems: 'center', gap: 1, px: 3, pt: 2, pb: 1.5 }}>
      {back && (
        <Tooltip title="Back">
          <IconButton onClick={goBack} sx={{ ml: -1 }}>
            <ArrowBackRounded />
          </IconButton>
        </Tooltip>
      )}
      <Box sx={{ flex: 1, minWidth: 0 }}>
        <Typography variant="h1" noWrap title={title}>
          {title}
        </Typography>
        <Typography
          component="div"
          variant="body2"
          noWrap
          sx={{ color: 'text.secondary', mt: 0.25 }}
        >
          {subtitle}
        </Typography>
      </Box>
      {actions}
    </Stack>
  );
}

interface PanelProps {
  readonly title?: ReactNode;
  readonly actions?: ReactNode;
  readonly sx?: SxProps;
  readonly children: ReactNode;
}

/** A card with a heading. */
export function Panel({ title, actions, sx, children }: PanelProps) {
  return (
    <Paper variant="outlined" sx={{ p: 2, minWidth: 0, ...sx }}>
      {title && (
        <Stack direction="row" sx={{ alignItems: 'center', gap: 1, mb: 1.5 }}>
          <Typography variant="h2" sx={{ flex: 1, minWidth: 0 }}>
            {title}
          </Typography>
          {actions}
        </Stack>
      )}
      {children}
    </Paper>
  );
}

/** A row of headline figures, each a `Figure`. */
export function Figures({ children }: { children: ReactNode }) {
  return (
    <Paper
      variant="outlined"
      sx={{ display: 'flex', py: 1.75, '& > * + *': { borderLeft: 1, borderColor: 'divider' } }}
    >
      {children}
    </Paper>
  );
}

export function Figure({
  label,
  value,
  note,
}: {
  label: ReactNode;
  value: string;
  note?: ReactNode;
}) {
  return (
    <Box sx={{ flex: '1 1 auto', px: 2 }}>
      <Typography variant="body2" sx={{ color: 'text.secondary' }}>
        {label}
      </Typography>
      <Typography sx={{ fontSize: 22, fontWeight: 600, letterSpacing: '-0.02em' }}>
        {value}
      </Typography>
      {note && (
        <Typography variant="caption" sx={{ color: 'text.secondary' }}>
          {note}
        </Typography>
      )}
    </Box>
  );
}
