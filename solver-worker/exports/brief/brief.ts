// What a manager needs to know of a plan, on one page. The workbook and the PDF both show this.
import { breakDown } from '../../analysis/breakdown';
import { explainPlan, type PlanExplanation } from '../../analysis/explain-plan';
import { rankByScore } from '../../analysis/ranking';
import { isSegmentHeader } from '../../measuring/measure';
import type { Interval, Measurement } from '../../measuring/measurement';
import { CHANNEL, PRODUCT } from '../../model/attribute';
import type { CheckReport } from '../../model/checker';
import { CancelledError, UserError } from '../../model/errors';
import { counted } from '../../model/counted';
import type { Instance } from '../../model/instance';
import { findAmong } from '../../model/lookup';
import { goalMeasure, isLeastGoal } from '../../model/objective';
import type { Plan } from '../../model/plan';
import { suppressedBySource } from '../../model/suppression';
import type { Watch } from '../../model/watch';
import { totalsOfOffers, type OfferTotals } from '../offer-totals';
import { totalsOf, type SolvedRun } from '../run';
import { reviewSending, splitPlan, type SendingReview } from '../sending';
import { Money } from '../money';

export interface Figure {
  /** NaN leaves its place empty. */
  readonly value: number;
  readonly kind: 'count' | 'money';
}

export interface BriefTable {
  readonly headers: readonly string[];
  /** Each is a name and its figures. */
  readonly rows: readonly (readonly [string, ...Figure[]])[];
  /** The last row is a total, or else the one that matters. */
  readonly stressesLast: boolean;
  /** A bar for the last figure of each of the first rows. */
  readonly chart?: { readonly title: string; readonly rows: number };
}

export interface BriefSection {
  readonly heading: string;
  readonly table?: BriefTable;
  readonly paragraphs?: readonly string[];
}

export interface Brief {
  readonly title: string;
  readonly subtitle: string;
  readonly lead: string;
  readonly tiles: readonly (Figure & { readonly label: string })[];
  readonly sections: readonly BriefSection[];
  readonly footnote: string;
  readonly money: Money;
}

const MOST_PARTS = { [PRODUCT]: 7, other: 5 };
const MOST_LIMITS = 3;
const MOST_BROKEN_RULES = 2;
const LONGEST_NAME = 70;
/** Differences this small, as a share of the objective, are the rounding of its sum. */
const ROUNDING = 1e-9;

const count = (value: number): Figure => ({ value, kind: 'count' });
const amount = (value: number): Figure => ({ value, kind: 'money' });
const percent = (share: number) =>
  share.toLocaleString('en', { style: 'percent', maximumSignificantDigits: share < 0.1 ? 2 : 3 });
const cut = (text: string, most = LONGEST_NAME) =>
  text.length > most ? `${text.slice(0, most - 1)}…` : text;

/** Null for a run without a plan. `known` saves explaining the plan a second time. */
export function briefOf(run: SolvedRun, watch?: Watch, known?: PlanExplanation): Brief | null {
  const { instance, result, sending = {}, results } = run;
  const { plan } = result;
  if (!plan) return null;
  const review = reviewSending({ instance, plan, totals: totalsOf(run) }, sending);
  const explained = known ?? explainPlan(instance, plan, result.sensitivities);
  const { sent } = review;
  const sentPlan = splitPlan(instance, plan, sending).sent;
  const money = new Money(run.currency, Math.max(sent.spend, sent.expectedReturn));
  const segment = instance.attributes.find((it) => it.kind === 'text' && isSegmentHeader(it.name));
  const parts = [PRODUCT, findAmong(instance.attributes, CHANNEL)?.name, segment?.name];
  const measured = results?.verdict === 'doubtful' ? null : results?.realised;
  const sales =
    sent.expectedSales === null
      ? []
      : [{ label: 'Expected sales (count)', ...count(sent.expectedSales) }];
  return {
    title: cut(run.instanceName),
    subtitle: [run.date, run.scenarioName].filter(Boolean).join(' · '),
    lead: [
      `${counted(sent.offers, 'offer')} to ${counted(sent.clients, 'client')}, for a spend of ` +
        `${money.text(sent.spend)} and an expected profit of ${money.text(sent.profit)}.`,
      ...(measured ? [`Measured profit: ${estimate(measured, money)}.`] : []),
      ...(run.likely && !results
        ? [
            `Going by earlier results, the whole plan is likely to earn ${estimate(run.likely, money)}.`,
          ]
        : []),
    ].join(' '),
    tiles: [
      { label: 'Clients', ...count(sent.clients) },
      { label: 'Offers', ...count(sent.offers) },
      { label: 'Spend', ...amount(sent.spend) },
      ...sales,
      ...(measured ? [] : [{ label: 'Expected return', ...amount(sent.expectedReturn) }]),
      { label: 'Expected profit', ...amount(sent.profit) },
      ...(measured ? [{ label: 'Measured profit', ...amount(measured.value) }] : []),
    ],
    sections: [
      ...(results ? [resultsSection(results, money)] : []),
      ...parts.flatMap((by) =>
        by && sent.offers > 0 ? partsSection(instance, sentPlan, by, sent) : [],
      ),
      {
        heading: 'Gain over ranking by score',
        paragraphs: [gainOverRanking(instance, explained, money, watch)],
      },
      { heading: 'The limits that cost most', paragraphs: costliestLimits(explained, money) },
      heldOutSection(run, review),
    ],
    footnote: `Expected figures are what the scores promise. ${proofOf(run)}`,
    money,
  };
}

const estimate = ({ value, low, high }: Interval, money: Money) =>
  `${money.text(value)} (95% range: ${money.text(low)} to ${money.text(high)})`;

function resultsSection(results: Measurement, money: Money): BriefSection {
  const { conclusion, promised, realised, lift, sales, warnings, window, margin } = results;
  const fine = new Money(money.currency, 0);
  const figures =
    lift && realised && promised !== null
      ? `Promised profit: ${money.text(promised)}. Realised: ${estimate(realised, money)}. ` +
        `Each client sent to bought ${fine.text(Math.abs(lift.value))} ${lift.value < 0 ? 'less' : 'more'} than one who was held out.`
      : `Of the clients sent to, ${sales.sent.buyers.toLocaleString('en')} bought, for ${money.text(sales.sent.amount)}.`;
  const days = `${window?.from ? ` from ${window.from}` : ''}${window?.to ? ` to ${window.to}` : ''}`;
  const basis = `All sales${days} count${margin < 1 ? `, at a margin of ${percent(margin)}` : ' in full'}.`;
  return { heading: 'Results', paragraphs: [conclusion, `${figures} ${basis}`, ...warnings] };
}

function partsSection(
  instance: Instance,
  plan: Plan,
  by: string,
  sent: OfferTotals,
): BriefSection[] {
  const { parts, overlaps, unlisted } = breakDown(instance, plan, by);
  if (overlaps) return [];
  const most = by === PRODUCT ? MOST_PARTS[PRODUCT] : MOST_PARTS.other;
  const sorted = [...parts].sort((first, second) => second.profit - first.profit);
  const shown = sorted.slice(0, parts.length > most ? most - 1 : most);
  const rowOf = (name: string, offers: number, spend: number, revenue: number) =>
    [name, count(offers), amount(spend), amount(revenue - spend)] as const;
  const rows = shown.map((it) =>
    rowOf(cut(it.label ?? 'None', 32), it.offers, it.spend, it.revenue),
  );
  const rest = (total: number, key: 'offers' | 'spend' | 'revenue') =>
    shown.reduce((left, part) => left - part[key], total);
  const fixedCost = sent.spend - totalsOfOffers(instance, plan).spend;
  const others = parts.length + unlisted - shown.length;
  if (others > 0) {
    const spend = rest(sent.spend - fixedCost, 'spend');
    rows.push(
      rowOf(
        `${others} others`,
        rest(sent.offers, 'offers'),
        spend,
        rest(sent.expectedReturn, 'revenue'),
      ),
    );
  }
  const noun = by.toLowerCase();
  const chart = { title: `Expected profit by ${noun}`, rows: rows.length };
  if (by === PRODUCT && fixedCost > 0) rows.push(rowOf('Fixed costs', NaN, fixedCost, 0));
  if (by === PRODUCT) rows.push(rowOf('Total', sent.offers, sent.spend, sent.expectedReturn));
  const headers = [by, 'Offers', 'Spend', 'Expected profit'];
  return [
    {
      heading: `By ${noun}${by !== PRODUCT && fixedCost > 0 ? ', before fixed costs' : ''}`,
      table: { headers, rows, stressesLast: by === PRODUCT, chart },
    },
  ];
}

/** An amount of the goal, which need not be money. */
function ofGoal(value: number, goal: string | null, money: Money): string {
  const measure = goalMeasure(goal);
  const isMoney = ['profit', 'spend', 'return'].includes(measure);
  const own = isMoney ? new Money(money.currency, value) : new Money(null, value);
  return `${own.text(value)} ${isLeastGoal(goal) ? 'less' : 'more'} ${measure}`;
}

function gainOverRanking(
  instance: Instance,
  plan: PlanExplanation,
  money: Money,
  watch?: Watch,
): string {
  let report: CheckReport;
  try {
    ({ report } = rankByScore(instance, { stopRequested: watch?.stopRequested }));
  } catch (error) {
    if (!(error instanceof UserError) || error instanceof CancelledError) throw error;
    return 'It cannot be worked out under these rules.';
  }
  const ranking = 'taking the best scores first';
  if (!report.feasible)
    return `Simply ${ranking} gives no plan that keeps all the rules. This plan keeps them.`;
  const gain = plan.objective - report.objective;
  if (gain <= ROUNDING * Math.abs(plan.objective))
    return `None: simply ${ranking} does as well here.`;
  const share = report.objective === 0 ? '' : ` (${percent(gain / Math.abs(report.objective))})`;
  return `The whole plan promises ${ofGoal(gain, plan.goal, money)}${share} than ${ranking}, under the same rules.`;
}

function costliestLimits({ costliest, goal }: PlanExplanation, money: Money): string[] {
  const costly = costliest.filter(({ worthPerPercent }) => worthPerPercent !== 0);
  if (costly.length === 0)
    return ['No budget or other limit on the whole campaign holds this plan back.'];
  return costly
    .slice(0, MOST_LIMITS)
    .map(({ name, worthPerPercent: worth }, at) =>
      worth === null
        ? `${at + 1}. ${cut(name)} is reached.`
        : `${at + 1}. ${cut(name)}: easing it by 1% brings at most ${ofGoal(worth, goal, money)}.`,
    );
}

function heldOutSection({ instance, sending }: SolvedRun, review: SendingReview): BriefSection {
  const { planned, leftOut, heldOut, sent, brokenRules } = review;
  const group = sending?.controlGroup;
  const lists = suppressedBySource(instance).filter(({ clients }) => clients > 0).length;
  const control = !group
    ? 'There is no control group, so what the campaign really earns cannot be measured.'
    : `${group.standing ? 'A standing' : 'A random'} control group of ${counted(heldOut.clients, 'client')}` +
      `${group.by ? ', in whole households,' : ''} gets nothing, so that the campaign's effect can be measured.`;
  const paragraphs = [
    control + (lists > 0 ? ' Clients who opted out were left out before planning.' : ''),
    ...brokenRules
      .slice(0, MOST_BROKEN_RULES)
      .map(({ message }) => cut(`The lists miss a rule. ${message}`, 220)),
  ];
  if (planned.offers === sent.offers) return { heading: 'Held out', paragraphs };
  const lines = Object.entries({
    Planned: planned,
    'Opted out since': leftOut,
    'Held out': heldOut,
    Sent: sent,
  });
  const rows = lines
    .filter(([, totals]) => totals === sent || totals.offers > 0)
    .map(
      ([name, it]) =>
        [name, count(it.clients), count(it.offers), amount(it.spend), amount(it.profit)] as const,
    );
  const headers = ['', 'Clients', 'Offers', 'Spend', 'Expected profit'];
  return { heading: 'Held out', paragraphs, table: { headers, rows, stressesLast: true } };
}

function proofOf({ result: { gap } }: SolvedRun): string {
  if (gap === null) return 'The plan keeps every hard rule, but a better one may exist.';
  return gap > 0
    ? `On those scores, the plan is proven to be within ${percent(gap)} of the best possible.`
    : 'On those scores, the plan is proven to be the best possible.';
}
