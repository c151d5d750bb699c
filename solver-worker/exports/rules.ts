// The sheets that show how a plan stands under each rule.
import type { RuleFigures } from '../analysis/rule-figures';
import { REPORT_HEADER, ruleSheets } from '../formats/campaign';
import type { Cell, Sheet } from '../formats/xlsx/write';
import { isShare } from '../model/rule';
import { tidy } from './offers';
import { ruleLines, type RuleLine, type SolvedRun } from './run';
import { fitColumns, rowOf, TABLE_VIEW, tableSheet, type Field } from './table';

const figure = (value: number | null) => (value === null ? null : tidy(value));

function measured(value: number | null, { rule }: RuleLine): Cell {
  const isPercent = rule.kind === 'limit' && isShare(rule);
  return isPercent && value !== null ? { value, format: 'percent' } : figure(value);
}

type Line = RuleLine & Partial<Pick<RuleFigures, 'worth'>>;

/** A share's price is for a percentage point, as the app shows it. */
function priced({ rule, price, worth }: Line): Cell {
  if (rule.kind !== 'limit' || !isShare(rule) || !worth) return figure(price);
  return { value: figure(worth), format: 'figure', numbers: '#,##0.00" per point"' };
}

const REPORT_FIELDS: readonly Field<Line>[] = [
  { header: REPORT_HEADER, format: 'note', cell: (line) => line.sentence },
  { header: 'Tightest group', format: 'text', cell: (line) => line.group },
  { header: 'Use', format: 'figure', cell: (line) => measured(line.use, line) },
  { header: 'Limit', format: 'figure', cell: (line) => measured(line.limit, line) },
  { header: 'Shortfall', format: 'figure', cell: (line) => figure(line.shortfall) },
  { header: 'Penalty paid', format: 'money', cell: (line) => figure(line.penalty) },
  { header: 'Price', format: 'figure', width: 18, cell: priced },
];

export const RULE_FIELDS: readonly Field<RuleLine>[] = [
  { header: 'Rule', format: 'text', cell: (line) => line.name },
  ...REPORT_FIELDS,
];

/**
 * A campaign's own rules, in rows that read back as those rules, and then its built-in ones. One
 * without rules of its own has no such sheet: the Products sheet shows its limits.
 */
export function rulesSheets(run: SolvedRun, standings?: readonly Line[]): Sheet[] {
  const { rules } = run.instance;
  if (rules.length === 0) return [];
  const lines = standings ?? ruleLines(run);
  const inForce = new Map(lines.map((line) => [line.rule, line]));
  const own = ruleSheets(rules).map(({ name, columns, rows: definitions, rules }): Sheet => {
    const rows = definitions.map((definition, at) => {
      const line = inForce.get(rules[at]);
      const padded = columns.map((_, column) => definition[column] ?? null);
      return [...padded, ...(line ? rowOf(REPORT_FIELDS, line) : ['Switched off.'])];
    });
    return { name, columns: fitColumns([...columns, ...REPORT_FIELDS], rows), rows, ...TABLE_VIEW };
  });
  const builtIn = lines.filter(({ rule }) => rule.builtIn);
  return builtIn.length > 0 ? [...own, tableSheet('Built-in limits', RULE_FIELDS, builtIn)] : own;
}
