// table3 and table4 of Bigler, Kammermann and Baumann's telecom instances. See docs/rules.md.
import { CHANNEL } from '../../../model/attribute';
import { matchesEverything } from '../../../model/criterion';
import type { Instance } from '../../../model/instance';
import type { Filter, LimitRule, RuleError, SequenceRule } from '../../../model/rule';
import type { Row } from '../../tables/table';
import { keyOf } from '../../tables/words';
import type { RuleCells } from './rule-cells';
import { compact, type RowReader } from './rule-rows';

const TARGETS = 'TargetProducts';
const TYPE = /^(?:budget|(min|max)(?:imum)?(assignment|sale|contact)s?)$/;
const NO_OFFER = 'not *';

function columnsOf({ reading }: RuleCells, keys: string): number[] {
  const wanted = ['index', ...keys.split(' ')];
  reading.headers.forEach((header, column) => {
    if (header && !wanted.includes(reading.fields[column] ?? ''))
      reading.passOver(column, 'is no part of the telecom format');
  });
  return wanted.map((key) => reading.columnOf(key));
}

/** A published row may name a channel or target that none of its activities has. */
function filtersIn(cells: RuleCells, row: Row, channel: number, target: number): Filter[] {
  return [CHANNEL, TARGETS].flatMap((attribute, at) => {
    const text = cells.text(row, at === 0 ? channel : target);
    const values = text.split(';').map((value) => value.trim().replace(/^(\d+)\.0$/, '$1'));
    if (values.some((value) => matchesEverything(value) && (value !== '' || text === '')))
      return [];
    const isKnown = (value: string) =>
      !cells.attribute(attribute) || !!cells.valueNamed(attribute, value);
    for (const value of values.filter((it) => it !== '' && !isKnown(it))) {
      cells.reading.note(`No activity has the ${attribute} "${value}" of row ${row.line}.`);
    }
    return { attribute, criterion: values.filter(isKnown).join('; ') || NO_OFFER };
  });
}

function largestProfit({ cost, returns }: Instance): number {
  let largest = 0;
  for (let offer = 0; offer < cost.length; offer++) {
    const size = Math.abs(returns[offer] - cost[offer]);
    if (size > largest) largest = size;
  }
  // The published profit has been through an addition and a subtraction of the cost.
  return Number(largest.toPrecision(15));
}

export function telecomLimitRows(cells: RuleCells): RowReader {
  const [index, type, start, end, channels, targets, bound] = columnsOf(
    cells,
    'type startday endday channels targetproducts bound',
  );
  const penalty = cells.instance ? largestProfit(cells.instance) : undefined;
  const columns = new Map<RuleError['field'], number>([
    ['measure', type],
    ['from', start],
    ['to', end],
  ]);
  return (row) => {
    const [known, side = 'max', what] = TYPE.exec(keyOf(cells.text(row, type))) ?? [];
    if (!known) {
      throw cells.mismatch(row, type, 'Budget, or Minimum or Maximum assignment, sales or contact');
    }
    const isSoft = side === 'min' || what === 'sale';
    if (isSoft && penalty === undefined) {
      throw cells.mismatch(row, type, 'a hard rule', 'Its penalty depends on a campaign.');
    }
    const rule = compact<LimitRule>({
      kind: 'limit',
      name: `${cells.text(row, type)} ${cells.text(row, index)}`.trim(),
      measure: !what ? 'spend' : what === 'sale' ? 'responses' : 'offers',
      per: what === 'contact' ? ['client'] : [],
      [side]: cells.number(row, bound, 'amount'),
      penalty: isSoft ? penalty : undefined,
      from: cells.day(row, start),
      to: cells.day(row, end),
      where: filtersIn(cells, row, channels, targets),
    });
    return { rule, line: row.line, columns };
  };
}

export function telecomConflictRows(cells: RuleCells): RowReader {
  const [index, channel1, target1, channel2, target2, lag] = columnsOf(
    cells,
    'channel1 targetproduct1 channel2 targetproduct2 lag',
  );
  return (row) => {
    const rule = compact<SequenceRule>({
      kind: 'conflict',
      name: `Conflict ${cells.text(row, index)}`.trim(),
      first: filtersIn(cells, row, channel1, target1),
      then: filtersIn(cells, row, channel2, target2),
      daysApart: cells.days(row, lag),
    });
    return { rule, line: row.line, columns: new Map([['daysApart', lag]]) };
  };
}
