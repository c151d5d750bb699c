import type { Figures, Interval, Measurement } from '../../measuring/measurement';
import { plural, showCount, showMoney } from './figures';
import { wholeTable, type TextField } from './text-table';

type Line = Figures & { readonly name: string };

const rangeOf = (interval: Interval | null) =>
  interval ? `${showMoney(interval.low)} to ${showMoney(interval.high)}` : 'too few to tell';

const fieldsBy = (header: string): TextField<Line>[] => [
  { header, words: true, text: (line) => line.name },
  { header: 'Sent', text: (line) => showCount(line.sent) },
  { header: 'Held out', text: (line) => showCount(line.heldOut) },
  { header: 'Lift', text: (line) => showMoney(line.lift?.value) },
  { header: 'Promised', text: (line) => showMoney(line.promised) },
  { header: 'Realised', text: (line) => showMoney(line.realised?.value) },
  { header: '95% interval', text: (line) => (line.spend === null ? '-' : rangeOf(line.realised)) },
];

export function measurementText(results: Measurement): string {
  const { sent, heldOut, sales, promised, lift, realised, balance } = results;
  const bought = (clients: number, { buyers, amount }: Measurement['sales']['sent']) =>
    `${plural(clients, 'client')}, of whom ${showCount(buyers)} bought for ${showMoney(amount)}`;
  const estimate = (interval: Interval, unit = '') =>
    `${showMoney(interval.value)}${unit} (95% interval: ${rangeOf(interval)})`;
  const lines = [
    ['Sent', bought(sent, sales.sent)],
    heldOut > 0 && ['Held out', bought(heldOut, sales.heldOut)],
    lift && ['Lift', estimate(lift, ' for each client sent to')],
    promised !== null && ['Promised profit', showMoney(promised)],
    realised && ['Realised profit', estimate(realised)],
    balance.checked.length > 0 &&
      balance.unlike.length === 0 && ['Alike before in', balance.checked.join(', ')],
  ];
  return [
    results.conclusion,
    lines.flatMap((line) => (line ? line[0].padEnd(17) + line[1] : [])).join('\n'),
    ...results.breakdowns.map(
      ({ by, note, parts }) => wholeTable(fieldsBy(by), parts) + (note ? `\n${note}` : ''),
    ),
  ].join('\n\n');
}
