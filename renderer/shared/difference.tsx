import { Box } from '@mui/material';
import { formatMoney } from './format';

interface DifferenceProps {
  readonly from: number | null | undefined;
  readonly to: number | null | undefined;
  readonly format?: (size: number) => string;
  /** More is better, so a rise is green and a fall red. */
  readonly judged?: boolean;
  /** Turns that round. */
  readonly lessIsBetter?: boolean;
}

/** Differences this small, as a share of the figure, are the rounding of its sum. */
const ROUNDING = 1e-12;

/** A signed change; nothing when there is none, or when either figure is missing. */
export function Difference({
  from,
  to,
  format = formatMoney,
  judged,
  lessIsBetter = false,
}: DifferenceProps) {
  if (typeof from !== 'number' || typeof to !== 'number') return null;
  const size = Math.abs(to - from);
  if (size <= ROUNDING * Math.abs(from)) return null;
  const color = !judged
    ? 'text.secondary'
    : to > from !== lessIsBetter
      ? 'success.main'
      : 'error.main';
  return (
    <Box component="span" sx={{ color, whiteSpace: 'nowrap' }}>
      {to > from ? '+' : '−'}
      {format(size)}
    </Box>
  );
}
