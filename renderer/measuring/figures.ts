// Measured figures are uncertain, so they are shown without cents that would mean nothing.
import type { Interval, Measurement } from '../../solver-worker/measuring/measurement';
import type { Tone } from '../shared/badge';
import { formatAmount, formatMoney } from '../shared/format';

const WHOLE_FROM = 100;

const roughly = (value: number, size = value) =>
  Math.abs(size) < WHOLE_FROM ? value : Math.round(value);

export const formatRough = (value?: number | null) =>
  formatMoney(typeof value === 'number' ? roughly(value) : null);

export const formatRoughAmount = (value?: number | null) =>
  formatAmount(typeof value === 'number' ? roughly(value) : null);

const sizeOf = ({ low, high }: Interval) => Math.max(-low, high);

export const formatEstimate = (interval: Interval, format = formatMoney) =>
  format(roughly(interval.value, sizeOf(interval)));

export const formatRange = (interval: Interval, format = formatMoney) =>
  [interval.low, interval.high].map((end) => format(roughly(end, sizeOf(interval)))).join(' to ');

export const VERDICTS: Record<
  Measurement['verdict'],
  { label: string; tone: Exclude<Tone, 'neutral'> }
> = {
  earned: { label: 'Made a profit', tone: 'success' },
  lifted: { label: 'Added sales', tone: 'info' },
  lost: { label: 'Lost money', tone: 'error' },
  'too-few': { label: 'Too few to tell', tone: 'info' },
  doubtful: { label: 'In doubt', tone: 'warning' },
  'no-control': { label: 'No control group', tone: 'info' },
};
