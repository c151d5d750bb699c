import type { OfferTotals } from '../../exports/offer-totals';
import type { SendingReview } from '../../exports/sending';
import { showCount, showMoney } from './figures';
import { wholeTable, type TextField } from './text-table';

type Line = readonly [name: string, totals: OfferTotals];

const FIELDS: TextField<Line>[] = [
  { header: '', words: true, text: ([name]) => name },
  { header: 'Clients', text: ([, totals]) => showCount(totals.clients) },
  { header: 'Offers', text: ([, totals]) => showCount(totals.offers) },
  { header: 'Spend', text: ([, totals]) => showMoney(totals.spend) },
  { header: 'Profit', text: ([, totals]) => showMoney(totals.profit) },
];

/** Planned, held out and sent side by side, with the rules that the lists break. */
export function reviewLines(review: SendingReview): string[] {
  const { planned, leftOut, heldOut, sent, brokenRules, power } = review;
  const lines: Line[] = [
    ['Planned', planned],
    ['Opted out since', leftOut],
    ['Held out', heldOut],
    ['Sent', sent],
  ];
  return [
    wholeTable(
      FIELDS,
      lines.filter(([, totals]) => totals === sent || totals.clients > 0),
    ),
    ...brokenRules.map(({ message }) => `The lists break a rule. ${message}`),
    ...(power ? [power.sentences.join(' ')] : []),
  ];
}
