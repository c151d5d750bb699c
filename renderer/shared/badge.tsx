import { styled } from '@mui/material/styles';
import { colour } from './colour';

export type Tone = 'success' | 'info' | 'warning' | 'error' | 'neutral';

/** A word or two of status on a tinted ground. */
export const Badge = styled('span', { shouldForwardProp: (name) => name !== 'tone' })<{
  tone: Tone;
}>(({ tone }) => ({
  display: 'inline-block',
  padding: '2px 8px',
  borderRadius: 999,
  fontSize: 12,
  fontWeight: 500,
  lineHeight: 1.5,
  whiteSpace: 'nowrap',
  color: colour(tone === 'neutral' ? 'text-secondary' : `${tone}-main`),
  backgroundColor: 'color-mix(in srgb, currentColor 11%, transparent)',
}));
