import type { RuleLine } from '../../exports/run';
import { isShare } from '../../model/rule';
import { showAmount, showCount } from './figures';
import { wholeTable, type TextField } from './text-table';

const MOST_LINES = 40;

function measured(value: number | null, { rule }: RuleLine): string {
  const isPercent = rule.kind === 'limit' && isShare(rule);
  return isPercent && value !== null ? `${showAmount(100 * value)}%` : showAmount(value);
}

const FIELDS: TextField<RuleLine>[] = [
  { header: 'Rule', words: true, text: (line) => line.name },
  { header: 'Tightest group', words: true, text: (line) => line.group ?? '-' },
  { header: 'Use', text: (line) => measured(line.use, line) },
  { header: 'Limit', text: (line) => measured(line.limit, line) },
  { header: 'Shortfall', text: (line) => showAmount(line.shortfall) },
  { header: 'Penalty', text: (line) => showAmount(line.penalty || null) },
  { header: 'Price', text: (line) => showAmount(line.price) },
];

/** Each rule's use against its limit. Of many, those that are missed or priced are kept first. */
export function ruleTable(lines: readonly RuleLine[]): string {
  const weight = ({ shortfall, price }: RuleLine) => (shortfall ? 2 : price ? 1 : 0);
  const kept = new Set([...lines].sort((a, b) => weight(b) - weight(a)).slice(0, MOST_LINES));
  const shown = lines.filter((line) => kept.has(line));
  const fields = FIELDS.filter(({ text }) => shown.some((line) => text(line) !== '-'));
  const rest = lines.length - shown.length;
  return wholeTable(fields, shown) + (rest ? `\nAnd ${showCount(rest)} more: --json has all.` : '');
}
