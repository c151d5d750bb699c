// Before sending: how large a lift the control group could detect, and what holding it out costs.
import { counted, percent, rounded } from '../analysis/words';

/** 1.96 + 0.84 standard errors: a 95% interval then excludes zero four times in five. */
const DETECTABLE_ERRORS = 2.8;
/** For scores that give no probability of a sale. */
export const ASSUMED_RESPONSE = 0.05;

export interface Design {
  readonly sent: number;
  readonly heldOut: number;
  /** Beside a standing group: the clients who were not chosen, and dilute the comparison. */
  readonly notChosen: number;
  /** The expected return for each client sent to. */
  readonly promisedLift: number;
  /** The standard deviation of one client's sales, and where it comes from. */
  readonly spread: number;
  readonly spreadFrom: 'last-results' | 'scores' | 'assumption';
  /** The promised profit that is given up. Null for a standing group, whose budget is spent. */
  readonly cost: number | null;
}

export interface ControlPower {
  /** In added sales for each client sent to. */
  readonly detectableLift: number;
  readonly promisedLift: number;
  readonly cost: number | null;
  /** What it could detect, on what grounds, and what it costs. */
  readonly sentences: readonly string[];
}

const GROUNDS: Record<Design['spreadFrom'], string> = {
  'last-results': 'That goes by how much sales varied in the last results.',
  scores: 'That is the best case: sales usually vary more than the scores imply.',
  assumption: `That assumes that ${percent(ASSUMED_RESPONSE)} of clients buy, as the scores do not say.`,
};

/** Null if either group is empty. */
export function controlPower(design: Design): ControlPower | null {
  const { sent, heldOut, notChosen, promisedLift, spread, spreadFrom, cost } = design;
  if (sent === 0 || heldOut === 0) return null;
  const compared = sent + notChosen;
  const error = spread * Math.sqrt(1 / compared + 1 / heldOut) * (compared / sent);
  const detectableLift = DETECTABLE_ERRORS * error;
  const verdict =
    detectableLift > promisedLift
      ? 'so even a campaign that keeps its promise will probably leave too few to tell'
      : `so it needs ${percent(Number((detectableLift / promisedLift).toPrecision(2)))} of that to show`;
  const sentences = [
    `A control group of ${counted(heldOut, 'client')} could detect a lift of about ` +
      `${rounded(detectableLift)} for each client sent to. ` +
      `The scores promise ${rounded(promisedLift)}, ${verdict}.`,
    GROUNDS[spreadFrom],
    cost === null
      ? 'The standing group was left out before solving, so its budget went to the next best clients.'
      : `Holding it out gives up ${rounded(cost)} of promised profit.`,
  ];
  return { detectableLift, promisedLift, cost, sentences };
}
