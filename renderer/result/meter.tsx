import { Box } from '@mui/material';

/** A thin bar beside a figure, filled to `share`. The figure says it all, so readers skip it. */
export function Meter({ share, tone = 'primary', width = '100%' }: MeterProps) {
  const filled = `${100 * Math.min(Math.max(share, 0), 1)}%`;
  return (
    <Box
      aria-hidden
      sx={{ width, height: 5, borderRadius: 3, bgcolor: 'divider', overflow: 'hidden' }}
    >
      <Box sx={{ height: '100%', bgcolor: `${tone}.main` }} style={{ width: filled }} />
    </Box>
  );
}

interface MeterProps {
  readonly share: number;
  readonly tone?: 'primary' | 'secondary' | 'warning' | 'error';
  readonly width?: number | string;
}
