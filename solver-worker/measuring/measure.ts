// Sets what a mailing earned beside what its scores promised. docs/measuring.md explains the method.
import { counted, listed } from '../analysis/words';
import { UserError } from '../model/errors';
import { nameKey, suggestion } from '../model/lookup';
import { checkBalance } from './balance';
import { Breakdowns, evidenceOf, figuresOf, perClient, type Outcomes } from './breakdowns';
import { conclude, LEAST_BUYERS } from './conclusion';
import { Experiment, scaled } from './experiment';
import { HELD_OUT, SENT, type Mailing } from './mailing';
import type { Measurement, MeasureOptions } from './measurement';
import type { Sales } from './read-sales';

const SEGMENT = /segment|tier|persona|cluster|(client|customer)(group|type|class)/;
/** A control group that buys this much less often than the others is probably missing from the file. */
const SUSPECT_RATIO = 0.05;
/** A control group in which fewer buyers are expected has none in one month of twenty, or more. */
const FEW_EXPECTED_BUYERS = 3;
const SUSPECT_FROM_EXPECTED_BUYERS = 20;

export const isSegmentHeader = (header: string) => SEGMENT.test(nameKey(header));

export interface MeasureInput extends Pick<MeasureOptions, 'margin' | 'segment'> {
  /** The cost of all offers sent, for lists that do not state it. */
  readonly spend?: number;
}

export function measure(mailing: Mailing, sales: Sales, input: MeasureInput = {}): Measurement {
  const { margin = 1 } = input;
  const { cost, returns } = mailing.offers;
  const experiment = new Experiment(mailing);
  const outcomes: Outcomes = {
    ...{ experiment, margin, sales: sales.amounts, productSales: sales.ofOfferedProduct },
    cost: cost && perClient(mailing, (offer) => cost[offer]),
    returns: returns && perClient(mailing, (offer) => returns[offer]),
  };
  const whole = figuresOf(outcomes, experiment.everyone);
  const { sent, heldOut, lift, comparison } = whole;
  const offerCost = input.spend ?? whole.spend;
  const spend = offerCost === null ? null : offerCost + mailing.fixedCost;
  const expected = whole.promised === null ? null : whole.promised + (whole.spend ?? 0);
  const figures = {
    ...{ sent, heldOut },
    promised: expected === null || spend === null ? null : expected - spend,
    lift,
    realised: lift && spend !== null ? scaled(lift, sent * margin, spend) : null,
    spend,
  };

  const bought = {
    sent: salesOf(mailing, sales, SENT),
    heldOut: salesOf(mailing, sales, HELD_OUT),
  };
  const { finding, ...balance } = checkBalance(outcomes, sales.before);
  const doubts = [
    ...(heldOut > 0 ? missingSales(mailing, sales, bought, figures) : []),
    ...(finding === null ? [] : [unlikeGroups(finding, balance.unlike)]),
  ];
  const warnings = [...doubts, ...sales.warnings];
  const buyers = comparison.nonZero;
  const isControlTiny =
    bought.heldOut.buyers === 0 && (bought.sent.buyers / sent) * heldOut < FEW_EXPECTED_BUYERS;
  const hasFigures = lift !== null && buyers >= LEAST_BUYERS;

  const parts = new Breakdowns(outcomes, comparison);
  const segment = segmentOf(mailing, input.segment);
  const products = parts.byProduct();
  const evidence =
    products.evidence.length > 0 ? products.evidence : evidenceOf(whole, null, margin);
  return {
    ...figures,
    ...conclude(figures, { buyers, isDoubtful: doubts.length > 0, isControlTiny }),
    warnings,
    notes: [...sales.notes, ...notesOn(mailing, spend)],
    ...{ sales: bought, margin, window: sales.window, balance },
    byHousehold: mailing.household !== null,
    breakdowns: hasFigures
      ? [...products.breakdown, ...parts.byChannel(), ...parts.bySegment(segment)]
      : [],
    byPromise: hasFigures ? parts.byPromise() : [],
    spread: hasFigures && warnings.length === 0 ? comparison.spread * margin : null,
    evidence: hasFigures && warnings.length === 0 ? evidence : [],
  };
}

function salesOf({ group }: Mailing, { amounts }: Sales, wanted: number) {
  let [buyers, amount] = [0, 0];
  group.forEach((own, client) => {
    if (own !== wanted) return;
    amount += amounts[client];
    if (amounts[client] > 0) buyers++;
  });
  return { buyers, amount };
}

function unlikeGroups(finding: string, unlike: readonly string[]): string {
  const others = unlike.slice(1).map((name) => `"${name}"`);
  return (
    `The two groups were not alike before the mailing: ${finding}. ` +
    (others.length > 0 ? `They also differ in ${listed(others, 4)}. ` : '') +
    'The lift is then biased. This happens when a control group is drawn with the seed of an ' +
    'earlier mailing, or is not drawn at random.'
  );
}

/** A file of redemptions lacks what the control group bought, which makes every sale look added. */
function missingSales(
  { group }: Mailing,
  sales: Sales,
  bought: Measurement['sales'],
  { sent, heldOut }: Pick<Measurement, 'sent' | 'heldOut'>,
): string[] {
  const advice =
    'Every sale then looks like an added one, and the lift is overstated. Use a file of all ' +
    'sales, whoever bought and whether or not they used the offer.';
  if (!group.some((own, client) => own === HELD_OUT && sales.isListed[client])) {
    return [
      `None of the control group's ${counted(heldOut, 'client')} is in the file of sales. ` +
        `Unless none of them bought, it holds only coupon redemptions, or only the clients who were sent to. ${advice}`,
    ];
  }
  const expectedBuyers = (bought.sent.buyers / sent) * heldOut;
  const isScarce =
    expectedBuyers >= SUSPECT_FROM_EXPECTED_BUYERS &&
    bought.heldOut.buyers < SUSPECT_RATIO * expectedBuyers;
  const sign = sales.couponColumn
    ? `every sale has a value under "${sales.couponColumn}"`
    : isScarce && 'hardly anyone in the control group bought';
  return sign ? [`The file may hold only coupon redemptions: ${sign}. ${advice}`] : [];
}

function segmentOf({ traits }: Mailing, name?: string) {
  if (name === undefined) return traits.find((trait) => isSegmentHeader(trait.name));
  const named = traits.find((trait) => nameKey(trait.name) === nameKey(name));
  if (named) return named;
  const names = traits.map((trait) => trait.name);
  throw new UserError(
    `The mailing has no column "${name}" with few enough values to show results by.${suggestion(name, names)}`,
  );
}

function notesOn({ isStanding }: Mailing, spend: number | null): string[] {
  return [
    ...(spend === null
      ? ['The lists have no costs, so profit can be worked out only if the spend is given.']
      : []),
    ...(isStanding
      ? [
          'A standing control group has no offers of its own, so there are no results by product or ' +
            'channel. The lift includes what is left of the effect of earlier mailings.',
        ]
      : []),
  ];
}
